"""Laying a record's values of the agency's own fields over those that are stored."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from annie.cases.services.intake.checks import Remark
from annie.records.cases import CaseRecord
from annie.records.own_fields import Holder, OwnField, laid_over, value_faults


def with_own_values(record: CaseRecord, stored: CaseRecord) -> CaseRecord:
    """Keep each stored value of which the record says nothing, so that no caller blanks one."""
    people = (*record.members, *stored.members)
    if not (record.own_values or stored.own_values or any(each.own_values for each in people)):
        return record
    known = _by_seq(stored)
    members = tuple(
        replace(each, own_values=laid_over(known.get(each.seq, {}), each.own_values))
        for each in record.members
    )
    values = laid_over(stored.own_values, record.own_values)
    return replace(record, members=members, own_values=values)


def own_value_faults(
    record: CaseRecord, stored: CaseRecord, fields: Sequence[OwnField]
) -> Iterator[Remark]:
    if record.own_values != stored.own_values:
        for name, fault in value_faults(fields, Holder.CASE, stored.own_values, record.own_values):
            yield Remark(name, f"{fault[0].upper()}{fault[1:]}.")
    known = _by_seq(stored)
    for member in record.members:
        if member.own_values != (before := known.get(member.seq, {})):
            for name, fault in value_faults(fields, Holder.MEMBER, before, member.own_values):
                yield Remark(name, f"Member {member.seq}: {fault}.")


def _by_seq(record: CaseRecord) -> dict[int, Mapping[str, Any]]:
    return {member.seq: member.own_values for member in record.members}
