"""Settings and members. A token can remove access but never grant it, in case it is stolen."""

from decimal import Decimal
from typing import Any

from rest_framework import serializers as s

from annie.accounts.models import Invitation
from annie.accounts.selectors import members_with_two_step
from annie.accounts.services import agencies, invitations, members
from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, page, page_of
from annie.api.framework.serializers import Answer, Body, Moment, Named, Revision
from annie.api.framework.staleness import at_revision, revision_by_trail
from annie.api.serializers.agency import AgencySerializer, affiliates, roles
from annie.placements.rules import GROUPINGS_HELP
from annie.privacy.selectors import former_members
from annie.privacy.services import staff
from annie.records.host_languages import MOST_HOST_LANGUAGES
from annie.tenancy.models import Agency, Membership, User
from annie.tenancy.roles import Permission

TAG = "Members and settings"
MANAGE = Permission.MANAGE_AGENCY
_DATE_ORDERS, _COUNTRY_SCHEMES = ["mdy", "dmy", ""], ["fips", "iso", "unhcr", ""]
_IF_OPEN = "How to read a file that leaves it open. Empty means ask."


def _revision() -> int:
    return revision_by_trail("agency.settings_changed")


def _number(least: int, most: int, **options: Any) -> s.IntegerField:
    return s.IntegerField(min_value=least, max_value=most, required=False, **options)


class SettingsSerializer(AgencySerializer):
    require_two_step = s.BooleanField()
    objection_contact = s.CharField(
        help_text="Printed on a family's page. Empty is the usual words."
    )
    date_order = s.ChoiceField(_DATE_ORDERS, help_text=_IF_OPEN)
    country_scheme = s.ChoiceField(_COUNTRY_SCHEMES, help_text=_IF_OPEN)
    revision = s.SerializerMethodField()

    def get_revision(self, agency: Agency) -> int:
        return _revision()


class SettingsChange(Body):
    revision = Revision()
    name = s.CharField(max_length=150, required=False)
    time_zone = s.CharField(max_length=64, required=False)
    fiscal_year_starts = _number(1, 12)
    working_age_from = _number(14, 30)
    working_age_to = _number(40, 99)
    large_family_size = _number(2, 30)
    outcome_days = _number(1, 1000)
    uses_referrals = s.BooleanField(required=False)
    referral_days = _number(1, 365)
    host_languages = s.ListField(
        child=s.CharField(max_length=100),
        min_length=1,
        max_length=MOST_HOST_LANGUAGES,
        required=False,
        help_text="By name, such as French. A change recounts every case's language learners.",
    )
    max_fill_percent = _number(100, 300, source="max_fill")
    min_fill_percent = _number(0, 100, source="min_fill")
    floor_groupings = s.ListField(
        child=s.CharField(max_length=100), max_length=100, required=False, help_text=GROUPINGS_HELP
    )
    group_floor_percent = _number(0, 200)
    keep_percent = _number(0, 100)
    override_reasons = s.ListField(
        child=s.CharField(max_length=100), min_length=1, max_length=30, required=False
    )
    objection_contact = s.CharField(max_length=1000, required=False, allow_blank=True)
    date_order = s.ChoiceField(_DATE_ORDERS, required=False, help_text=_IF_OPEN)
    country_scheme = s.ChoiceField(_COUNTRY_SCHEMES, required=False, help_text=_IF_OPEN)


class Account(Named):
    email = s.CharField()


class MembershipSerializer(Answer):
    id = s.IntegerField()
    user = Account()
    roles = roles()
    affiliates = affiliates()
    two_step = s.BooleanField(help_text="Whether they sign in with a second step.")


class InvitationSerializer(Answer):
    id = s.IntegerField()
    email = s.CharField()
    roles = roles()
    affiliates = affiliates()
    expires_at = Moment()


class AccountErasure(Body):
    confirmation = s.CharField(max_length=254, help_text="Their email address.")


@operation("GET settings/", MANAGE, returns=SettingsSerializer)
def get_settings(call: Call) -> Agency:
    """Read the agency's settings."""
    return call.actor.agency


@operation("PATCH settings/", MANAGE, body=SettingsChange, returns=SettingsSerializer)
def change_settings(call: Call) -> Agency:
    """Change some of the agency's settings.

    `require_two_step` and `allow_self_approval` are safeguards, and change only on the page.
    """
    with at_revision(call, MANAGE, "A setting", _revision) as values:
        for fill in values.keys() & {"max_fill", "min_fill"}:
            values[fill] = Decimal(values[fill]) / 100
        return agencies.change_settings(actor=call.actor, **values)


@operation("GET members/", MANAGE, query=Paging, returns=page_of(MembershipSerializer))
def list_members(call: Call) -> Any:
    """List the agency's members. They are invited, and given roles, only on a page."""
    return page(call, members_with_two_step())


@operation("POST members/{member}/remove/", MANAGE)
def remove_member(call: Call, membership: Membership) -> None:
    """Remove a member, and end their sign-ins and tokens.

    The last administrator cannot be removed.
    """
    members.remove_member(actor=call.actor, membership=membership)


@operation("GET invitations/", MANAGE, query=Paging, returns=page_of(InvitationSerializer))
def list_invitations(call: Call) -> Any:
    """List invitations that have not been taken up."""
    return page(call, Invitation.objects.all())


@operation("POST invitations/{invitation}/withdraw/", MANAGE)
def withdraw_invitation(call: Call, invitation: Invitation) -> None:
    """Withdraw an invitation."""
    invitations.withdraw_invitation(actor=call.actor, invitation=invitation)


@operation("GET former-members/", MANAGE, query=Paging, returns=page_of(Account))
def list_former_members(call: Call) -> Any:
    """List those who have left, and whose names are still known."""
    return page(call, former_members())


@operation("POST former-members/{former_member}/erase/", MANAGE, body=AccountErasure)
def erase_former_member(call: Call, user: User) -> None:
    """Erase a former member's name and address. This cannot be undone."""
    staff.erase_former_member(actor=call.actor, user=user, **call.body)
