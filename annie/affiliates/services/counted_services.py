from typing import Any

from annie.affiliates.models import PEOPLE, Service
from annie.affiliates.services.validation import require_valid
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
        before = {key: getattr(row, key) for key in values if getattr(row, key) != values[key]}
        if service and not before:
            trail.nothing_changed()
            return row
        for key, value in values.items():
            setattr(row, key, value)
        require_valid(row)
        others = Service.objects.exclude(pk=row.pk).values_list("name", flat=True)
        if row.name.casefold() in {PEOPLE, *(name.casefold() for name in others)}:
            raise Refused(f"Annie already counts “{row.name}”.", field="name")
        if row.age_from is not None and row.age_to is not None and row.age_from > row.age_to:
            raise Refused("The oldest age cannot be below the youngest.", field="age_to")
        row.save()
        after = {key: getattr(row, key) for key in before}
        action = "service.changed" if service else "service.added"
        trail.record(action, row, before=before if service else None, after=after)
        return row
