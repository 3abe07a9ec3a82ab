from typing import Any

from annie.accounts.models import Invitation
from annie.audit.descriptions import Message, Ref, audit_message, plain_audit_message, subject
from annie.audit.models import Entry
from annie.audit.names import name_by_field
from annie.tenancy.roles import roles_in_words

_SETTING_NAMES = {
    "allow_self_approval": "self-approval",
    "require_two_step": "required two-step sign-in",
    "keeps_names": "names and contact details",
    "uses_referrals": "referrals",
    "referral_days": "days to answer a referral",
    "max_fill": "most fill",
    "min_fill": "least fill",
    "floor_groupings": "group floors",
    "group_floor_percent": "the floors' share of the lottery",
    "keep_percent": "the score kept while wishes are met",
    "offer_floors": "the offer of group floors",
    "fiscal_year_starts": "the fiscal year's first month",
    "working_age_from": "youngest working age",
    "working_age_to": "oldest working age",
}
_METHODS = {"password": "a password", "sso": "single sign-on", "code": "a second-step code"}


@audit_message("agency.settings_changed", "Settings changed")
def _settings(entry: Entry, case_id: int | None) -> Message:
    changes = [
        "where a family can object"
        if key == "objection_contact"
        else f"{_SETTING_NAMES.get(key, key.replace('_', ' '))} "
        f"from {_format_setting(key, entry.before[key])} to {_format_setting(key, value)}"
        for key, value in entry.after.items()
    ]
    return Message("changed the settings: {}", "; ".join(changes))


@audit_message("member.added", "Member added")
def _added(entry: Entry, case_id: int | None) -> Message:
    return Message("added {} as {}", subject(entry), _roles(entry.after))


@audit_message("member.joined", "Invitation accepted")
def _joined(entry: Entry, case_id: int | None) -> Message:
    inviter = Ref("user", entry.after["invited_by"])
    return Message("admitted {} as {}, invited by {}", subject(entry), _roles(entry.after), inviter)


@audit_message("member.roles_changed", "Roles changed")
def _roles_changed(entry: Entry, case_id: int | None) -> Message:
    before, after = _roles(entry.before), _roles(entry.after)
    return Message("changed {} from {} to {}", subject(entry), before, after)


@audit_message("invitation.made", "Invitation made")
def _invited(entry: Entry, case_id: int | None) -> Message:
    return Message("made {}, to join as {}", subject(entry), _roles(entry.after))


@audit_message("account.signed_in", "Signed in")
def _signed_in(entry: Entry, case_id: int | None) -> Message:
    methods = [_METHODS.get(method, method) for method in entry.after["methods"]]
    return Message("signed in with {}", " and ".join(methods))


@audit_message("account.signed_out", "Signed out")
def _signed_out(entry: Entry, case_id: int | None) -> Message:
    if entry.after["idle"]:
        return Message("signed out {}, who had been idle", subject(entry))
    return Message("signed out")


@audit_message("account.sign_in_failed", "Sign-in failed")
def _failed(entry: Entry, case_id: int | None) -> Message:
    return Message("refused a sign-in as {}: the {} was wrong", subject(entry), entry.after["step"])


plain_audit_message("agency.created", "Agency created", "created the agency")
plain_audit_message("member.removed", "Member removed", "removed {} from the agency")
plain_audit_message("invitation.withdrawn", "Invitation withdrawn", "withdrew {}")
plain_audit_message("account.password_changed", "Password changed", "changed their password")
plain_audit_message(
    "account.password_reset", "Password reset", "chose a new password from a reset link"
)
plain_audit_message(
    "account.reset_issued", "Reset link issued", "gave the operator a reset link for {}"
)
plain_audit_message("account.two_step_on", "Two-step sign-in on", "turned on two-step sign-in")
plain_audit_message("account.two_step_off", "Two-step sign-in off", "turned off two-step sign-in")
plain_audit_message(
    "account.two_step_reset", "Two-step sign-in reset", "reset two-step sign-in for {}"
)
plain_audit_message("account.recovery_codes_made", "Recovery codes made", "made new recovery codes")
plain_audit_message("account.sso_connected", "Single sign-on connected", "connected single sign-on")


name_by_field(Invitation, "email", "an invitation for {}")


def _roles(state: dict[str, Any]) -> Message:
    places = [Ref("affiliate", pk) for pk in state.get("affiliates", ())]
    at = " at " + " and ".join(["{}"] * len(places)) if places else ""
    return Message("{}" + at, roles_in_words(state["roles"]), *places)


def _format_setting(key: str, value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if key in ("max_fill", "min_fill"):
        return f"{float(str(value)):.0%}"
    if key.endswith("_percent"):
        return f"{value}%"
    if key == "floor_groupings" and isinstance(value, list):
        return ", ".join(value).replace("_", " ") or "none"
    return ", ".join(value) if isinstance(value, list) else str(value or "none")
