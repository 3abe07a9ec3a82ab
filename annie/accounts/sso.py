"""Single sign-on by OpenID Connect. It opens existing accounts, and never makes one."""

from typing import Any, NoReturn

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialAccount, SocialLogin
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from annie.accounts.services.credentials import connect_identity
from annie.tenancy.models import User

MAY_CONNECT = "may_connect_sso"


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
            _abort(
                request,
                f"That {settings.OIDC_NAME} account is not connected to Annie. Sign in with your "
                "password and connect it under Your account, or ask for an invitation.",
            )

    def on_authentication_error(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        raise ImmediateHttpResponse(failed(request))


def failed(request: HttpRequest) -> HttpResponse:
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
        raise ImmediateHttpResponse(failed(request))
    if not sociallogin.is_existing:
        connect_identity(user=request.user, identity=sociallogin.account)
    elif sociallogin.user != request.user:
        _abort(request, f"That {settings.OIDC_NAME} account is connected to someone else.")
    messages.success(request, f"You can now sign in with {settings.OIDC_NAME}.")
    raise ImmediateHttpResponse(redirect("account"))


def _abort(request: HttpRequest, message: str) -> NoReturn:
    raise ImmediateHttpResponse(_redirect_with_error(request, message))


def _redirect_with_error(request: HttpRequest, message: str) -> HttpResponse:
    messages.error(request, message)
    return redirect("account" if request.user.is_authenticated else "account_login")
