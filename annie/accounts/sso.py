"""Single sign-on by OpenID Connect. It opens existing accounts, and never makes one."""

import logging
import re
from typing import Any, NoReturn

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialAccount, SocialLogin
from allauth.socialaccount.providers.oauth2.client import OAuth2Error
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from jwt import PyJWTError
from requests import RequestException

from annie.accounts.services.credentials import connect_identity
from annie.tenancy.models import User

logger = logging.getLogger(__name__)

MAY_CONNECT = "may_connect_sso"
# The provider's answer may hold a token or a person's details, so only its codes are logged.
_ERROR_CODES = re.compile(r'"error":\s*"([a-z_]{1,40})"|\b(AADSTS\d{1,9})\b')


class SingleSignOnAdapter(DefaultSocialAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest, sociallogin: SocialLogin) -> bool:
        return False

    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        if sociallogin.state.get("process") == "connect":
            _connect(request, sociallogin)
        if not sociallogin.is_existing and (user := _owner_by_email(sociallogin)):
            connect_identity(user=user, identity=sociallogin.account)
            sociallogin.user = user
        if not (sociallogin.is_existing and sociallogin.user.is_active):
            _log(_why_unknown(sociallogin))
            _abort(
                request,
                f"That {settings.OIDC_NAME} account is not connected to Annie. Sign in with your "
                "password and connect it under Your account, or ask for an invitation.",
            )

    def on_authentication_error(
        self,
        request: HttpRequest,
        provider: Any,
        error: Any = None,
        exception: Exception | None = None,
        extra_context: dict[str, Any] | None = None,
    ) -> None:
        if exception:
            cause = describe(exception)
        elif not (extra_context or {}).get("state"):
            cause = "this browser did not start it, or took too long. Check ANNIE_URL"
        else:
            code = request.GET.get("error", "")
            code = code if re.fullmatch(r"[a-z_]{1,40}", code) else "no code"
            details = _codes_in(request.GET.get("error_description", ""))
            cause = f"the provider answered with {', '.join([code, *details])}"
        raise ImmediateHttpResponse(failed(request, cause))


def describe(error: BaseException) -> str:
    """Say what went wrong with the provider, in words that quote no secret and no person."""
    if isinstance(error.__cause__, PyJWTError):
        return f"the identity token was refused ({type(error.__cause__).__name__})"
    if isinstance(error, RequestException):
        return f"the provider gave no usable answer ({type(error).__name__}: {error})"
    if isinstance(error, OAuth2Error):
        # allauth's own words come before the colon, and what it quotes comes after.
        return ", ".join([str(error).partition(":")[0], *_codes_in(str(error))])
    return f"the provider gave no usable answer ({type(error).__name__})"


def _codes_in(text: str) -> list[str]:
    return ["".join(groups) for groups in _ERROR_CODES.findall(text)[:3]]


def _why_unknown(sociallogin: SocialLogin) -> str:
    if sociallogin.is_existing:
        return "the account is closed"
    if not any(each.verified for each in sociallogin.email_addresses):
        return "the identity is not connected, and the provider gave no verified email address"
    return "the identity is not connected, and no account can be connected by its email address"


def _log(cause: str) -> None:
    logger.warning("Single sign-on failed: %s.", cause)


def failed(request: HttpRequest, cause: str) -> HttpResponse:
    _log(cause)
    return _redirect_with_error(
        request,
        f"Signing in with {settings.OIDC_NAME} did not work. Try again, or use your password.",
    )


def _owner_by_email(sociallogin: SocialLogin) -> User | None:
    """Find the user by an address that both the provider and Annie have verified.

    With an unverified address on either side, one person could open another's account.
    """
    verified = [each.email.lower() for each in sociallogin.email_addresses if each.verified]
    # An address that the provider has since given to someone else must not open it again.
    taken = SocialAccount.objects.filter(provider=settings.OIDC_PROVIDER).values("user")
    users = User.objects.filter(email__in=verified, email_confirmed=True, is_active=True)
    return users.exclude(pk__in=taken).first()


def _connect(request: HttpRequest, sociallogin: SocialLogin) -> NoReturn:
    if not (request.user.is_authenticated and request.session.pop(MAY_CONNECT, False)):
        raise ImmediateHttpResponse(failed(request, "connecting did not start from Your account"))
    if not sociallogin.is_existing:
        connect_identity(user=request.user, identity=sociallogin.account)
    elif sociallogin.user != request.user:
        _log("the identity is connected to someone else")
        _abort(request, f"That {settings.OIDC_NAME} account is connected to someone else.")
    messages.success(request, f"You can now sign in with {settings.OIDC_NAME}.")
    raise ImmediateHttpResponse(redirect("account"))


def _abort(request: HttpRequest, message: str) -> NoReturn:
    raise ImmediateHttpResponse(_redirect_with_error(request, message))


def _redirect_with_error(request: HttpRequest, message: str) -> HttpResponse:
    messages.error(request, message)
    return redirect("account" if request.user.is_authenticated else "account_login")
