"""What a file says of someone's age when it has no whole birth date for them."""

import re
import unicodedata
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

from annie.files.layouts.cells import Cells
from annie.files.tables import is_missing
from annie.files.tables.dates import date_readings
from annie.files.tables.faults import BadValue
from annie.files.tables.table import Row
from annie.records.cases import ADULT, CHILD
from annie.records.field_types import MAX_AGE
from annie.records.member_fields import AGE_GROUP
from annie.records.rules import DEFAULT_RULES
from annie.vocabulary.spelling import plain

YearAndMonth = tuple[int | None, int | None]

_GROUPS = {
    plain(word): group
    for group, others in AGE_GROUP.choices.items()
    for word in (group, *others.split(","))
    if word
}
_NOT_KNOWN = frozenset({"unknown", "unk", "notknown", "tbd", "inconnu", "inconnue", "desconocido"})
_IN_A_YEAR = {
    **dict.fromkeys(["", "y", "yo", "yr", "yrs", "year", "years", "an", "ans", "año", "años"], 1),
    **dict.fromkeys(["j", "jahr", "jahre", "ano", "anos", "anni", "سنة", "سنوات"], 1),
    **dict.fromkeys(["m", "mo", "mos", "mth", "mths", "month", "months", "mois", "mes"], 12),
    **dict.fromkeys(["meses", "monat", "monate", "شهر", "أشهر"], 12),
    **dict.fromkeys(["w", "wk", "wks", "week", "weeks", "semaines", "semanas"], 52),
    **dict.fromkeys(["d", "day", "days", "jours", "días", "dias"], 365),
}
_ABOUT = re.compile(r"^(~|about|approx\.?|circa|ca?\.?|est\.?|vers)\s*|\s*(\?|\(?est\.?\)?)$")
_AMOUNT = re.compile(r"(\d{1,3}(?:[.,]\d+)?)\s*([^\W\d_]*)[\s.,]*")
_BAND = re.compile(r"(\d{1,3})\s*(?:[-–]|to)\s*(\d{1,3})|(\d{1,3})\s*\+|(?:<|under)\s*(\d{1,3})")
_PART = re.compile(r"\d{1,9}|[^\s\d/.,'-]+")
_GAP = re.compile(r"0+|[x?*_]+|dd|mm|yyyy|unk?")
_WHOLE = re.compile(r"\d{4}-(?!00)\d\d-(?!00)\d\d|(0?[1-9]|[1-3]\d)[/.](0?[1-9]|[1-3]\d)[/.]\d{4}")
# Databases and spreadsheets write these where a date is missing.
_PLACEHOLDER = re.compile(
    r"(0?[01][/.-]0?[01][/.-]1900|1900-01-0[01]|1899-12-3[01]|12/3[01]/1899|3[01][/.]12[/.]1899)"
    r"( [0:]+)?"
)


def read_ages(cells: Cells) -> dict[str, list[Any]]:
    """Read the columns of ages, birth years and birth months.

    Birth dates that are not whole are taken out of their column, so read that one afterwards.
    """
    partial = _take_partial_dates(cells)
    years = cells.values("birth_year", lambda text: _birth_year(text, cells.settings.today))
    months = cells.values("birth_month", _month)
    born = [
        part or (year and (year[0], year[1] or month)) or (None, None)
        for part, year, month in zip(partial, years, months, strict=True)
    ]
    ages = _ages(cells)
    return {
        "birth_year": [year for year, _ in born],
        "birth_month": [month if year else None for year, month in born],
        "age": [age if isinstance(age, int) else None for age in ages],
        "age_group": [age if isinstance(age, str) else None for age in ages],
    }


def _ages(cells: Cells) -> list[int | str | None]:
    """An age beside a birth date is left unread, since it is often a formula or out of date."""
    texts = cells.texts("age")
    read: dict[str, int | str | BadValue | None] = {}
    for text in set(texts):
        try:
            read[text] = None if is_missing(text) else _age(text)
        except BadValue as problem:
            read[text] = problem
    ages: list[int | str | None] = [None] * len(texts)
    if "age" in cells:
        for index, (text, born) in enumerate(zip(texts, cells.texts("birth_date"), strict=True)):
            if not is_missing(born):
                continue
            if isinstance(age := read[text], BadValue):
                cells.error(index, "age", age.message, age.remedy)
            else:
                ages[index] = age
    return ages


