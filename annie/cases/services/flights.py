"""Saving travel dates and flights, and telling those who wait for the family."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

from django.utils import timezone

from annie.accounts.selectors import affiliate_staff, members_who_can
from annie.accounts.services.notifications import notify
from annie.audit.services import Trail, change
from annie.cases.models import Case
from annie.cases.services import common
from annie.cases.travel_wording import kind_of_change
from annie.common.errors import Refused, Stale
from annie.common.queries import get_all_or_not_found
from annie.records.travel import LONGEST, Travel
from annie.tenancy.actor import Actor
from annie.tenancy.affiliate_scope import whole_agency
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission

Values = Mapping[str, Any]  # The keys are fields of `Travel`. One that is left out is kept.


class TravelChange(NamedTuple):
    case: Case  # It still holds the former travel.
    travel: Travel


def record_travel(*, actor: Actor, travel: Mapping[int, Values], note: str = "") -> int:
    """Give each placed case, by id, travel of its own. Returns how many of them changed."""
    with change(actor, Permission.RECORD_TRAVEL) as trail:
        cases = get_all_or_not_found(Case.objects, travel).values()
        for case in cases:
            if case.status != Case.Status.PLACED:
                status = case.get_status_display()
                raise Stale(f"Only placed cases travel. The status of case {case} is “{status}”.")
        return len(save_travel(trail, [(case, travel[case.pk]) for case in cases], note))


def save_travel(trail: Trail, wanted: Sequence[tuple[Case, Values]], note: str) -> list[Case]:
    """Save within a caller's change. Returns the cases that changed, as they were before."""
    checked = (TravelChange(case, checked_travel(case, values)) for case, values in wanted)
    changes = [each for each in checked if each.travel != each.case.travel]
    if not changes:
        trail.nothing_changed()
        return []
    _write(trail, changes)
    _record(trail, changes, note)
    _notify(trail, {each.case.affiliate_id or 0 for each in changes if not each.case.erased_at})
    return [each.case for each in changes]


def checked_travel(case: Case, values: Values) -> Travel:
    travel = case.travel.changed(**values)
    common.require_plausible(values.get("day"))
    if travel.has_flight and travel.day is None:
        raise Refused(
            "A flight needs a travel date. To cancel it, empty the flight, airport and time too.",
            field="day",
        )
    if travel.has_flight and case.erased_at:
        raise Refused(f"Case {case} has been erased, so it can have no flight.")
    for name, longest in LONGEST.items():
        if len(getattr(travel, name)) > longest:
            raise Refused(f"Keep the {name} to {longest} characters.", field=name)
    return travel


def _write(trail: Trail, changes: Sequence[TravelChange]) -> None:
    # Cases on one flight mostly share their former travel too, and so share one statement.
    alike: dict[tuple[Travel, Travel], list[Case]] = defaultdict(list)
    for case, travel in changes:
        alike[case.travel, travel].append(case)
    now = timezone.now()
    for (before, after), cases in alike.items():
        year = {"fiscal_year": trail.actor.agency.fiscal_year(after.day)} if after.day else {}
        common.update_cases(
            cases,
            travel_on=after.day,
            flight=after.flight,
            airport=after.airport,
            travel_time=after.time,
            former_travel=before.to_json(),
            travel_changed_at=now,
            **year,
        )


def _record(trail: Trail, changes: Sequence[TravelChange], note: str) -> None:
    """Auditors read entries, so these say that a flight changed and never what it is."""
    by_day: dict[date | None, list[Case]] = defaultdict(list)
    by_kind: dict[tuple[str, bool], list[Case]] = defaultdict(list)
    for case, travel in changes:
        redated = travel.day != case.travel_on
        if redated:
            by_day[travel.day].append(case)
        if travel.details != case.travel.details:
            kind = kind_of_change(case.travel, travel) if case.travel.has_flight else "booked"
            by_kind[kind if travel.has_flight else "cancelled", redated].append(case)
    for day, cases in by_day.items():
        year = trail.actor.agency.fiscal_year(day) if day else None
        former = common.former_years(cases, year)
        common.record_for_cases(
            trail, "cases.travel_set", cases, note=note, before=former, day=day, fiscal_year=year
        )
    for (kind, redated), cases in by_kind.items():
        once = "" if redated else note
        common.record_for_cases(trail, "cases.flight_set", cases, note=once, change=kind)


def _notify(trail: Trail, affiliate_ids: Collection[int]) -> None:
    # A notification can go by email, so it names no family, day or flight.
    with whole_agency():
        users = [*affiliate_staff(affiliate_ids)]
        if trail.actor.is_affiliate_staff:
            users += members_who_can(Permission.EDIT_CASES)
        path = agency_url("referrals:travel_changes")
        notify(trail, users, "A change to travel waits for you.", path)
