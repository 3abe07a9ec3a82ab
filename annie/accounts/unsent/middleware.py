"""Stores a form whenever signing in interrupts its request, and leads the user back to it."""

from collections.abc import Callable
from typing import Any

from allauth.account.adapter import get_adapter
from allauth.core.exceptions import ReauthenticationRequired
from django.contrib import messages
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.csrf import csrf_failure as django_csrf_failure

from annie.accounts.unsent import stamps, store


class SignInRequiredMiddleware(LoginRequiredMiddleware):
    """Every route needs a sign-in unless it says otherwise.

    It must follow allauth's middleware, which would store an interrupted form and send it unasked.
    """

    def process_view(self, request: HttpRequest, view_func: Any, *arguments: Any) -> Any:
        if request.user.is_authenticated:
            store.stored_forms(request)
            # A board left open must not act, or be redrawn, as the next person who signs in.
            if request.headers.get("Annie-User") not in (None, str(request.user.pk)):
                return _ask_to_sign_in(request)
        return super().process_view(request, view_func, *arguments)

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        if request.method == "POST" or _is_htmx(request):
            return _ask_to_sign_in(request)
        return super().handle_no_permission(request, view_func)

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if not (isinstance(exception, ReauthenticationRequired) and request.method == "POST"):
            return None
        if methods := get_adapter().get_reauthentication_methods(request.user):
            messages.warning(request, "Nothing is done yet. Confirm, then press the button again.")
            return _store_form(request, lambda back: redirect_to_login(back, methods[0]["url"]))
        return None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        if response.status_code == 405 and not response.content:
            return _explain_method(request, response)
        if request.method == "POST" and response.get("Location") == reverse("mfa_activate_totp"):
            # The agency began to require two steps while the form was open.
            return _store_form(request, lambda back: response)
        return response


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Signing in changes the token, so a form that another tab had open is refused."""
    name = request.resolver_match.url_name if request.resolver_match else ""
    # Sending it again cannot mend a wrong origin, and another site's form must not be offered.
    if reason.startswith(("Origin", "Referer")):
        return django_csrf_failure(request, reason)
    if name in ("account_login", "mfa_authenticate") and request.user.is_authenticated:
        # The sign-in page checks this address, and passes a signed-in user on to it.
        return redirect_to_login(request.POST.get("next") or reverse("start"))
    stamp = stamps.stamp_of(request)
    if not request.user.is_authenticated and (stamp or _is_htmx(request)):
        return _ask_to_sign_in(request)
    if stamp is None or stamp.user_id != request.user.pk:
        return django_csrf_failure(request, reason)
    if store.unsent_form(request) is None:
        messages.warning(request, "That page was out of date, so nothing was done. Try again.")
    if _is_htmx(request):
        return _store_form(request, lambda back: HttpResponse(headers={"HX-Redirect": back}))
    return _store_form(request, redirect)


def _ask_to_sign_in(request: HttpRequest) -> HttpResponse:
    def ask(back: str) -> HttpResponse:
        response = redirect_to_login(back)
        if _is_htmx(request):
            # A redirect would swap the sign-in form into the middle of a page.
            return HttpResponse(status=401, headers={"Annie-Sign-In": response["Location"]})
        return response

    if store.unsent_form(request):
        messages.warning(request, "Sign in again to get back what you typed. It is not saved yet.")
    return _store_form(request, ask)


def _store_form(request: HttpRequest, respond: Callable[[str], HttpResponse]) -> HttpResponse:
    """Store the posted form, if it may be stored, and call `respond` with the URL back to it."""
    form = store.unsent_form(request)
    if form is None:
        return respond(stamps.referring_page(request))
    key = store.new_key()
    response = respond(reverse("resume_form", args=[key]))
    store.save(request, response, key, form)
    return response


def _explain_method(request: HttpRequest, refusal: HttpResponse) -> HttpResponse:
    if request.path.startswith("/api/"):
        return refusal
    context = {
        "title": "That address is not a page",
        "explanation": "It belongs to a button or a form, and nothing was saved.",
    }
    response = render(request, "accounts/refused.html", context, status=405)
    response["Allow"] = refusal.get("Allow", "")
    return response


def _is_htmx(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers
