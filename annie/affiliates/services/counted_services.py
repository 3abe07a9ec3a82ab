import math
from typing import Any

from annie.affiliates.models import PEOPLE, Service
from annie.affiliates.services.criteria import checked_field, checked_values
from annie.affiliates.services.saving import require_valid, save_changes
from annie.audit.services import change
from annie.common.errors import Refused
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

_NO_CRITERION: dict[str, Any] = {"field": "", "values": [], "at_least": None, "at_most": None}
FIELDS = ("name", "rule", "age_from", "age_to", *_NO_CRITERION, "retired")


def save_service(*, actor: Actor, service: Service | None = None, **values: Any) -> Service:
    """Add a counted service, or change some of its `FIELDS`."""
    if unknown := set(values) - set(FIELDS):
        raise TypeError(f"Not fields of a service: {sorted(unknown)}")
    with change(actor, Permission.EDIT_AFFILIATES, service) as trail:
        row = Service.objects.get(pk=service.pk) if service else Service()
        if "name" in values:
            values["name"] = " ".join(values["name"].split())
        # The trail holds no choice, because choices may have been taken from people's values.
        save_changes(trail, row, values | _criterion(row, values), _check, personal=["values"])
        return row


def _criterion(row: Service, given: dict[str, Any]) -> dict[str, Any]:
    """Return the checked criterion. What the rule or the field no longer reads is cleared."""
    rule, name = given.get("rule", row.rule), given.get("field", row.field)
    if rule not in Service.BY_FIELD:
        _refuse_unread(given, "This rule reads no field.", *_NO_CRITERION)
        return _NO_CRITERION
    source = checked_field(name, row.field)
    if rule == Service.Rule.TOTAL:
        if not source.is_number:
            raise Refused(f"“{source.label}” is not a number to add up.", field="field")
        _refuse_unread(given, "A total has no condition.", "values", "at_least", "at_most")
        return _NO_CRITERION | {"field": name}
    stored = {key: getattr(row, key) for key in _NO_CRITERION if name == row.field}
    parts = {key: (_NO_CRITERION | stored | given)[key] for key in _NO_CRITERION}
    parts["values"] = checked_values(source, parts["values"])
    ends = [parts[key] for key in ("at_least", "at_most") if parts[key] is not None]
    if not source.is_number:
        _refuse_unread(given, f"“{source.label}” is not a number.", "at_least", "at_most")
    elif not ends or not all(map(math.isfinite, ends)):
        raise Refused("Give the lowest number that counts, the highest, or both.", field="at_least")
    elif ends[0] > ends[-1]:
        raise Refused("The highest number cannot be below the lowest.", field="at_most")
    return parts


def _refuse_unread(given: dict[str, Any], message: str, *names: str) -> None:
    for name in names:
        if given.get(name, _NO_CRITERION[name]) != _NO_CRITERION[name]:
            raise Refused(message, field=name)


def _check(row: Service) -> None:
    require_valid(row)
    others = Service.objects.exclude(pk=row.pk).values_list("name", flat=True)
    if row.name.casefold() in {PEOPLE, *(name.casefold() for name in others)}:
        raise Refused(f"Annie already counts “{row.name}”.", field="name")
    if row.age_from is not None and row.age_to is not None and row.age_from > row.age_to:
        raise Refused("The oldest age cannot be below the youngest.", field="age_to")
