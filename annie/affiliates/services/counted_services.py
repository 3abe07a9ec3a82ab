from typing import Any

from annie.affiliates.models import PEOPLE, Service
from annie.affiliates.services.saving import require_valid, save_changes
from annie.audit.services import change
from annie.common.errors import Refused
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

FIELDS = ("name", "rule", "age_from", "age_to", "retired")


def save_service(*, actor: Actor, service: Service | None = None, **values: Any) -> Service:
    """Add a counted service, or change some of its `FIELDS`."""
    if unknown := set(values) - set(FIELDS):
        raise TypeError(f"Not fields of a service: {sorted(unknown)}")
    with change(actor, Permission.EDIT_AFFILIATES, service) as trail:
        row = Service.objects.get(pk=service.pk) if service else Service()
        if "name" in values:
            values["name"] = " ".join(values["name"].split())
        save_changes(trail, row, values, _check)
        return row


def _check(row: Service) -> None:
    require_valid(row)
    others = Service.objects.exclude(pk=row.pk).values_list("name", flat=True)
    if row.name.casefold() in {PEOPLE, *(name.casefold() for name in others)}:
        raise Refused(f"Annie already counts “{row.name}”.", field="name")
    if row.age_from is not None and row.age_to is not None and row.age_from > row.age_to:
        raise Refused("The oldest age cannot be below the youngest.", field="age_to")
