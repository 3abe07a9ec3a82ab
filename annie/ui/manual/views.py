"""The manual holds no agency's data, and is public so that it can help with signing in."""

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from annie.ui.manual import pages
from annie.ui.manual.links import FIRST_PAGE

_PICTURES = {".png": "image/png", ".jpg": "image/jpeg", ".svg": "image/svg+xml"}


@login_not_required
@require_safe
def page(request: HttpRequest, name: str = FIRST_PAGE) -> HttpResponse:
    if f"{name}.md" not in pages.manual_files():
        raise Http404
    context = {"page": pages.page(name), "contents": pages.contents()}
    return render(request, "manual/page.html", context)


@login_not_required
@require_safe
def file(request: HttpRequest, name: str) -> HttpResponse:
    """Serve a picture, a sheet to download, or as plain text any other file of the manual."""
    if (path := pages.manual_files().get(name)) is None:
        raise Http404
    if path.suffix == ".csv":
        saved_as = {"Content-Disposition": f'attachment; filename="{path.name}"'}
        return HttpResponse(path.read_bytes(), content_type="text/csv", headers=saved_as)
    content_type = _PICTURES.get(path.suffix, "text/plain; charset=utf-8")
    return HttpResponse(path.read_bytes(), content_type=content_type)
