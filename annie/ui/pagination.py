from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest


def page_of(request: HttpRequest, rows: Any, per_page: int = 50) -> Page[Any]:
    """Return the requested page. Pass it to the template as `page`, for `ui/pager.html`."""
    return Paginator(rows, per_page).get_page(request.GET.get("page"))
