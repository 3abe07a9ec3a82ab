from collections import defaultdict
from dataclasses import replace
from typing import Any

from django.db import transaction

from annie.cases.conversion import records_of
from annie.cases.lookup import find_cases
from annie.cases.models import Case, Member
from annie.cases.needs import rules_of
from annie.cases.outcome_kinds import all_outcomes
from annie.cases.services.intake import Verdict
from annie.cases.services.outcomes import record_outcomes
from annie.common.batches import batches
from annie.common.formatting import counted
from annie.files.layouts import OUTCOMES, OutcomeRecord, Reading
from annie.files.layouts.arrivals.outcome_columns import outcome_column
from annie.files.tables import Fault
from annie.imports.field_labels import format_change
from annie.imports.import_kinds.lookup import unknown_case
from annie.imports.kinds import Assessment, Item, import_kind
from annie.records.cases import CaseRecord, MemberRecord
from annie.records.outcomes import Outcome, answers_of
from annie.records.rules import is_of_working_age, reference_day
from annie.tenancy.actor import Actor

_READ = ("pk", "seq", "employed", "other_outcomes", "case", "case__status")


@import_kind(OUTCOMES, nouns="outcome", order=50, then=("See the cases", "cases:list"))
def assess(actor: Actor, reading: Reading[OutcomeRecord]) -> Assessment:
    found = find_cases({record.case for record in reading.records})
    kinds = {each.key: each for each in all_outcomes()}
    members: dict[tuple[int, int | None], Any] = {
        (member.case, member.seq): member
        for ids in batches(each.id for each in found.values())
        for member in Member.objects.filter(case__in=ids).values_list(*_READ, named=True)
    }
    items, errors, notes = [], [], []
    answers: dict[str, dict[int, str]] = defaultdict(dict)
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
        given = answers_of(record)
        if member is None or (given and member.case__status not in Case.HAS_ARRIVED):
            column = outcome_column(kinds[min(given)]).title if member else ""
            errors.append(_fault(record, row, record.case in found, column))
            items.append(Item(Verdict.WRONG, row, label))
            continue
        stored, details, verdict = answers_of(member), [], Verdict.UNCHANGED
        for key, answer in given.items():  # An empty cell undoes nothing.
            if answer == stored.get(key):
                continue
            answers[key][member.pk] = answer
            kind, now = kinds[key], kinds[key].answers[answer].lower()
            if key in stored:
                verdict, was = Verdict.CHANGED, kind.answers[stored[key]].lower()
                details.append(format_change("outcome" if kind.is_first else kind.name, was, now))
                notes.append(_overwriting(kind, row, f"{label}: “{was}”", now))
            else:
                verdict = Verdict.CHANGED if verdict == Verdict.CHANGED else Verdict.NEW
                details.append(now.capitalize() if kind.is_first else f"{kind}: {now}")
        items.append(Item(verdict, row, label, details))

    def save() -> None:
        with transaction.atomic():
            for key, by_member in answers.items():
                record_outcomes(actor=actor, outcomes=by_member, kind=key)

    return Assessment(items=items, errors=errors, notes=notes, save=save)


def _overwriting(kind: Outcome, row: int, recorded: str, now: str) -> Fault:
    message = f"{recorded} is already recorded, and becomes “{now}”."
    remedy = "To keep what is recorded, leave the cell empty."
    return Fault(row=row, column=outcome_column(kind).title, message=message, remedy=remedy)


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


def _fault(record: OutcomeRecord, row: int, case_exists: bool, column: str) -> Fault:
    """`column` is that of an answer, if the member exists."""
    if not case_exists:
        return unknown_case(record.case, row)
    if column:
        message = f"Case {record.case} has not arrived, so it has no outcome yet."
        return Fault(row=row, column=column, message=message, remedy="Record its arrival first.")
    message = f"Case {record.case} has no such member."
    remedy = "Use the member's number as the case's page shows it."
    return Fault(row=row, column="Seq", value=str(record.seq), message=message, remedy=remedy)
