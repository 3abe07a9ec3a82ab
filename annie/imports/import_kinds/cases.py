from collections.abc import Mapping
from functools import cache, partial

from annie.cases.outcome_kinds import all_outcomes
from annie.cases.services.intake import (
    CasePlan,
    Change,
    Remark,
    Verdict,
    plan_cases,
    prepare_saving,
)
from annie.common.formatting import counted
from annie.files.layouts import ARRIVALS, HISTORY, Reading, Sourced
from annie.files.tables import Fault
from annie.imports.field_labels import field_name, format_change, format_own_change, format_value
from annie.imports.kinds import Assessment, Item, import_kind
from annie.records.cases import CaseRecord
from annie.records.names import display_name
from annie.records.outcomes import ANSWERS
from annie.records.own_fields import OwnField
from annie.records.rules import principal
from annie.tenancy.actor import Actor
from annie.ui.bidi import isolated_text

_COLUMN_KEYS = {
    "number": "case",
    "members": "seq",
    "languages": "language",
    "conditions": "condition",
}
_TITLES = {column.key: column.title for column in ARRIVALS.fixed_columns}
_SPENDS = "A case that has arrived spends the capacity of the fiscal year in which it came."


@import_kind(ARRIVALS, nouns="case", order=30, then=("See the cases", "cases:list"))
@import_kind(
    HISTORY, nouns="case", order=40, then=("See the scorers", "scoring:list"), caution=_SPENDS
)
def assess(actor: Actor, reading: Reading[CaseRecord]) -> Assessment:
    plan = plan_cases(
        actor=actor, records=reading.records, columns=reading.columns, own_fields=reading.own_fields
    )
    own = {field.name: field for field in reading.own_fields or ()}
    outcomes = {each.key: each.name for each in all_outcomes() if not each.is_first}
    pairs = list(zip(reading.entries, plan.cases, strict=True))
    prepared = cache(partial(prepare_saving, actor=actor, plan=plan))
    return Assessment(
        items=[
            Item(each.verdict, entry.rows[0], f"Case {each.number}", _details(each, own, outcomes))
            for entry, each in pairs
        ],
        errors=[_fault(entry, error, outcomes) for entry, each in pairs for error in each.errors],
        notes=[_fault(entry, note, outcomes) for entry, each in pairs for note in each.notes],
        prepare=prepared,
        save=lambda: prepared()(),
        is_current=plan.is_current,
    )


def _details(plan: CasePlan, own: Mapping[str, OwnField], outcomes: Mapping[str, str]) -> list[str]:
    if plan.verdict != Verdict.NEW:
        return [_described(change, own, outcomes) for change in plan.changes]
    record = plan.record
    facts = [counted(len(record.members), "person,people")]
    if (applicant := principal(record)) and (name := display_name(applicant)):
        facts.insert(0, isolated_text(name))
    if record.arrived_on:
        facts.append(f"arrived at {record.affiliate} on {format_value('', record.arrived_on)}")
    elif not record.free:
        facts.append(f"tied to {record.affiliate or 'an affiliate that is not named'}")
    if nationality := record.members[0].nationality:
        facts.append(f"from {format_value('nationality', nationality)}")
    if record.allocated_on:
        facts.append(f"allocated on {format_value('', record.allocated_on)}")
    return [", ".join(facts)]


def _described(change: Change, own: Mapping[str, OwnField], outcomes: Mapping[str, str]) -> str:
    """`outcomes` has the names of the agency's own kinds of outcome, by key."""
    if change.field in outcomes:
        return f"Member {change.seq}, {outcomes[change.field]}: {ANSWERS[change.after].lower()}"
    if change.field in own:
        return format_own_change(own[change.field], change.before, change.after, change.seq)
    if change.field == "members":
        return f"Member {change.seq} {'joins' if change.after else 'leaves'} the case"
    name = field_name(change.field)
    return format_change(
        name if change.seq is None else f"member {change.seq}, {name}",
        format_value(change.field, change.before),
        format_value(change.field, change.after),
    )


def _fault(entry: Sourced[CaseRecord], remark: Remark, outcomes: dict[str, str]) -> Fault:
    return Fault(
        row=entry.rows[0],
        column=(_TITLES | outcomes).get(_COLUMN_KEYS.get(remark.field, remark.field), ""),
        message=f"Case {entry.record.number}: {remark.message}",
        remedy=remark.remedy,
    )
