from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.text import slugify

from annie.accounts.selectors import members_who_can
from annie.accounts.setting_effects import apply_effects
from annie.audit.services import Trail, change
from annie.common.errors import Refused
from annie.records.host_languages import parse_host_languages
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency
from annie.tenancy.roles import Permission

SETTINGS = (
    "name",
    "time_zone",
    "fiscal_year_starts",
    "working_age_from",
    "working_age_to",
    "large_family_size",
    "outcome_days",
    "host_languages",
    "max_fill",
    "min_fill",
    "floor_groupings",
    "group_floor_percent",
    "keep_percent",
    "offer_floors",
    "allow_self_approval",
    "require_two_step",
    "keeps_names",
    "uses_referrals",
    "referral_days",
    "override_reasons",
    "objection_contact",
    "date_order",
    "country_scheme",
)
FIRST_FLOORS = ("family_size", "single_parents")
_MOST_REASONS, _LONGEST_REASON = 30, 100


@cache
def time_zones() -> frozenset[str]:
    return frozenset(available_timezones() - {"localtime", "Factory"})


@transaction.atomic
def create_agency(*, name: str, slug: str = "", synthetic: bool = False) -> Agency:
    """Create an agency. Only the operator does this: no member's role allows it."""
    agency = Agency(name=name, slug=slug or slugify(name)[:50], synthetic=synthetic)
    agency.floor_groupings = list(FIRST_FLOORS)
    _validate(agency)
    agency.save()
    with change(Actor.system(agency), Permission.MANAGE_AGENCY) as trail:
        trail.record("agency.created", agency)
    return agency


def change_settings(*, actor: Actor, **values: Any) -> Agency:
    if unknown := set(values) - set(SETTINGS):
        raise TypeError(f"Not settings: {sorted(unknown)}")
    with change(actor, Permission.MANAGE_AGENCY) as trail:
        agency = Agency.objects.get(pk=actor.agency.pk)
        if "host_languages" in values:
            values["host_languages"] = _host_languages(values["host_languages"])
        if "floor_groupings" in values:
            values["floor_groupings"] = sorted(set(values["floor_groupings"]))
            values["offer_floors"] = False
        before = {
            key: getattr(agency, key) for key in values if getattr(agency, key) != values[key]
        }
        if not before:
            trail.nothing_changed()
            return agency
        for key in before:
            setattr(agency, key, values[key])
        if "time_zone" in before and agency.time_zone not in time_zones():
            raise Refused("Choose a time zone such as America/Chicago.", field="time_zone")
        switched_off = "uses_referrals" in before and not agency.uses_referrals
        if switched_off and members_who_can(Permission.ASK_AGENCY):
            why = "Affiliate staff answer referrals here. Remove those members first."
            raise Refused(why, field="uses_referrals")
        _validate(agency)
        agency.save()
        apply_effects(agency, before)
        after = {key: getattr(agency, key) for key in before}
        note = ""
        if "objection_contact" in before:
            # It may name a member of staff, so it goes beside the chain and not into it.
            note = after["objection_contact"]
            for values in before, after:
                values["objection_contact"] = bool(values["objection_contact"])
        trail.record("agency.settings_changed", agency, before=before, after=after, note=note)
        return agency


def start_using_referrals(trail: Trail) -> None:
    """Switch referrals on, within the change that adds affiliate staff or records an answer."""
    agency = trail.actor.agency
    if Agency.objects.filter(pk=agency.pk, uses_referrals=False).update(uses_referrals=True):
        before, after = {"uses_referrals": False}, {"uses_referrals": True}
        trail.record("agency.settings_changed", agency, before=before, after=after)


def _host_languages(names: list[str]) -> list[str]:
    try:
        return list(parse_host_languages(names))
    except ValueError as error:
        raise Refused(str(error), field="host_languages") from None


def _validate(agency: Agency) -> None:
    if fault := _fault_in_reasons(agency.override_reasons):
        raise Refused(fault, field="override_reasons")
    try:
        agency.full_clean()
    except ValidationError as error:
        field, messages = next(iter(error.message_dict.items()))
        label = field.replace("_", " ").capitalize()
        raise Refused(f"{label}: {messages[0]}", field=field) from None


def _fault_in_reasons(reasons: Any) -> str:
    if not (isinstance(reasons, list) and 1 <= len(reasons) <= _MOST_REASONS):
        return f"Give from 1 to {_MOST_REASONS} reasons."
    for number, reason in enumerate(reasons, start=1):
        if not (isinstance(reason, str) and reason.strip() and len(reason) <= _LONGEST_REASON):
            return f"Reason {number} must have from 1 to {_LONGEST_REASON} characters."
        if reason in reasons[: number - 1]:
            return f"Reason {number} is listed twice."
    return ""
