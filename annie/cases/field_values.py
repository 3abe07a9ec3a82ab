"""Reading the fields that an agency's supports and counted services rest on."""

from collections.abc import Iterable, Mapping
from typing import Any

from annie.affiliates.models import Service
from annie.cases.models import Case, Member
from annie.common.batches import batches
from annie.records.criteria import FieldValues, built_in_fields
from annie.records.own_fields import PREFIX, Holder
from annie.records.own_supports import OwnSupport


def field_values(
    case_ids: Iterable[int], services: Iterable[Service] = (), supports: Iterable[OwnSupport] = ()
) -> dict[int, FieldValues]:
    """Return values by case id. If nothing reads a field, there are none and no query is made."""
    names = {each.field for each in services if each.field}
    names.update(each.source.name for each in supports)
    if not names:
        return {}
    own = {name: name.removeprefix(PREFIX) for name in names if name.startswith(PREFIX)}
    columns = {Holder.CASE: ["own_values"] * bool(own), Holder.MEMBER: ["own_values"] * bool(own)}
    for name in names - own.keys():
        columns[built_in_fields()[name].holder].append(name)

    def by_name(row: Mapping[str, Any]) -> dict[str, Any]:
        stored = row.get("own_values", {})
        given = {name: stored[key] for name, key in own.items() if key in stored}
        return given | {name: row[name] for name in names if name in row}

    found = {}
    for ids in batches(case_ids):
        members: dict[int, list[dict[str, Any]]] = {pk: [] for pk in ids}
        if wanted := columns[Holder.MEMBER]:
            for member in Member.objects.filter(case__in=ids).order_by().values("case", *wanted):
                members[member["case"]].append(by_name(member))
        for case in Case.objects.filter(pk__in=ids).values("pk", *columns[Holder.CASE]):
            found[case["pk"]] = FieldValues(by_name(case), members[case["pk"]])
    return found
