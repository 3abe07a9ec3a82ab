"""Travel and arrival.

The government counts people in the fiscal year in which they arrive. So a case spends its round's
year until it has a travel date, then that date's year, then its arrival's. These dates are facts:
they are never refused for want of room, and the capacity page shows any excess.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils import timezone

from annie.audit.selectors import entries_for_case
from annie.audit.services import change
from annie.cases.conversion import derived_fields, records_of, stored_host_languages
from annie.cases.models import Case
from annie.cases.outcome_kinds import HAS_ANY_ANSWER
from annie.cases.services import common, flights
from annie.cases.services.outcomes import follow_outcomes
from annie.common.batches import batches
from annie.common.errors import Refused, Stale
from annie.tenancy.actor import Actor
from annie.tenancy.affiliate_scope import whole_agency
from annie.tenancy.roles import Permission

_AGE_FIELDS = ("ages", "learner_ages", "spoken_languages", "single_parent")


@dataclass(frozen=True)
class DateChange:
    cases: int
    fiscal_year: int | None
    changed_year: int  # This many of them used another year's capacity until now.


def set_travel_date(
    *, actor: Actor, case_ids: Collection[int], day: date | None, note: str = "", **details: Any
) -> DateChange:
    """None removes the date, and any flight. Cases that are not placed are passed over.

    `details` may give a `flight`, `airport` or `time`. Each case keeps those that are left out.
    """
    with change(actor, Permission.EDIT_CASES) as trail:
        common.require_plausible(day)
        placed = common.cases_in_status(case_ids, [Case.Status.PLACED], "Only placed cases travel.")
        year = actor.agency.fiscal_year(day) if day else None
        values = {"day": day, **details}
        cases = flights.save_travel(trail, [(case, values) for case in placed], note)
        return DateChange(len(cases), year, len(common.former_years(cases, year)))


def record_arrival(
    *, actor: Actor, case_ids: Collection[int], day: date, note: str = ""
) -> DateChange:
    """Cases that are not placed are passed over."""
    with change(actor, Permission.RECORD_PROGRESS) as trail:
        _require_past(day)
        cases = common.cases_in_status(
            case_ids, [Case.Status.PLACED], "Only placed cases can arrive."
        )
        year = actor.agency.fiscal_year(day)
        former = common.former_years(cases, year)
        common.update_cases(cases, status=Case.Status.ARRIVED, arrived_on=day, fiscal_year=year)
        _update_ages_and_status(actor, cases)
        common.record_for_cases(
            trail, "cases.arrived", cases, note=note, before=former, day=day, fiscal_year=year
        )
        return DateChange(len(cases), year, len(former))


def correct_arrival(
    *, actor: Actor, case: Case, day: date | None, note: str, revision: int | None = None
) -> None:
    """Give the true date, or None if the family has not arrived after all."""
    with change(actor, Permission.RECORD_PROGRESS, case) as trail:
        case = common.reload_case(case, revision)
        if case.status not in Case.HAS_ARRIVED:
            raise Stale(f"Case {case} has no arrival to correct.")
        if case.status == Case.Status.CLOSED and actor.is_affiliate_staff:
            raise Refused(f"Case {case} is closed, so ask {actor.agency} to correct it.")
        common.require_note(note, "Say what was wrong.")
        if day:
            _require_past(day)
            if day == case.arrived_on:
                raise Refused("That is the date already recorded.", field="day")
            common.update_cases([case], arrived_on=day, fiscal_year=actor.agency.fiscal_year(day))
        elif case.members.filter(HAS_ANY_ANSWER).exists():
            raise Refused("This case has outcomes. Set them to “Not known” first.")
        else:
            year = _year_before_arrival(case)
            common.update_cases(
                [case], status=Case.Status.PLACED, arrived_on=None, fiscal_year=year
            )
        _update_ages_and_status(actor, [case])
        before = {"day": case.arrived_on, "fiscal_year": case.fiscal_year}
        common.record_for_cases(
            trail, "case.arrival_corrected", [case], note=note, before=before, day=day
        )


def _require_past(day: date) -> None:
    common.require_plausible(day)
    if day > timezone.localdate():
        raise Refused("An arrival cannot be in the future. Set a travel date instead.", field="day")


def _year_before_arrival(case: Case) -> int | None:
    with whole_agency():
        arrival = entries_for_case(case.pk).filter(action="cases.arrived").first()
    if arrival is None:
        return case.fiscal_year
    return arrival.before.get(str(case.pk), arrival.after["fiscal_year"])


def _update_ages_and_status(actor: Actor, cases: Sequence[Case]) -> None:
    """Ages count on the day of arrival, and who needs an outcome follows from them."""
    by_id = {case.pk: case for case in cases}
    hosts = stored_host_languages()
    for ids in batches(by_id):
        # A whole record also holds what an affiliate's staff may not read, such as exclusions.
        with whole_agency():
            records = records_of(Case.objects.filter(pk__in=ids))
        for pk, record in records.items():
            if not record.members:
                continue
            derived = derived_fields(record, by_id[pk].erased_seqs, hosts)
            changed = {n: derived[n] for n in _AGE_FIELDS if derived[n] != getattr(by_id[pk], n)}
            if changed:
                Case.objects.filter(pk=pk).update(**changed)
    follow_outcomes(actor.agency, by_id)
