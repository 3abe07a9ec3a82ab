from annie.accounts.services.invitations import invite
from annie.tenancy.models import Membership
from tests.routes.table import ADMINISTRATORS, EVERYONE, Route, SiteRoute

ROUTES = [
    SiteRoute("start", public=False),
    SiteRoute("account", public=False),
    SiteRoute("account_login", public=True),
    SiteRoute("account_logout", public=True),
    SiteRoute("account_reauthenticate", public=False),
    SiteRoute("account_change_password", public=False),
    SiteRoute("account_reset_password", public=True),
    SiteRoute("choose_password", public=True, arguments=("1-guess",)),
    SiteRoute("set_up", public=True, arguments=("guess",)),
    SiteRoute("join", public=True, arguments=("guess",)),
    SiteRoute("mfa_authenticate", public=True),
    SiteRoute("mfa_reauthenticate", public=False),
    SiteRoute("mfa_activate_totp", public=False),
    SiteRoute("mfa_deactivate_totp", public=False),
    SiteRoute("mfa_view_recovery_codes", public=False),
    SiteRoute("mfa_generate_recovery_codes", public=False),
    SiteRoute("openid_connect_login", public=True),
    SiteRoute("openid_connect_callback", public=True),
    SiteRoute("resume_form", public=False, arguments=("guess",)),
    SiteRoute("connect_sso", public=False),
    Route("accounts:notifications", EVERYONE),
    Route("accounts:settings", ADMINISTRATORS),
    Route("accounts:email_and_backups", ADMINISTRATORS),
    Route("accounts:send_test_email", ADMINISTRATORS, (), "post"),
    Route("accounts:members", ADMINISTRATORS),
    Route("accounts:member", ADMINISTRATORS, ("membership",)),
    Route("accounts:remove_member", ADMINISTRATORS, ("membership",), "post"),
    Route("accounts:invite", ADMINISTRATORS),
    Route("accounts:invite_again", ADMINISTRATORS, ("invitation",), "post"),
    Route("accounts:withdraw", ADMINISTRATORS, ("invitation",), "post"),
]


def populate(team):
    invited = invite(actor=team.administrator, email="new@example.org", roles=["officer"], site="")
    return {
        "membership": Membership.objects.get(user=team.auditor.user).pk,
        "invitation": invited.invitation.pk,
    }