def _age(text: str) -> int | str | None:
    """Return completed years, or else an age group."""
    if (word := plain(text)) in _GROUPS or word in _NOT_KNOWN:
        return _GROUPS.get(word) or None
    text = _simplified(text).removesuffix(" old")
    if text in ("<1", "< 1", "under 1", "newborn"):
        return 0
    if band := _BAND.fullmatch(text):
        if int(band[1] or band[3] or 0) >= DEFAULT_RULES.adult_age:
            if int(band[1] or band[3]) <= DEFAULT_RULES.working_age_to:
                return ADULT
        elif not band[3] and int(band[2] or int(band[4]) - 1) < DEFAULT_RULES.adult_age:
            return CHILD
    amounts = _AMOUNT.findall(text)
    units = [unit for _, unit in amounts]
    if amounts and not _AMOUNT.sub("", text) and all(unit in _IN_A_YEAR for unit in units):
        years = sum(float(amount.replace(",", ".")) / _IN_A_YEAR[unit] for amount, unit in amounts)
        if years < MAX_AGE + 1 and (len(units) == 1 or all(units)):
            return int(years)
    remedy = f'Write years from 0 to {MAX_AGE}, such as 41 or "8 months", or "adult" or "child".'
    raise BadValue("This is not an age.", remedy)


def _birth_year(text: str, today: date) -> YearAndMonth:
    found = _year_and_month(text, today)
    if found is None:
        raise BadValue("This is not a year of birth.", "Write four digits, such as 1985.")
    return found


def _month(text: str) -> int | None:
    """Read a month by its number, or by any name that dates may use."""
    with suppress(BadValue):
        whole = f"2000-{re.sub(r'[.,]0+$', '', text)}-01"
        return date_readings(whole, date.max)["mdy"].month
    if _GAP.fullmatch(text.lower()) or plain(text) in _NOT_KNOWN:
        return None
    raise BadValue("This is not a month.", "Write its name, or a number from 1 to 12.")


def _year_and_month(text: str, today: date) -> YearAndMonth | None:
    """Return what a partial date tells, which may be nothing. Any other text gives None."""
    if plain(text) in _NOT_KNOWN or _PLACEHOLDER.fullmatch(text) or text == "1900":
        return None, None
    if _WHOLE.fullmatch(text):
        return None
    text = re.sub(r"^(\d{4})[.,]0+$", r"\1", _simplified(text))
    parts = _PART.findall(re.sub(r"^(\d{4})(\d\d)00$", r"\1-\2", text))
    known = [part for part in parts if not _GAP.fullmatch(part)]
    if not parts or len(parts) > 3 or len(known) > 2:
        return None
    if not known:
        return None, None
    years = [part for part in known if part.isdecimal() and len(part) == 4]
    if years and 1800 < int(years[0]) < 2200:
        year = int(years[0])
        known.remove(years[0])
    elif len(parts) == 2 and parts[0].isalpha() and re.fullmatch(r"\d\d", parts[1]):
        # Excel shows March 1985 as Mar-85.
        year, known = today.year - (today.year - int(parts[1])) % 100, parts[:1]
    else:
        return None
    try:
        month = _month(known[0]) if known else None
    except BadValue:
        if len(parts) < 3:
            return None
        month = None  # The day is known, and the month is not.
    if (year, month or 1) > (today.year, today.month):
        raise BadValue("The birth date is in the future.", "Correct the year.")
    if today.year - year > MAX_AGE:
        remedy = "Correct it, or leave it empty if unknown."
        raise BadValue(f"This person would be over {MAX_AGE}.", remedy)
    return year, month


def _simplified(text: str) -> str:
    return _ABOUT.sub("", unicodedata.normalize("NFKC", text).lower())


def _take_partial_dates(cells: Cells) -> list[YearAndMonth | None]:
    texts = cells.texts("birth_date")
    partial: dict[str, YearAndMonth | BadValue] = {}
    for text in set(texts):
        try:
            if found := _year_and_month(text, cells.settings.today):
                partial[text] = found
        except BadValue as problem:
            partial[text] = problem
    taken: list[YearAndMonth | None] = [None] * len(texts)
    if not partial:
        return taken
    rows, position, said = list(cells.table.rows), cells.positions["birth_date"], set()
    for index, text in enumerate(texts):
        if (part := partial.get(text)) is None:
            continue
        if isinstance(part, BadValue):
            cells.error(index, "birth_date", part.message, part.remedy)
        elif part[0]:
            taken[index] = part
        elif text not in said and not is_missing(text):
            said.add(text)
            cells.warn(index, "birth_date", "This stands for a birth date that is not known.")
        number, row = rows[index]
        rows[index] = Row(number, (*row[:position], "", *row[position + 1 :]))
    cells.table = replace(cells.table, rows=rows)
    return taken
