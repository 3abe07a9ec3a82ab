"""Pages on which users sign in, and manage two-step sign-in and single sign-on."""

from typing import Any, cast

from allauth.account import views as allauth
from allauth.account.decorators import reauthentication_required
from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.views import GenerateRecoveryCodesView
from allauth.mfa.totp.views import ActivateTOTPView, DeactivateTOTPView
from allauth.socialaccount.models import SocialAccount
from allauth.socialaccount.providers.openid_connect import views as oidc
from django.conf import settings
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from annie.accounts import sso
from annie.accounts.selectors import memberships_of
from annie.accounts.services.account_audit import account_change
from annie.accounts.services.credentials import end_sign_ins
from annie.accounts.services.first_run import awaits_set_up
from annie.accounts.views.site_pages import View
from annie.tenancy.models import User


class SignIn(allauth.LoginView):
    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        more = {"sso_name": settings.OIDC_NAME, "awaits_set_up": awaits_set_up}
        return super().get_context_data(**kwargs) | more


@require_safe
@never_cache
def account(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    steps = {each.type: each for each in Authenticator.objects.filter(user=user)}
    codes = steps.get(Authenticator.Type.RECOVERY_CODES)
    identities = SocialAccount.objects.filter(user=user, provider=settings.OIDC_PROVIDER)
    context = {
        "two_step": Authenticator.Type.TOTP in steps,
        "codes_left": len(codes.wrap().get_unused_codes()) if codes else 0,
        "required_by": memberships_of(user).filter(agency__require_two_step=True).first(),
        "sso_name": settings.OIDC_NAME,
        "connected": identities.exists(),
    }
    return render(request, "accounts/account.html", context)


class TurnOnTwoStep(ActivateTOTPView):
    def form_valid(self, form: Any) -> HttpResponse:
        user = self.request.user
        with account_change(user, "account.two_step_on"):
            response = super().form_valid(form)
            # Any other sign-in was made with the password alone.
            end_sign_ins(user)
        update_session_auth_hash(self.request, user)
        return response


class TurnOffTwoStep(DeactivateTOTPView):
    success_url = reverse_lazy("account")

    def form_valid(self, form: Any) -> HttpResponse:
        with account_change(self.request.user, "account.two_step_off"):
            return super().form_valid(form)


class NewRecoveryCodes(GenerateRecoveryCodesView):
    def form_valid(self, form: Any) -> HttpResponse:
        with account_change(self.request.user, "account.recovery_codes_made"):
            return super().form_valid(form)


@require_safe
@reauthentication_required
def connect_sso(request: HttpRequest) -> HttpResponse:
    """Show a link to the provider, since the CSP lets no form redirect to another site."""
    if not settings.OIDC_NAME:
        raise Http404
    request.session[sso.MAY_CONNECT] = True
    return render(request, "accounts/connect_sso.html", {"sso_name": settings.OIDC_NAME})


@login_not_required
def start_sso(request: HttpRequest, provider_id: str) -> HttpResponse:
    return _with_provider(oidc.login, request, provider_id)


@login_not_required
def finish_sso(request: HttpRequest, provider_id: str) -> HttpResponse:
    return _with_provider(oidc.callback, request, provider_id)


def _with_provider(view: View, request: HttpRequest, provider_id: str) -> HttpResponse:
    try:
        return view(request, provider_id)
    except (OSError, ValueError, KeyError) as error:
        return sso.failed(request, sso.describe(error))
