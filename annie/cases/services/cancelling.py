"""Cancelling cases before they arrive, and bringing them back."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date

from annie.audit.services import change
from annie.cases.eligibility import EligibilityChecker, Kind
from annie.cases.models import NO_FLIGHT, Case
from annie.cases.open_rounds import open_rounds
from annie.cases.selectors import year_to_spend
from annie.cases.services import common
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

CANCELLABLE = (Case.Status.RECEIVED, Case.Status.PLACED)
# Why a rebooked case waits for a round again. Audit entries store the key.
WHY_WAITING = {
    "unplaced": "there was no earlier placement",
    "asked": "a new place was asked for",
    Kind.CLOSED: "the former affiliate takes no cases now",
    Kind.EXCLUDED: "the former affiliate is now excluded",
    Kind.TIE: "of a tie to another affiliate",
    Kind.CROSS_REFERENCE: "a cross-referenced case is at another affiliate",
    Kind.CAPACITY: "the former affiliate has no room left",
}


@dataclass(frozen=True)
class Rebooked:
    returned: list[Case]
    waiting: dict[str, list[Case]]  # The keys are those of WHY_WAITING.


def cancel_cases(*, actor: Actor, case_ids: Collection[int], note: str) -> int:
    """Frees their capacity and takes them out of their rounds. Arrived cases are passed over."""
    with change(actor, Permission.EDIT_CASES) as trail:
        cases = common.cases_in_status(
            case_ids, CANCELLABLE, "Cases are cancelled once, before arrival."
        )
        common.require_note(note, "Say why they are cancelled.")
        waiting = [case.pk for case in cases if case.status == Case.Status.RECEIVED]
        open_rounds().withdraw(trail, set(waiting))
        common.update_cases(cases, status=Case.Status.CANCELLED, travel_on=None, **NO_FLIGHT)
        freed: Counter[int] = Counter()
        for case in cases:
            if case.status == Case.Status.PLACED and case.affiliate_id:
                freed[case.affiliate_id] += case.size
        common.record_for_cases(trail, "cases.cancelled", cases, note=note, people_freed=freed)
        return len(cases)


def rebook_cases(
    *,
    actor: Actor,
    case_ids: Collection[int],
    day: date | None = None,
    to_former: bool = True,
    note: str = "",
) -> Rebooked:
    """Each case returns to its former affiliate, to travel on `day`, if it still fits there.

    Otherwise it waits for a round. Urgent and longest-waiting cases get the room first, and
    cross-referenced cases return together or not at all. Supports are not asked again: the
    placement was approved with them in view.
    """
    with change(actor, Permission.EDIT_CASES) as trail:
        common.require_plausible(day)
        cases = common.cases_in_status(
            case_ids, [Case.Status.CANCELLED], "Only cancelled cases rebook."
        )
        checkers: dict[int, EligibilityChecker] = {}
        returning: dict[tuple[int, int], list[Case]] = defaultdict(list)
        waiting: dict[str, list[Case]] = defaultdict(list)
        for together in _groups_by_priority(cases):
            place = together[0].affiliate_id
            if place is None or not to_former:
                waiting["asked" if place else "unplaced"] += together
                continue
            year = actor.agency.fiscal_year(day) if day else max(map(year_to_spend, together))
            if year not in checkers:
                checkers[year] = EligibilityChecker(cases, year)
            kinds = [each.kind for each in checkers[year].check(place, together).obstacles]
            if why := next((kind for kind in kinds if kind in WHY_WAITING), None):
                waiting[why] += together
            else:
                checkers[year].reserve(place, together)
                returning[place, year] += together

        for (place, year), back in returning.items():
            common.update_cases(back, status=Case.Status.PLACED, fiscal_year=year, travel_on=day)
            after = {"affiliate": place, "fiscal_year": year, "day": day}
            common.record_for_cases(trail, "cases.rebooked", back, note=note, before=None, **after)
        for reason, left in waiting.items():
            common.update_cases(left, status=Case.Status.RECEIVED, affiliate=None, fiscal_year=None)
            common.record_for_cases(trail, "cases.waiting_again", left, note=note, why=reason)
        return Rebooked([case for back in returning.values() for case in back], dict(waiting))


def _groups_by_priority(cases: Sequence[Case]) -> list[list[Case]]:
    units: dict[tuple[int, int | None], list[Case]] = defaultdict(list)
    for case in sorted(cases, key=lambda c: (not c.urgent, c.allocated_on or date.max, c.pk)):
        units[case.group or case.pk, case.affiliate_id].append(case)
    return list(units.values())
