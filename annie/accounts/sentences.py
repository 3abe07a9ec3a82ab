from annie.accounts.models import Invitation
from annie.audit.models import Entry
from annie.audit.sentences import Name, Ref, Say, namer, plain_wording, subject, wording
from annie.tenancy.actor import Actor

_SETTING_NAMES = {
    "allow_self_approval": "self-approval",
    "require_two_step": "required two-step sign-in",
    "max_fill": "most fill",
    "min_fill": "least fill",
    "fiscal_year_starts": "the fiscal year's first month",
    "working_age_from": "youngest working age",
    "working_age_to": "oldest working age",
}
_METHODS = {"password": "a password", "sso": "single sign-on", "code": "a second-step code"}


@wording("agency.created", "Agency created")
def _created(entry: Entry, case_id: int | None) -> Say:
    return Say("created the agency")


@wording("agency.settings_changed", "Settings changed")
def _settings(entry: Entry, case_id: int | None) -> Say:
    changes = [
        f"{_SETTING_NAMES.get(key, key.replace('_', ' '))} "
        f"from {_shown(key, entry.before[key])} to {_shown(key, value)}"
        for key, value in entry.after.items()
    ]
    return Say("changed the settings: {}", "; ".join(changes))


@wording("member.added", "Member added")
def _added(entry: Entry, case_id: int | None) -> Say:
    return Say("added {} as {}", subject(entry), _roles(entry.after))


@wording("member.joined", "Invitation accepted")
def _joined(entry: Entry, case_id: int | None) -> Say:
    inviter = Ref("user", entry.after["invited_by"])
    return Say("admitted {} as {}, invited by {}", subject(entry), _roles(entry.after), inviter)


@wording("member.roles_changed", "Roles changed")
def _roles_changed(entry: Entry, case_id: int | None) -> Say:
    before, after = _roles(entry.before), _roles(entry.after)
    return Say("changed {} from {} to {}", subject(entry), before, after)


@wording("invitation.made", "Invitation made")
def _invited(entry: Entry, case_id: int | None) -> Say:
    return Say("made {}, to join as {}", subject(entry), _roles(entry.after))


@wording("account.signed_in", "Signed in")
def _signed_in(entry: Entry, case_id: int | None) -> Say:
    methods = [_METHODS.get(method, method) for method in entry.after["methods"]]
    return Say("signed in with {}", " and ".join(methods))


@wording("account.signed_out", "Signed out")
def _signed_out(entry: Entry, case_id: int | None) -> Say:
    if entry.after["idle"]:
        return Say("signed out {}, who had been idle", subject(entry))
    return Say("signed out")


@wording("account.sign_in_failed", "Sign-in failed")
def _failed(entry: Entry, case_id: int | None) -> Say:
    return Say("refused a sign-in as {}: the {} was wrong", subject(entry), entry.after["step"])


plain_wording("member.removed", "Member removed", "removed {} from the agency")
plain_wording("invitation.withdrawn", "Invitation withdrawn", "withdrew {}")
plain_wording("account.password_changed", "Password changed", "changed their password")
plain_wording("account.password_reset", "Password reset", "chose a new password from a reset link")
plain_wording("account.reset_issued", "Reset link issued", "gave the operator a reset link for {}")
plain_wording("account.two_step_on", "Two-step sign-in on", "turned on two-step sign-in")
plain_wording("account.two_step_off", "Two-step sign-in off", "turned off two-step sign-in")
plain_wording("account.two_step_reset", "Two-step sign-in reset", "reset two-step sign-in for {}")
plain_wording("account.recovery_codes_made", "Recovery codes made", "made new recovery codes")
plain_wording("account.sso_connected", "Single sign-on connected", "connected single sign-on")


@namer("invitation")
def _invitations(actor: Actor, ids: set[int]) -> dict[int, Name]:
    still_open = Invitation.objects.filter(pk__in=ids)
    return {each.pk: Name(f"an invitation for {each.email}") for each in still_open}


def _roles(state: dict[str, list[str]]) -> str:
    return " and ".join(state["roles"])


def _shown(key: str, value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if key in ("max_fill", "min_fill"):
        return f"{float(str(value)):.0%}"
    return ", ".join(value) if isinstance(value, list) else str(value or "none")
