"""The decorator that checks membership and role for an agency's views, and redirect helpers."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, cast

from allauth.mfa.models import Authenticator
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, HttpResponseNotAllowed
from django.shortcuts import redirect
from django.utils.cache import add_never_cache_headers
from django.utils.http import url_has_allowed_host_and_scheme

from annie.common.errors import NotFound, Refused
from annie.tenancy.actor import Actor
from annie.tenancy.affiliate_scope import affiliate_scope
from annie.tenancy.links import agency_url
from annie.tenancy.models import User
from annie.tenancy.roles import Permission
from annie.tenancy.scope import agency_scope

View = Callable[..., HttpResponseBase]

GET = ("GET", "HEAD")
POST = ("POST",)
FORM = GET + POST


def agency_view(permission: Permission, methods: tuple[str, ...] = GET) -> Callable[[View], View]:
    """Serve `view(request, actor, ...)` inside the scope of the agency in the URL.

    A refusal that the view does not handle itself is shown on the page the user came from.
    """

    def decorate(view: View) -> View:
        @wraps(view)
        @_not_found_as_404()
        def serve(request: HttpRequest, agency: str, **kwargs: Any) -> HttpResponseBase:
            actor = Actor.member(cast(User, request.user), agency)
            if actor.agency.require_two_step and not _has_two_step(actor):
                return _demand_two_step(request, actor)
            request.actor = actor  # type: ignore[attr-defined]
            actor.require(permission)
            if request.method not in methods:
                return HttpResponseNotAllowed(methods)
            with agency_scope(actor.agency), affiliate_scope(actor.affiliate_scope):
                try:
                    response = view(request, actor, **kwargs)
                except Refused as refusal:
                    response = _show_refusal(request, refusal)
            # Offices share computers: nothing of a case may stay in the browser's cache.
            add_never_cache_headers(response)
            return response

        serve.methods = methods  # type: ignore[attr-defined]
        return serve

    return decorate


@contextmanager
def _not_found_as_404() -> Iterator[None]:
    try:
        yield
    except NotFound:
        raise Http404 from None


def redirect_to(name: str, *args: Any) -> HttpResponse:
    return redirect(agency_url(name, *args))


def redirect_back(request: HttpRequest) -> HttpResponse:
    previous = request.headers.get("Referer", "")
    if url_has_allowed_host_and_scheme(previous, {request.get_host()}):
        return redirect(previous)
    return redirect_to("home")


def _has_two_step(actor: Actor) -> bool:
    return Authenticator.objects.filter(user=actor.user, type=Authenticator.Type.TOTP).exists()


def _demand_two_step(request: HttpRequest, actor: Actor) -> HttpResponse:
    message = f"{actor.agency} requires two-step sign-in."
    if "HX-Request" in request.headers:
        return _show_refusal(request, Refused(f"{message} Reload the page to set it up."))
    messages.warning(request, message)
    return redirect("mfa_activate_totp")


def _show_refusal(request: HttpRequest, refusal: Refused) -> HttpResponse:
    if "HX-Request" in request.headers:
        return HttpResponse(refusal.message, status=409, content_type="text/plain; charset=utf-8")
    messages.error(request, refusal.message)
    return redirect_back(request) if request.method == "POST" else redirect_to("home")
