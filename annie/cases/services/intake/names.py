"""Laying a record's names and contact details over those that are stored."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from operator import attrgetter
from typing import Any

from annie.cases.services.intake.checks import Remark
from annie.records.cases import CaseRecord, MemberRecord
from annie.records.names import NAME_FIELDS, NAME_KEYS

_names = attrgetter(*NAME_KEYS)
_NONE = (None,) * len(NAME_KEYS)


def with_names(record: CaseRecord, stored: CaseRecord) -> CaseRecord:
    """Keep each stored name of which the record says nothing, so that no caller blanks one."""
    if all(_names(member) == _NONE for member in (*record.members, *stored.members)):
        return record
    known = {member.seq: _names(member) for member in stored.members}
    members = (_laid_over(each, known.get(each.seq, _NONE)) for each in record.members)
    return replace(record, members=tuple(members))


def name_faults(record: CaseRecord, *, keeps_names: bool, today: date) -> Iterator[Remark]:
    """No message repeats a name, because a job stores the message with which it fails."""
    for member in record.members:
        if (values := _names(member)) == _NONE:
            continue
        if not keeps_names:
            remedy = "An administrator can switch that on under Settings."
            yield Remark("members", "This agency keeps no names or contact details.", remedy)
            return
        for field, value in zip(NAME_FIELDS, values, strict=True):
            if value and (error := field.error(value, today)):
                yield Remark(field.name, f"Member {member.seq}: {error}.")


def _laid_over(member: MemberRecord, stored: tuple[str | None, ...]) -> MemberRecord:
    given = _names(member)
    settled = tuple(
        old if new is None else new or None for new, old in zip(given, stored, strict=True)
    )
    changes: dict[str, Any] = dict(zip(NAME_KEYS, settled, strict=True))
    return member if settled == given else replace(member, **changes)
