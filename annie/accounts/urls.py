from allauth.account import views as allauth
from allauth.mfa.base import views as mfa
from allauth.mfa.recovery_codes.views import view_recovery_codes
from django.conf import settings
from django.urls import include, path
from django.views.decorators.cache import never_cache

from annie.accounts.unsent.views import resume
from annie.accounts.views import (
    administration,
    email_and_backups,
    inbox,
    joining,
    own_account,
    passwords,
)

_provider = {"provider_id": settings.OIDC_PROVIDER}

# allauth's routes are listed one by one, so that an upgrade cannot add one unnoticed.
_account_pages = [
    path("", own_account.account, name="account"),
    path("login/", own_account.SignIn.as_view(), name="account_login"),
    path("login/code/", mfa.authenticate, name="mfa_authenticate"),
    path("logout/", allauth.logout, name="account_logout"),
    path("confirm/", allauth.reauthenticate, name="account_reauthenticate"),
    path("confirm/code/", mfa.reauthenticate, name="mfa_reauthenticate"),
    path("resume/<slug:key>/", resume, name="resume_form"),
    path("password/", passwords.change, name="account_change_password"),
    path("forgotten/", passwords.forgotten, name="account_reset_password"),
    # The logs leave out whatever follows these three prefixes.
    path("reset/<slug:secret>/", passwords.choose, name="choose_password"),
    path("set-up/<slug:secret>/", joining.set_up, name="set_up"),
    path("join/<slug:secret>/", joining.join, name="join"),
    path("two-step/", never_cache(own_account.TurnOnTwoStep.as_view()), name="mfa_activate_totp"),
    path("two-step/off/", own_account.TurnOffTwoStep.as_view(), name="mfa_deactivate_totp"),
    path("two-step/codes/", view_recovery_codes, name="mfa_view_recovery_codes"),
    path(
        "two-step/codes/new/",
        own_account.NewRecoveryCodes.as_view(),
        name="mfa_generate_recovery_codes",
    ),
    path("sso/", own_account.start_sso, _provider, name="openid_connect_login"),
    path("sso/callback/", own_account.finish_sso, _provider, name="openid_connect_callback"),
    path("sso/connect/", own_account.connect_sso, name="connect_sso"),
]

site_pages = [
    path("", inbox.start, name="start"),
    path("accounts/", include(_account_pages)),
]

agency_pages = [
    path("notifications/", inbox.notifications, name="notifications"),
    path("settings/", administration.agency_settings, name="settings"),
    path("email-and-backups/", email_and_backups.status, name="email_and_backups"),
    path("email-and-backups/test/", email_and_backups.send_test_email, name="send_test_email"),
    path("members/", administration.member_list, name="members"),
    path("members/<int:pk>/", administration.member, name="member"),
    path("members/<int:pk>/remove/", administration.remove_member, name="remove_member"),
    path("invitations/new/", administration.invite, name="invite"),
    path("invitations/<int:pk>/again/", administration.invite_again, name="invite_again"),
    path("invitations/<int:pk>/withdraw/", administration.withdraw_invitation, name="withdraw"),
]
