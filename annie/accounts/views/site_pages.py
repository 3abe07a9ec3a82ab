"""What the pages outside any agency share."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from annie.tenancy.views import FORM

View = Callable[..., HttpResponse]


def private_form(view: View) -> View:
    return never_cache(require_http_methods(list(FORM))(view))


def public_form(view: View) -> View:
    return login_not_required(private_form(view))


def posted(request: HttpRequest) -> Any:
    """Unlike `request.POST or None`, this binds a form whose every box was left unticked."""
    return request.POST if request.method == "POST" else None


def render_site_page(request: HttpRequest, title: str, **context: Any) -> HttpResponse:
    """A narrow page with one form. Give it `form` and `submit`; `lead` is optional."""
    return render(request, "accounts/doorway.html", {"title": title, **context})


def spent_link(request: HttpRequest, advice: str) -> HttpResponse:
    context = {
        "title": "This link no longer works",
        "explanation": f"It has been used or has expired, or only part of it was copied. {advice}",
    }
    return render(request, "accounts/refused.html", context, status=404)
