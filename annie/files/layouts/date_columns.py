"""Columns of dates, each read in one order of day and month."""

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date, timedelta
from functools import partial

from annie.files.layouts.cells import Cells
from annie.files.layouts.conventions import Convention, Evidence, decide
from annie.files.tables.dates import date_readings, is_placeholder
from annie.files.tables.faults import BadValue, quoted

DATES = Convention(
    topic="dates",
    question="The dates do not show whether the day or the month comes first.",
    labels={"mdy": "month/day/year", "dmy": "day/month/year"},
    least_proofs=1,
)
EXPORT_HEADERS = frozenset({"dob", "allocation date", "arrival date", "assurance deadline"})
# How far ahead a two-digit year may lie, in a column that can hold future dates.
LOOK_AHEAD = timedelta(days=3653)
# Many refugees are registered as born on 1 January, so this is a placeholder only in other columns.
_UNIX_EPOCH = date(1970, 1, 1)
_WORKBOOK_DATE = re.compile(r"\d{4}-\d\d-\d\d")

Readings = dict[str, dict[str, date]]  # The keys are a cell's text, and then a date order.


def read_dates(
    cells: Cells,
    *keys: str,
    past: Collection[str] = (),
    needed: bool = False,
    monthly: bool = False,
    undated: Collection[str] = (),
) -> dict[str, list[date | None]]:
    """Parse these columns of dates. In those that lie in the `past`, the year 46 is 1946.

    In a `monthly` column, the order that puts every date on the first of a month is the right one.
    The texts in `undated` count as empty cells.
    """
    today = cells.settings.today
    latest = {key: today if key in past else today + LOOK_AHEAD for key in keys}
    readings = {key: _readings(cells, key, latest[key]) for key in keys}
    blank = {
        key: set() if needed else _placeholders(cells, key, readings[key], past=key in past)
        for key in keys
    }
    for key in keys:
        readings[key] = {
            text: days for text, days in readings[key].items() if text not in blank[key]
        }
        _warn_if_swapped(cells, key, readings[key])
    if monthly:
        readings = {key: _on_firsts(readings[key]) for key in keys}
    evidence = {key: _evidence(cells, key, readings[key]) for key in keys}
    proven: set[str] = set()
    columns = {}
    # Columns that show their own order go first, and lend it to those that do not.
    for key in sorted(keys, key=lambda key: not any(evidence[key].proofs.values())):
        order = _order(cells, key, evidence[key], proven)
        if order and any(evidence[key].proofs.values()):
            proven.add(order)
        parse = partial(_parse, readings[key], {*blank[key], *undated}, order, latest[key])
        columns[key] = cells.values(key, parse, needed=needed)
    return columns


def _readings(cells: Cells, key: str, latest: date) -> Readings:
    readings: Readings = {}
    for text in cells.distinct(key):
        with suppress(BadValue):  # It is reported for each row when the column is parsed.
            readings[text] = {str(order): day for order, day in date_readings(text, latest).items()}
    return readings


def _placeholders(cells: Cells, key: str, readings: Readings, *, past: bool) -> set[str]:
    """The texts that stand for no date, with a warning for each row that has one."""
    found = set()
    for text in cells.distinct(key):
        day = next(iter(readings.get(text, {}).values()), None)
        is_usual = day and 1904 < day.year < 2099
        if (day == _UNIX_EPOCH and not past) or (not is_usual and is_placeholder(text)):
            found.add(text)
    if found:
        message = "This date is a placeholder, and counts as missing."
        for index, text in enumerate(cells.texts(key)):
            if text in found:
                cells.warn(index, key, message, "Write the real date, if it is known.")
    return found


def _warn_if_swapped(cells: Cells, key: str, readings: Readings) -> None:
    """Excel that expects the other order leaves 24/03 as text, and takes 02/12 for 12 February."""
    if not cells.table.sheet:
        return
    left = [text for text, days in readings.items() if len(days) == 1]
    taken = {text: days["mdy"] for text, days in readings.items() if _WORKBOOK_DATE.fullmatch(text)}
    changed = [text for text, day in taken.items() if day.day != day.month]
    if left and changed and all(day.day <= 12 for day in taken.values()):
        day = taken[changed[0]]
        message = (
            "Excel has probably swapped day and month in the cells that it took for dates: none "
            f"has a day over 12, and dates such as {quoted(left[0])} were left as text. "
            "They were read as they stand, "
            f"but this one may be {date(day.year, day.day, day.month)}."
        )
        remedy = "Check them against the original, or import the original CSV file without Excel."
        cells.warn(cells.distinct(key)[changed[0]], key, message, remedy)


def _on_firsts(readings: Readings) -> Readings:
    for order in DATES.labels:
        if all(order in days and days[order].day == 1 for days in readings.values()):
            return {
                text: {each: day for each, day in days.items() if day.day == 1}
                for text, days in readings.items()
            }
    return readings


def _evidence(cells: Cells, key: str, readings: Readings) -> Evidence:
    evidence = Evidence({order: [] for order in DATES.labels}, [])
    first_rows = cells.distinct(key)
    for text, days in readings.items():
        if len(days) == 1:
            evidence.proofs[next(iter(days))].append((first_rows[text], text))
        elif days["mdy"] != days["dmy"]:
            evidence.undecided.append((first_rows[text], text))
    return evidence


def _order(cells: Cells, key: str, evidence: Evidence, proven: set[str]) -> str | None:
    settings = cells.settings
    undecided = evidence.undecided
    # Semicolons and dotted dates come from places where the day is written first.
    looks_american = cells.table.delimiter != ";" and all("/" in text for _, text in undecided)
    assume = (
        settings.trust_export_headers
        and bool(undecided)
        and not proven
        and not any(evidence.proofs.values())
        and looks_american
        and cells.header(key).lower() in EXPORT_HEADERS
    )
    assumed = "mdy" if assume else None
    order = decide(
        cells, DATES, key, evidence, others=proven, habit=settings.date_order, assumed=assumed
    )
    told = {DATES.topic, f"{DATES.topic}:{key}"} & settings.answers.keys()
    if assume and not told and not settings.date_order:
        message = f"{DATES.question} They were read as month/day/year, as in the agency export."
        cells.warn(undecided[0][0], key, message, "If the day comes first, choose the order dmy.")
    return order


def _parse(
    readings: Readings, blank: set[str], order: str | None, latest: date, text: str
) -> date | None:
    if text in blank:
        return None
    if text not in readings:
        date_readings(text, latest)  # This raises `BadValue` with the reason.
    days = readings[text]
    if order is None:  # Either the order does not matter, or the user is being asked.
        return next(iter(days.values())) if len(set(days.values())) == 1 else None
    if order not in days:
        message = f"The column is read as {DATES.labels[order]}, and this date does not fit."
        raise BadValue(message, "Write every date of the column the same way.")
    return days[order]
