"""Times of day as people and spreadsheets write them."""

import re
import unicodedata
from datetime import time

from annie.files.tables.faults import BadValue
from annie.files.tables.text import ascii_digits

_LONGEST = 100
_MINUTES_A_DAY = 24 * 60
_CLOCK = re.compile(
    r"(?P<hour>\d{1,2})(?:\s?(?P<mark>[:.h])\s?(?P<minute>\d\d)(?::\d\d(?:[.,]\d+)?)?|(?P<packed>\d\d))?"
    r"\s*(?:(?P<half>[ap])\.?\s?(?:m\.?)?|(?P<unit>h|hrs?\.?|hours|uhr))?"
)
_FRACTION = re.compile(r"(?:0|\d{5})?([.,]\d+)")  # Excel keeps a time as a part of a day.
_AFTER_A_DATE = re.compile(r"(?<=\d)(?:t|[\s,]+)(\d{1,2}:\d\d.*)")
_LOCAL = re.compile(r"\s*\(?\b(local( time)?|lt)\)?$")
_UNIVERSAL = re.compile(r"(z|utc|gmt|[+-]00:?00)\)?$")
# An offset must follow seconds or an ISO date, since 9:00-11:00 is a range.
_ZONE = re.compile(
    r"\s*\(?\b([ecmp][sd]?t|[ce]es?t|bst)\)?$|(?<=t\d\d:\d\d)[+-]\d\d:?\d\d$"
    r"|(?<=\d:\d\d:\d\d)[+-]\d\d:?\d\d$"
)
_NEXT_DAY = re.compile(r"\+\s?[12]\)?$")
_WORDS = {"noon": time(12), "12 noon": time(12), "midday": time(12)}
_HOW = "Write it as the ticket does, such as 14:35 or 2:35 PM."


def parse_time(cell: str) -> time:
    """Read a local time to the minute, after a date if there is one. Raises `BadValue`."""
    text = _LOCAL.sub("", _bare(cell))
    if _UNIVERSAL.search(text):
        raise BadValue("This is universal time.", "Write the airport's local time, with no zone.")
    if _NEXT_DAY.search(text):
        remedy = "Give the day of landing as the date, and the time alone."
        raise BadValue("This time is on a later day than its date.", remedy)
    text = _ZONE.sub("", text)
    if dated := _AFTER_A_DATE.search(text):
        text = dated[1]
    if text in _WORDS:
        return _WORDS[text]
    clock, fraction = _CLOCK.fullmatch(text), _FRACTION.fullmatch(text)
    on_the_clock = _on_the_clock(clock) if clock else None
    as_fraction = _part_of_a_day(fraction[1]) if fraction else None
    if on_the_clock and as_fraction and on_the_clock != as_fraction:
        raise BadValue(f"This could be {on_the_clock:%H:%M} or {as_fraction:%H:%M}.", _HOW)
    if found := on_the_clock or as_fraction:
        return found
    raise BadValue("This is not a time of day.", _HOW)


def time_in_date(cell: str) -> time | None:
    """The time that follows a date in its cell. Midnight there is how programs write no time."""
    text = _bare(cell)
    if re.search(r"[t\s]0?0:00(:00(\.0+)?)?z?$|\s12:00:00 am$|^\d{5}[.,]0+$", text):
        return None
    has_time = _AFTER_A_DATE.search(text) or re.fullmatch(r"\d{5}[.,]\d+", text)
    return parse_time(cell) if has_time else None


def names_a_zone(cell: str) -> bool:
    return ":" in cell and bool(_ZONE.search(_bare(cell)))


def _bare(cell: str) -> str:
    if len(cell) > _LONGEST:
        return ""
    return ascii_digits(unicodedata.normalize("NFKC", cell)).lower().strip()


def _on_the_clock(clock: re.Match[str]) -> time | None:
    minutes = clock["minute"] or clock["packed"]
    if not (minutes or clock["half"] or clock["unit"]):
        return None  # A bare 9 may be morning, evening, or what Excel left of 0009.
    hour, minute = int(clock["hour"]), int(minutes or 0)
    if clock["half"]:
        if hour == 0 or (hour > 12 and clock["half"] == "a"):
            return None
        hour = hour if hour > 12 else hour % 12 + 12 * (clock["half"] == "p")
    return time(hour, minute) if hour < 24 and minute < 60 else None


def _part_of_a_day(decimals: str) -> time:
    minutes = round(float(decimals.replace(",", ".")) * _MINUTES_A_DAY)
    return time(*divmod(min(minutes, _MINUTES_A_DAY - 1), 60))
