"""Writing a plan, in a number of queries that hardly grows with its size."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict
from functools import cache
from typing import Any

from annie.audit.services import Trail
from annie.cases.conversion import derived_fields, member_values, name_values, stored_host_languages
from annie.cases.lookup import find_cases
from annie.cases.models import Case, CrossReference, Exclusion, Member
from annie.cases.open_rounds import open_rounds
from annie.cases.services.groups import regroup
from annie.cases.services.intake.case_plan import CasePlan
from annie.cases.services.intake.entries import record_entries
from annie.cases.services.intake.plan import Plan
from annie.cases.services.intake.upsert import Row, Upsert
from annie.cases.services.outcomes import follow_outcomes
from annie.cases.services.transferring import report_arrivals_without_round
from annie.common.batches import batches
from annie.records.cases import CASE_DETAILS, CaseRecord, MemberRecord
from annie.tenancy.models import Agency

_DERIVED = tuple(derived_fields(CaseRecord("", ())))
_PLACE = ("status", "affiliate_id", "fiscal_year")
_OTHERS = ("tied_to_id", "erased_members", "own_values")
_CASES = Upsert(Case, ("agency_id", "number"), (*CASE_DETAILS, *_DERIVED, *_PLACE, *_OTHERS))
_MEMBER_FIELDS = tuple(name for name in member_values(MemberRecord(0)) if name != "seq")
_COPIED = tuple(name for name in _MEMBER_FIELDS if name not in name_values(MemberRecord(0)))
_MEMBERS = Upsert(Member, ("case_id", "seq"), _MEMBER_FIELDS)


class PlanWriter:
    """Writes a plan. Building its rows is most of the work, and is done before taking the lock."""

    def __init__(self, plan: Plan, agency: Agency) -> None:
        self._agency = agency
        self._written = [each for each in plan.cases if each.case is None or each.changes]
        self._hosts = stored_host_languages()
        self._cases = self._case_rows()
        # `asdict` is slow, and most people share their languages with many others.
        self._as_json = cache(lambda items: [asdict(item) for item in items])
        self._members: list[tuple[str, Row]] = []
        self._leaving: dict[int, list[int]] = defaultdict(list)  # case ids by seq
        for each in self._written:
            self._gather_members(each)

    def write(self, trail: Trail) -> None:
        """The caller holds the agency's lock, and has seen that the plan is current and sound."""
        written = self._written
        if not written:
            trail.nothing_changed()
            return
        arriving = [each.case.pk for each in written if each.case and each.arrives_at]
        if arriving and (seated := open_rounds().rounds_of(arriving)):
            open_rounds().withdraw(trail, list(seated))
        stored = (each.case for each in written if each.case and each.arrives_at)
        report_arrivals_without_round(
            trail, [case.pk for case in stored if case.status == Case.Status.RECEIVED]
        )
        if (hosts := stored_host_languages()) != self._hosts:
            self._hosts = hosts
            self._cases = self._case_rows()
        _CASES.write(self._cases)
        ids = {number: found.id for number, found in find_cases(self._numbers()).items()}
        for seq, case_ids in self._leaving.items():
            for batch in batches(case_ids):
                Member.objects.filter(case__in=batch, seq=seq).delete()
        _MEMBERS.write([ids[number], *row] for number, row in self._members)
        follow_outcomes(self._agency, [ids[each.number] for each in written if each.has_outcomes])
        self._write_exclusions(ids)
        record_entries(trail, written, ids, linked=self._write_references(ids))

    def _case_rows(self) -> list[Row]:
        return [[each.number, *_CASES.ready(self._values(each))] for each in self._written]

    def _values(self, plan: CasePlan) -> dict[str, Any]:
        record, case = plan.record, plan.case
        values = {name: getattr(record, name) for name in CASE_DETAILS}
        erased = case.erased_seqs if case else ()
        values |= (
            derived_fields(record, erased, self._hosts)
            if record.members
            else _stored(case, _DERIVED)
        )
        if plan.arrives_at and record.arrived_on:
            place = (
                Case.Status.ARRIVED.value,
                plan.arrives_at,
                self._agency.fiscal_year(record.arrived_on),
            )
            values |= zip(_PLACE, place, strict=True)
        elif case:
            values |= _stored(case, _PLACE)
        else:
            values |= zip(_PLACE, (Case.Status.RECEIVED.value, None, None), strict=True)
        return values | {
            "own_values": record.own_values,
            "tied_to_id": plan.tied_to_id,
            # An erased member who has left uses no capacity, but is listed so as not to return.
            "erased_members": {
                seq: needs if any(each.seq == int(seq) for each in record.members) else {}
                for seq, needs in (case.erased_members if case else {}).items()
            },
        }

    def _gather_members(self, plan: CasePlan) -> None:
        members = {member.seq: member for member in plan.record.members}
        touched = {change.seq for change in plan.changes if change.seq is not None}
        for seq in sorted(touched if plan.case else members):
            if seq in members:
                values = {name: getattr(members[seq], name) for name in _COPIED}
                values |= name_values(members[seq])
                for name in ("languages", "conditions"):
                    values[name] = self._as_json(tuple(values[name]))
                self._members.append((plan.number, [seq, *_MEMBERS.ready(values)]))
            elif plan.case:
                self._leaving[seq].append(plan.case.pk)

    def _numbers(self) -> set[str]:
        return {number for each in self._written for number in (each.number, *each.new_references)}

    def _write_exclusions(self, ids: Mapping[str, int]) -> None:
        # An existing exclusion is from supplied scores or a decline, and this one outranks it.
        Exclusion.objects.bulk_create(
            (
                Exclusion(case_id=ids[each.number], affiliate_id=pk, cause=Exclusion.Cause.UNSTATED)
                for each in self._written
                for pk in each.new_exclusions
            ),
            update_conflicts=True,
            unique_fields=["case", "affiliate"],
            update_fields=["cause"],
        )

    def _write_references(self, ids: Mapping[str, int]) -> set[int]:
        """Returns the cases at either end of a new one."""
        pairs = [(ids[each.number], ids[n]) for each in self._written for n in each.new_references]
        CrossReference.objects.bulk_create(CrossReference(case_id=a, other_id=b) for a, b in pairs)
        ends = {pk for pair in pairs for pk in pair}
        regroup(ends)
        return ends


def _stored(case: Case | None, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: getattr(case, name) for name in names}
