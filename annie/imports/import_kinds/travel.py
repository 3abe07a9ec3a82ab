from collections.abc import Iterator
from functools import partial
from typing import Any

from annie.cases.early_dates import Dates, early_date_warning
from annie.cases.lookup import find_cases
from annie.cases.models import Case
from annie.cases.services.flights import checked_travel, record_travel
from annie.cases.services.intake import Verdict
from annie.cases.travel_wording import travel_in_words
from annie.common.errors import Refused
from annie.common.queries import get_all_or_not_found
from annie.files.layouts import Reading
from annie.files.layouts.travel import TRAVEL, TravelRecord
from annie.files.tables import Fault
from annie.imports.import_kinds.lookup import unknown_case
from annie.imports.kinds import Assessment, Item, import_kind
from annie.records.travel import FLIGHT_DETAILS, Travel
from annie.tenancy.actor import Actor


@import_kind(TRAVEL, nouns="case", order=45, then=("See the calendar", "referrals:calendar"))
def assess(actor: Actor, reading: Reading[TravelRecord]) -> Assessment:
    found = find_cases({record.case for record in reading.records})
    cases = get_all_or_not_found(Case.objects, {each.id for each in found.values()})
    items, errors, notes, changes = [], [], [], {}
    for entry in reading.entries:
        record, row, label = entry.record, entry.rows[0], f"Case {entry.record.case}"
        if record.case not in found:
            errors.append(unknown_case(record.case, row))
            items.append(Item(Verdict.WRONG, row, label))
            continue
        case, values = cases[found[record.case].id], _values(record)
        if case.travel.changed(**values) == case.travel:
            items.append(Item(Verdict.UNCHANGED, row, label))
            continue
        if case.status in Case.HAS_ARRIVED:
            notes.append(Fault(row=row, message=f"{label} has arrived, so its travel is kept."))
            items.append(Item(Verdict.UNCHANGED, row, label))
            continue
        try:
            travel = _travel_of(case, values)
        except Refused as refusal:
            remedy = "Correct the row, or delete it."
            errors.append(Fault(row=row, message=f"{label}: {refusal.message}", remedy=remedy))
            items.append(Item(Verdict.WRONG, row, label))
            continue
        changes[case.pk] = values
        now = "Cancelled" if record.cancelled else travel_in_words(travel)
        if case.travel_on:
            items.append(
                Item(Verdict.CHANGED, row, label, [f"{travel_in_words(case.travel)} → {now}"])
            )
        else:
            items.append(Item(Verdict.NEW, row, label, [now]))
        cautions = _cautions(actor, case, travel, values)
        notes += (Fault(row=row, message=f"{label}: {caution}") for caution in cautions)
    save = partial(record_travel, actor=actor, travel=changes)
    return Assessment(items=items, errors=errors, notes=notes, save=save)


def _values(record: TravelRecord) -> dict[str, Any]:
    """An empty cell undoes nothing."""
    if record.cancelled:
        return {"day": None}
    names = ("day", *FLIGHT_DETAILS)
    return {name: value for name in names if (value := getattr(record.travel, name))}


def _travel_of(case: Case, values: dict[str, Any]) -> Travel:
    if case.status != Case.Status.PLACED:
        raise Refused(f"Only placed cases travel, and its status is “{case.get_status_display()}”.")
    if not (case.travel_on or values.get("day")):
        raise Refused("A flight needs a travel date.")
    return checked_travel(case, values)


def _cautions(actor: Actor, case: Case, travel: Travel, values: dict[str, Any]) -> Iterator[str]:
    if travel.day is None:
        return
    year = actor.agency.fiscal_year(travel.day)
    before = Dates(case.allocated_on, case.travel_on, None, case.fiscal_year)
    if early := early_date_warning(before, Dates(case.allocated_on, travel.day, None, year)):
        yield early
    elif year != case.fiscal_year:
        yield f"This date moves it into the capacity of fiscal year {year}."
    kept = [name for name in FLIGHT_DETAILS if getattr(travel, name) and name not in values]
    rebooked = travel.day != case.travel_on or case.flight not in ("", travel.flight)
    if kept and rebooked:
        yield f"The file gives no {' or '.join(kept)}, so it keeps what it had. Check that."
