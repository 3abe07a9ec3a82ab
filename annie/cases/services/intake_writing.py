"""Writing a plan, in a number of queries that hardly grows with its size."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any

from django.db.models import F

from annie.audit.services import Trail
from annie.cases.batches import batches
from annie.cases.conversion import derived_fields, member_fields
from annie.cases.models import Case, CrossReference, Exclusion, Member
from annie.cases.open_rounds import open_rounds
from annie.cases.records import MemberRecord
from annie.cases.services.intake_case import CasePlan, Verdict
from annie.cases.services.intake_groups import regroup
from annie.cases.services.intake_plan import Plan
from annie.cases.services.outcomes import follow_outcomes
from annie.tenancy.models import Agency

Written = Sequence[tuple[CasePlan, Case]]

_ROWS_A_QUERY = 1000
_DETAILS = ("pool", "free", "urgency", "allocated_on", "assurance_due", "arrived_on")
_NEVER_REWRITTEN = ("id", "agency", "number", "created_at", "group")


def write_plan(trail: Trail, plan: Plan) -> list[Case]:
    """The caller holds the agency's lock, and has seen that the plan is current and sound."""
    rows = [(each, _row(each, trail.actor.agency)) for each in plan.cases]
    new = [(each, case) for each, case in rows if each.verdict == Verdict.NEW]
    changed = [(each, case) for each, case in rows if each.verdict == Verdict.CHANGED]
    if not new and not changed:
        trail.nothing_changed()
    arriving = open_rounds().rounds_of([case.pk for each, case in changed if each.arrives_at])
    if arriving:
        open_rounds().withdraw(trail, list(arriving))
    _write_cases(new, changed)
    _write_members(new, changed)
    _write_exclusions([*new, *changed])
    _follow_outcomes(trail.actor.agency, [*new, *changed])
    _record(trail, new, changed)
    _write_references(trail, plan, rows)
    return [case for _, case in rows]


def _row(plan: CasePlan, agency: Agency) -> Case:
    if plan.case and not plan.changes:
        return plan.case
    record = plan.record
    case = copy(plan.case) if plan.case else Case(number=record.number, revision=0)
    values = {name: getattr(record, name) for name in _DETAILS}
    for name, value in (values | (derived_fields(record) if record.members else {})).items():
        setattr(case, name, value)
    case.tied_to_id = plan.tied_to_id
    case.revision += 1
    if plan.arrives_at and record.arrived_on:
        case.status, case.affiliate_id = Case.Status.ARRIVED, plan.arrives_at
        case.fiscal_year = agency.fiscal_year(record.arrived_on)
    return case


def _write_cases(new: Written, changed: Written) -> None:
    Case.objects.bulk_create((case for _, case in new), batch_size=_ROWS_A_QUERY)
    # An upsert, because `bulk_update` builds a CASE clause for each field of each row.
    Case.objects.bulk_create(
        (copy(case) for _, case in changed),
        batch_size=_ROWS_A_QUERY,
        update_conflicts=True,
        unique_fields=["id"],
        update_fields=[
            f.name for f in Case._meta.concrete_fields if f.name not in _NEVER_REWRITTEN
        ],
    )


def _write_members(new: Written, changed: Written) -> None:
    members = [(case.pk, member) for plan, case in new for member in plan.record.members]
    leaving = defaultdict(list)
    for plan, case in changed:
        touched = {change.seq for change in plan.changes if change.seq is not None}
        members += [(case.pk, member) for member in plan.record.members if member.seq in touched]
        for seq in touched - {member.seq for member in plan.record.members}:
            leaving[seq].append(case.pk)
    for seq, case_ids in leaving.items():
        for ids in batches(case_ids):
            Member.objects.filter(case__in=ids, seq=seq).delete()
    Member.objects.bulk_create(
        (Member(case_id=pk, **member_fields(member)) for pk, member in members),
        batch_size=_ROWS_A_QUERY,
        update_conflicts=True,
        unique_fields=["case", "seq"],
        update_fields=[name for name in member_fields(MemberRecord(0)) if name != "seq"],
    )


def _follow_outcomes(agency: Agency, written: Written) -> None:
    cases = {
        case.pk: case
        for plan, case in written
        if any(member.employed is not None for member in plan.record.members)
    }
    follow_outcomes(agency, cases)
    for ids in batches(cases):
        for pk, status in Case.objects.filter(pk__in=ids).values_list("pk", "status"):
            cases[pk].status = status


def _write_exclusions(written: Written) -> None:
    # The only one that can be there already came with supplied scores, and is the weaker.
    Exclusion.objects.bulk_create(
        (
            Exclusion(case_id=case.pk, affiliate_id=affiliate_id, cause=Exclusion.Cause.UNSTATED)
            for plan, case in written
            for affiliate_id in plan.new_exclusions
        ),
        update_conflicts=True,
        unique_fields=["case", "affiliate"],
        update_fields=["cause"],
    )


def _write_references(trail: Trail, plan: Plan, rows: Written) -> None:
    ids = {number.casefold(): found.id for number, found in plan.found.items()}
    ids |= {case.number.casefold(): case.pk for _, case in rows}
    pairs = [(case.pk, ids[n.casefold()]) for each, case in rows for n in each.new_references]
    if not pairs:
        return
    CrossReference.objects.bulk_create(CrossReference(case_id=a, other_id=b) for a, b in pairs)
    ends = {pk for pair in pairs for pk in pair}
    regrouped = regroup(ends)
    for batch in batches(ends - set(regrouped)):
        Case.objects.filter(pk__in=batch).update(revision=F("revision") + 1)
    for _, case in rows:
        case.group = regrouped.get(case.pk, case.group)
        case.revision += case.pk in ends or case.pk in regrouped
    trail.record(
        "intake.cross_referenced", trail.actor.agency, after={"count": len(ends)}, cases=ends
    )


def _record(trail: Trail, new: Written, changed: Written) -> None:
    """Cases to which the same thing happened share an entry, which is on each one's timeline."""
    _record_alike(trail, "intake.added", {(): [case for _, case in new]})
    edits, resized, arrivals = defaultdict(list), defaultdict(list), defaultdict(list)
    for plan, case in changed:
        told_apart = ("arrived_on", "employed", "cross_references")
        if fields := tuple(name for name in plan.changed_fields if name not in told_apart):
            edits[(("fields", fields),)].append(case)
        if plan.case and plan.resized_after_placement:
            sizes = ("size_was", plan.case.size), ("size", case.size)
            resized[(*sizes, ("affiliate", case.affiliate_id))].append(case)
    for plan, case in (*new, *changed):
        if plan.arrives_at:
            arrivals[("affiliate", case.affiliate_id), ("fiscal_year", case.fiscal_year)].append(
                case
            )
    _record_alike(trail, "intake.changed", edits)
    _record_alike(trail, "intake.resized", resized)
    _record_alike(trail, "intake.arrived", arrivals)
    with_outcomes = [case for plan, case in (*new, *changed) if plan.has_new_outcomes]
    _record_alike(trail, "intake.outcomes", {(): with_outcomes})


def _record_alike(trail: Trail, action: str, alike: Mapping[Any, list[Case]]) -> None:
    for facts, cases in alike.items():
        if cases:
            trail.record(
                action,
                cases[0] if len(cases) == 1 else trail.actor.agency,
                after={**dict(facts), "count": len(cases)},
                cases=[case.pk for case in cases],
            )
