"""Monthly economic series, read only as far as they were published on a given day."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from datetime import date

# Series name → any day of a month → that month's value.
Macro = Mapping[str, Mapping[date, float]]

# A month's figure comes out during the next month, so only the one before that is surely known.
LAG_MONTHS = 2
WINDOW_MONTHS = 3
# An older figure says nothing about today.
STALE_MONTHS = 12


def month_number(day: date) -> int:
    return day.year * 12 + day.month - 1


def known_on(series: Mapping[date, float], days: Iterable[date | None]) -> list[float]:
    """For each day, the mean of the latest quarter published by then; NaN when there is none."""
    by_month = {month_number(day): value for day, value in series.items() if math.isfinite(value)}
    months = sorted(by_month)

    def latest_quarter(day: date | None) -> float:
        if day is None:
            return math.nan
        last = month_number(day) - LAG_MONTHS
        end = bisect_right(months, last)
        if end == 0 or last - months[end - 1] > STALE_MONTHS:
            return math.nan
        start = bisect_right(months, months[end - 1] - WINDOW_MONTHS)
        return sum(by_month[month] for month in months[start:end]) / (end - start)

    return [latest_quarter(day) for day in days]


def since(macro: Macro, first_day: date) -> dict[str, dict[date, float]]:
    """The part of each series that matters from this day on."""
    first = month_number(first_day) - LAG_MONTHS - WINDOW_MONTHS - STALE_MONTHS
    return {
        name: {
            day: float(value)
            for day, value in sorted(series.items())
            if month_number(day) >= first and math.isfinite(value)
        }
        for name, series in macro.items()
    }
