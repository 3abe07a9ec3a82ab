from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.text import slugify

from annie.audit.services import change
from annie.tenancy.actor import Actor
from annie.tenancy.errors import Refused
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
    "max_fill",
    "min_fill",
    "allow_self_approval",
    "override_reasons",
    "date_order",
    "country_scheme",
)


@transaction.atomic
def create_agency(*, name: str, slug: str = "", synthetic: bool = False) -> Agency:
    """For whoever runs the installation: no member of any agency can make another."""
    agency = Agency(name=name, slug=slug or slugify(name)[:50], synthetic=synthetic)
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
        before = {
            key: getattr(agency, key) for key in values if getattr(agency, key) != values[key]
        }
        if not before:
            trail.nothing_changed()
            return agency
        for key in before:
            setattr(agency, key, values[key])
        _validate(agency)
        agency.save()
        after = {key: getattr(agency, key) for key in before}
        trail.record("agency.settings_changed", agency, before=before, after=after)
        return agency


def _validate(agency: Agency) -> None:
    try:
        agency.full_clean()
    except ValidationError as error:
        field, messages = next(iter(error.message_dict.items()))
        label = field.replace("_", " ").capitalize()
        raise Refused(f"{label}: {messages[0]}", field=field) from None
