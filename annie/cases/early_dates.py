"""Travel and arrival dates that come before the allocation.

Such a date is usually a mistyped year, which moves the case into a past year's capacity. It can be
true, so nothing refuses it: pages ask first, and imports and the API warn.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import date
from typing import NamedTuple

from django.utils.formats import date_format

from annie.cases.labels import listed
from annie.cases.models import Case
from annie.common.batches import batches


class Dates(NamedTuple):
    allocated_on: date | None = None
    travel_on: date | None = None
    arrived_on: date | None = None
    fiscal_year: int | None = None


def early_date_warning(before: Dates, after: Dates) -> str:
    """Say which date a change puts before the allocation, and the effect on capacity, if any."""
    if not (allocated := after.allocated_on):
        return ""
    for what, was, day in (
        ("arrival", before.arrived_on, after.arrived_on),
        ("travel", before.travel_on, after.travel_on),
    ):
        if day and day < allocated and (was, before.allocated_on) != (day, allocated):
            return (
                f"The {what} date, {date_format(day)}, is before the allocation on "
                f"{date_format(allocated)}. {_effect(before.fiscal_year, after.fiscal_year)}"
            )
    return ""


def _effect(before: int | None, after: int | None) -> str:
    if before == after:
        return f"The case stays in the capacity of fiscal year {after}."
    if before is None:
        return f"That puts the case in the capacity of fiscal year {after}."
    return f"That moves the case from the capacity of fiscal year {before} to that of {after}."


@contextmanager
def noting_early_dates(case_ids: Collection[int]) -> Iterator[list[str]]:
    """Yields a list which, once the block has changed these cases, holds the warnings on them."""
    warnings: list[str] = []
    before = {pk: dates for pk, _, dates in _dates_of(case_ids)}
    yield warnings
    # A flight's cases often share their dates, and then share one warning.
    numbers = defaultdict(list)
    for pk, number, dates in _dates_of(case_ids):
        if warning := early_date_warning(before[pk], dates):
            numbers[warning].append(number)
    for warning, alike in numbers.items():
        who = f"Case {alike[0]}" if len(alike) == 1 else f"Each of cases {listed(alike)}"
        warnings.append(f"{who}: {warning}")


def _dates_of(case_ids: Collection[int]) -> Iterator[tuple[int, str, Dates]]:
    for ids in batches(case_ids):
        cases = Case.objects.filter(pk__in=ids).order_by("pk")
        for pk, number, *dates in cases.values_list("pk", "number", *Dates._fields):
            yield pk, number, Dates(*dates)
