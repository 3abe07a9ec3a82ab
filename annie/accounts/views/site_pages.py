"""Helpers for the pages that belong to no agency, such as signing in and joining."""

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


def render_site_page(request: HttpRequest, title: str, **context: Any) -> HttpResponse:
    """Render a narrow page with one form. Pass `form`, `submit` and optionally `lead`."""
    return render(request, "accounts/narrow_page.html", {"title": title, **context})


def invalid_link_page(request: HttpRequest, advice: str) -> HttpResponse:
    context = {
        "title": "This link no longer works",
        "explanation": f"It has been used or has expired, or only part of it was copied. {advice}",
    }
    return render(request, "accounts/refused.html", context, status=404)
