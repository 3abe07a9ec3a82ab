from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse


class SignInRequiredMiddleware(LoginRequiredMiddleware):
    """Every route needs a sign-in unless it says otherwise."""

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        if "HX-Request" not in request.headers:
            return super().handle_no_permission(request, view_func)
        # A redirect would swap the sign-in form into the middle of a page.
        page = urlsplit(request.headers.get("HX-Current-URL", "/")).path
        sign_in = redirect_to_login(page)["Location"]
        return HttpResponse(status=401, headers={"Annie-Sign-In": sign_in})
