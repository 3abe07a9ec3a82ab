"""Steps that the case services share. Each runs inside a `change`."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from annie.audit.services import Trail
from annie.cases.models import Case
from annie.common.batches import batches
from annie.common.errors import NotFound, Refused, Stale
from annie.common.limits import FISCAL_YEARS, LONGEST_NOTE, MOST_AT_ONCE, PLAUSIBLE_YEARS
from annie.common.queries import get_all_or_not_found
from annie.tenancy.actor import Actor


def reload_case(case: Case, revision: int | None = None) -> Case:
    """Read the case again under the agency's lock. `revision` is the one that the user saw."""
    # The tie is not joined, since it may lead outside the scope of an affiliate's staff.
    row = Case.objects.select_related("affiliate").filter(pk=case.pk).first()
    if row is None:
        raise NotFound
    if row.erased_at:
        raise Stale("This case has been erased, so it cannot be changed.")
    if revision not in (None, row.revision):
        raise Stale("Someone else has just changed this case. Open it again to see how.")
    return row


def cases_in_status(
    case_ids: Collection[int], statuses: Collection[str], refusal: str
) -> list[Case]:
    """Load the cases that have one of these statuses. If none has, raise `refusal`."""
    if not 0 < len(case_ids) <= MOST_AT_ONCE:
        raise Refused(f"Choose from 1 to {MOST_AT_ONCE:,} cases.")
    cases = list(get_all_or_not_found(Case.objects, case_ids).values())
    # An erased case that is placed may still arrive or be cancelled, but none comes back.
    ended = (Case.Status.CANCELLED, Case.Status.CLOSED)
    cases = [case for case in cases if not (case.erased_at and case.status in ended)]
    if not cases:
        raise Stale("An erased case cannot be changed.")
    if chosen := [case for case in cases if case.status in statuses]:
        return chosen
    first = cases[0]
    raise Stale(f"{refusal} The status of case {first} is “{first.get_status_display()}”.")


def update_cases(cases: Collection[Case], **values: Any) -> None:
    for ids in batches(case.pk for case in cases):
        Case.objects.filter(pk__in=ids).update(**values)


def former_years(cases: Collection[Case], year: int | None) -> dict[str, int | None]:
    """The former fiscal year of each case whose year changes, by case id."""
    return {str(case.pk): case.fiscal_year for case in cases if year and case.fiscal_year != year}


def record_for_cases(
    trail: Trail,
    action: str,
    cases: Collection[Case],
    *,
    note: str = "",
    before: Mapping[str, Any] | None = None,
    **after: Any,
) -> None:
    """Put one entry on these cases' timelines. If they are several, its object is the agency."""
    if len(note) > LONGEST_NOTE:
        raise Refused(f"Keep this to {LONGEST_NOTE:,} characters.", field="note")
    trail.record(
        action,
        next(iter(cases)) if len(cases) == 1 else trail.actor.agency,
        before=before,
        after={"count": len(cases), **after},
        note=note.strip(),
        cases=[case.pk for case in cases],
    )


def require_note(note: str, request: str) -> None:
    if not note.strip():
        raise Refused(request, field="note")


def require_listed_reason(actor: Actor, reason: str) -> None:
    """Auditors read a reason, so one that is given must not be free text."""
    if reason and reason not in actor.agency.override_reasons:
        raise Refused(f"“{reason}” is not one of your agency's reasons.", field="reason")


def require_plausible(day: date | None) -> None:
    """Refuse a mistyped year, since a browser's date field reads 26 as the year 0026."""
    if day and not (day.year in FISCAL_YEARS and day.year in PLAUSIBLE_YEARS):
        raise Refused(f"The year {day.year} cannot be right. Give all four digits.", field="day")
