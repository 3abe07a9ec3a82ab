"""Django's pages for a request that fails, except that a full disk is called that."""

import sys

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.views import defaults

from annie.common.disk import FULL_DISK_MESSAGE, caused_by_full_disk


def full_disk(request: HttpRequest) -> HttpResponse:
    # The board's and htmx's requests show the text in a toast.
    if "text/html" not in request.headers.get("Accept", ""):
        return HttpResponse(FULL_DISK_MESSAGE, status=507, content_type="text/plain; charset=utf-8")
    # The page is made without the request, so that it needs no database.
    context = {"title": "The disk is full", "explanation": FULL_DISK_MESSAGE}
    return HttpResponse(render_to_string("accounts/refused.html", context), status=507)


def server_error(request: HttpRequest) -> HttpResponse:
    if caused_by_full_disk(sys.exception()):
        return full_disk(request)
    return defaults.server_error(request)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django answers 400 when it cannot save a session, whatever the reason."""
    if caused_by_full_disk(exception):
        return full_disk(request)
    return defaults.bad_request(request, exception)
