from dataclasses import replace
from functools import partial

from annie.cases.conversion import records_of
from annie.cases.lookup import find_cases
from annie.cases.models import Case, Member
from annie.cases.needs import rules_of
from annie.cases.services.intake import Verdict
from annie.cases.services.outcomes import record_outcomes
from annie.common.batches import batches
from annie.common.formatting import counted
from annie.files.layouts import OUTCOMES, OutcomeRecord, Reading
from annie.files.tables import Fault
from annie.imports.field_labels import format_change, format_value
from annie.imports.import_kinds.lookup import unknown_case
from annie.imports.kinds import Assessment, Item, import_kind
from annie.records.cases import CaseRecord, MemberRecord
from annie.records.rules import is_of_working_age, reference_day
from annie.tenancy.actor import Actor


@import_kind(OUTCOMES, nouns="outcome", order=50, then=("See the cases", "cases:list"))
def assess(actor: Actor, reading: Reading[OutcomeRecord]) -> Assessment:
    found = find_cases({record.case for record in reading.records})
    members: dict[tuple[int, int | None], tuple[int, bool | None, bool]] = {
        (case_id, seq): (pk, employed, status in Case.HAS_ARRIVED)
        for ids in batches(each.id for each in found.values())
        for case_id, seq, pk, employed, status in Member.objects.filter(case__in=ids).values_list(
            "case", "seq", "pk", "employed", "case__status"
        )
    }
    items, errors, notes, outcomes = [], [], [], {}
    unnumbered = {found[r.case].id for r in reading.records if r.seq is None and r.case in found}
    cases = {
        pk: case
        for ids in batches(unnumbered)
        for pk, case in records_of(Case.objects.filter(pk__in=ids)).items()
    }
    for entry in reading.entries:
        record, row = entry.record, entry.rows[0]
        if record.seq is None and record.case in found:
            meant = _who_may_be_meant(record, cases[found[record.case].id], actor)
            if len(meant) != 1:
                errors.append(_unclear(record, row, len(meant)))
                items.append(Item(Verdict.WRONG, row, f"Case {record.case}"))
                continue
            record = replace(record, seq=meant[0].seq)
        label = f"Case {record.case}" + f", member {record.seq}" * (record.seq is not None)
        member = members.get((found[record.case].id, record.seq)) if record.case in found else None
        if member is None or (record.employed is not None and not member[2]):
            errors.append(_fault(record, row, record.case in found, member is not None))
            items.append(Item(Verdict.WRONG, row, label))
            continue
        member_id, stored, _ = member
        was, now = format_value("employed", stored), format_value("employed", record.employed)
        if record.employed in (None, stored):  # An empty cell undoes nothing.
            items.append(Item(Verdict.UNCHANGED, row, label))
            continue
        outcomes[member_id] = record.employed
        if stored is None:
            items.append(Item(Verdict.NEW, row, label, [now.capitalize()]))
        else:
            items.append(Item(Verdict.CHANGED, row, label, [format_change("outcome", was, now)]))
            message = f"{label}: “{was}” is already recorded, and becomes “{now}”."
            remedy = "To keep what is recorded, leave the cell empty."
            notes.append(Fault(row=row, column="Employed", message=message, remedy=remedy))
    save = partial(record_outcomes, actor=actor, outcomes=outcomes)
    return Assessment(items=items, errors=errors, notes=notes, save=save)


def _who_may_be_meant(record: OutcomeRecord, case: CaseRecord, actor: Actor) -> list[MemberRecord]:
    if record.birth_date:
        return [each for each in case.members if each.birth_date == record.birth_date]
    day, rules = reference_day(case), rules_of(actor.agency)
    return [each for each in case.members if is_of_working_age(each, day, rules) is not False]


def _unclear(record: OutcomeRecord, row: int, count: int) -> Fault:
    who = "with this birth date" if record.birth_date else "who may be of working age"
    message = f"Case {record.case} has {counted(count, 'member')} {who}."
    remedy = "Add a column Seq, with each member's number as the case's page shows it."
    return Fault(row=row, message=message, remedy=remedy)


def _fault(record: OutcomeRecord, row: int, case_exists: bool, member_exists: bool) -> Fault:
    if not case_exists:
        return unknown_case(record.case, row)
    if member_exists:
        message = f"Case {record.case} has not arrived, so it has no outcome yet."
        return Fault(
            row=row, column="Employed", message=message, remedy="Record its arrival first."
        )
    message = f"Case {record.case} has no such member."
    remedy = "Use the member's number as the case's page shows it."
    return Fault(row=row, column="Seq", value=str(record.seq), message=message, remedy=remedy)
