"""Dates as people and spreadsheets write them."""

import re
import unicodedata
from datetime import date, timedelta
from typing import Literal

from annie.files.tables.faults import BadValue
from annie.files.tables.month_names import with_month_number
from annie.files.tables.text import ascii_digits

DateOrder = Literal["mdy", "dmy"]

_EXCEL_EPOCH = date(1899, 12, 30)
# Day counts run from 1906 to 2099, so that a bare year is never taken for one.
_SERIALS = range(2200, 73051)
_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    name[:length]: number
    for number, name in enumerate(_MONTHS.split(), start=1)
    for length in (3, 4, len(name))
}
_TIME = re.compile(r"[t\s,]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)?\s*([ap]\.?m\.?)?\s*(z|utc|[+-][\d:]+)?$")
_FILLER = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b|\bof\b")
_SERIAL = re.compile(r"(\d{4,5})([.,]\d+)?")
_PACKED = re.compile(r"(\d{4})(\d\d)(\d\d)(\.0+)?")
_PART = re.compile(r"[0-9]{1,9}|[^\W\d_]+|[^\s/.,'-]")
_LONGEST_DATE = 100
_EAST_ASIAN_UNITS = str.maketrans("年月日년월일", "      ")
# Databases and spreadsheets write their first or last day, or zeros, where a date is unknown.
_PLACEHOLDER_YEARS = frozenset({"0000", "0001", "1753", "1899", "1900", "2999", "9999"})
_PLACEHOLDER_DAYS = ([1, 1, 1901], [1, 1, 1904], [12, 31, 2099])
_ZERO = re.compile(r"[0\s/.:-]*0|0?1/0?0/00|0?0[/.]0?1[/.]00")


def is_placeholder(cell: str) -> bool:
    """Whether the cell stands for no date at all, as 1/1/1900 and 0000-00-00 do."""
    text = _bare(cell)
    if _ZERO.fullmatch(text):
        return True
    parts = _parts(text)
    numbers = [int(p) if p.isdecimal() else _MONTH_NUMBERS.get(p, 0) for p in parts]
    if len(parts) == 1:
        return text in _PLACEHOLDER_YEARS - {"0001", "1753", "2999"}
    return len(parts) == 3 and (
        not _PLACEHOLDER_YEARS.isdisjoint(parts) or sorted(numbers) in _PLACEHOLDER_DAYS
    )


def date_readings(cell: str, latest: date) -> dict[DateOrder, date]:
    """The date in each order in which the cell makes sense. Raises `BadValue` if in neither.

    A two-digit year is the last such year that puts the date on or before `latest`.
    """
    text = _bare(cell)
    if (serial := _SERIAL.fullmatch(text)) and int(serial[1]) in _SERIALS:
        day = _EXCEL_EPOCH + timedelta(days=int(serial[1]))
        return {"mdy": day, "dmy": day}
    readings = {
        order: found
        for order, (year, month, day_of_month) in _arrangements(_parts(text)).items()
        if (found := _date(year, month, day_of_month, latest))
    }
    if not readings and (named := with_month_number(text)) and (found := _date(*named, latest)):
        return {"mdy": found, "dmy": found}
    if not readings:
        raise BadValue("This is not a date.", "Write year, month and day, such as 2017-01-31.")
    return readings


def _bare(cell: str) -> str:
    """The cell without a time or an English weekday. Long text is no date, and is not searched."""
    if len(cell) > _LONGEST_DATE:
        return ""
    if not cell.isascii():
        cell = ascii_digits(unicodedata.normalize("NFKC", cell)).translate(_EAST_ASIAN_UNITS)
    return _FILLER.sub(" ", _TIME.sub("", cell.lower())).strip()


def _parts(text: str) -> list[str]:
    packed = _PACKED.fullmatch(text)
    return list(packed.groups()[:3]) if packed else _PART.findall(text)


def _arrangements(parts: list[str]) -> dict[DateOrder, tuple[str, str, str]]:
    """Year, month and day."""
    if len(parts) != 3:
        return {}
    first, second, third = parts
    if len(first) == 4 and first.isdecimal():
        only = first, second, third
    elif first in _MONTH_NUMBERS:
        only = third, first, second
    elif second in _MONTH_NUMBERS:
        only = third, second, first
    else:
        return {"mdy": (third, first, second), "dmy": (third, second, first)}
    return {"mdy": only, "dmy": only}


def _date(year: str, month: str, day: str, latest: date) -> date | None:
    try:
        month_number = _MONTH_NUMBERS.get(month) or int(month)
        if len(year) == 2:
            full = latest.year - (latest.year - int(year)) % 100
            if (full, month_number, int(day)) > (latest.year, latest.month, latest.day):
                full -= 100
            return date(full, month_number, int(day))
        return date(int(year), month_number, int(day)) if 1900 <= int(year) < 2100 else None
    except ValueError:
        return None
