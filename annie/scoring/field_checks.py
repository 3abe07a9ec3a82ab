"""Whether a field is fit to learn from: who has it filled in, and whether it leaks the outcome."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import F

import estimation
from annie.audit.models import Mention
from annie.cases.models import Case
from annie.cases.outcome_kinds import chosen_outcome
from annie.records.outcomes import Outcome
from annie.records.own_fields import OwnField
from annie.scoring.own_fields import for_scorers
from annie.scoring.scores import people_in
from annie.tenancy.actor import Channel

_LEAST_CASES = 10
_NEARLY_ALL = 0.9
_EDITED_LATE = "the trail shows that nearly every case that has it was edited after arrival"


@dataclass(frozen=True)
class FieldCheck:
    """Both counts are of adults in free cases, who either have an outcome or have not arrived."""

    field: OwnField
    filled: int
    adults: int
    filled_waiting: int
    waiting: int
    leak: str | None  # This is a clause that says why it may leak.


def check_fields(fields: Sequence[OwnField], outcome: Outcome | None = None) -> list[FieldCheck]:
    if not fields:
        return []
    from estimation.leaks import leak_sign  # This loads numpy.

    cases = Case.objects.filter(free=True, erased_at=None).exclude(status=Case.Status.CANCELLED)
    people = people_in(cases, (outcome or chosen_outcome()).key)
    adults = [person for person in people if person.working_age]
    known = [person for person in adults if person.employed is not None]
    waiting = [person for person in adults if person.employed is None and not person.arrived_on]
    edited, checks = _edited_after_arrival(), []
    for field, declared in zip(fields, for_scorers(fields), strict=True):
        holders = {person.case for person in adults if field.key in person.fields}
        leak = leak_sign(declared, adults) if known else None
        # The trail does not say which field was edited, so cases that had it earlier clear it.
        if not leak and len(holders & edited) >= max(_LEAST_CASES, _NEARLY_ALL * len(holders)):
            leak = None if _filled(field, waiting) else _EDITED_LATE
        counts = _filled(field, known), len(known), _filled(field, waiting), len(waiting)
        checks.append(FieldCheck(field, *counts, leak))
    return checks


def with_leaks(report: Mapping[str, Any], checks: Sequence[FieldCheck]) -> dict[str, Any]:
    """Add the leaks that only waiting cases or the trail show, since training sees neither."""
    from estimation.leaks import leak_warning

    found = {each.field.key: leak_warning(each.field.label, each.leak) for each in checks}
    added = {
        row["key"]: warning
        for row in report.get("fields", ())
        if not row["warning"] and (warning := found.get(row["key"]))
    }
    if not added:
        return dict(report)
    rows = [
        row | {"leaks": True, "warning": added[row["key"]]} if row["key"] in added else row
        for row in report["fields"]
    ]
    return {**report, "fields": rows, "warnings": [*added.values(), *report["warnings"]]}


def _filled(field: OwnField, people: Sequence[estimation.Person]) -> int:
    return sum(field.key in person.fields for person in people)


def _edited_after_arrival() -> set[str]:
    """Cases whose own fields changed after they arrived.

    A file that adds a column to imported history says nothing of when the agency knew it.
    """
    arrived = Case.objects.exclude(arrived_on=None)
    days = dict(arrived.values_list("pk", "arrived_on"))
    history = set(arrived.filter(created_at__date__gt=F("arrived_on")).values_list("pk", flat=True))
    edits = Mention.objects.filter(
        entry__action="intake.changed", entry__after_json__contains='"own_values"'
    )
    return {
        str(case)
        for case, day, channel in edits.values_list("case_id", "entry__at__date", "entry__channel")
        if case in days and day > days[case] and not (channel == Channel.IMPORT and case in history)
    }
