"""Gathering one person from their rows: one for each language, condition and education level."""

from typing import Any

from annie.files.layouts.arrivals.codes import SPOUSE, TREATMENT_URGENCIES
from annie.files.layouts.arrivals.host_languages import YES
from annie.files.layouts.arrivals.parsing import ParsedColumns
from annie.records.cases import PROFICIENCIES, Condition, Language, MemberRecord
from annie.records.field_types import MAX_AGE, OneOf, PastDate
from annie.records.host_languages import with_speaking
from annie.records.member_fields import MEMBER_FIELDS
from annie.records.outcomes import answer_fields

# The fields are sorted by type once, because `gather_member` runs for every person in a file.
_RANKS = {f.name: list(f.choices).index for f in MEMBER_FIELDS if isinstance(f, OneOf) and f.ranked}
_PAST_DATES = [field for field in MEMBER_FIELDS if isinstance(field, PastDate)]
_UNKNOWN = {field.name: field.unknown for field in MEMBER_FIELDS}
_SKILL = ("", *PROFICIENCIES).index


def gather_member(parsed: ParsedColumns, seq: int, rows: list[int]) -> MemberRecord:
    for field in _PAST_DATES:
        _check_past_date(parsed, field, rows)
    values: dict[str, Any] = _UNKNOWN.copy()
    for name in _UNKNOWN:
        if name in _RANKS:
            values[name] = max(parsed.found(name, rows), key=_RANKS[name], default=values[name])
        elif (value := parsed.agreed(name, rows, "person")) is not None:
            values[name] = value
    if values["relationship"] == SPOUSE:
        values["relationship"] = "HU" if values["sex"] == "M" else "WI"
    return MemberRecord(
        seq=seq,
        **values,
        languages=_languages(parsed, rows),
        conditions=_conditions(parsed, rows),
        **answer_fields(
            {
                each.key: parsed.agreed(each.key, rows, "person")
                for each in parsed.cells.settings.outcomes
            }
        ),
    )


def _check_past_date(parsed: ParsedColumns, field: PastDate, rows: list[int]) -> None:
    cells = parsed.cells
    today = cells.settings.today
    for day, index in parsed.found(field.name, rows).items():
        if day > today:
            message = f"The {field.noun} is in the future."
            cells.error(index, field.name, message, "Correct the year.")
        elif today.year - day.year > MAX_AGE:
            message = f"This person would be over {MAX_AGE}."
            cells.error(index, field.name, message, "Correct it, or leave it empty if unknown.")


def _languages(parsed: ParsedColumns, rows: list[int]) -> tuple[Language, ...]:
    """Two dialects of one language count once, at the better proficiency."""
    columns = parsed.columns
    known: dict[str, Language] = {}
    for index in rows:
        for name in columns["language"][index] or ():
            native = bool(columns["native"][index])
            speak = columns["speak"][index] or ""
            read, write = columns["read"][index] or "", columns["write"][index] or ""
            if before := known.get(name):
                native = native or before.native
                speak = max(speak, before.speak, key=_SKILL)
                read, write = (
                    max(read, before.read, key=_SKILL),
                    max(write, before.write, key=_SKILL),
                )
            known[name] = Language(name, native, speak, read, write)
    languages = tuple(known.values())
    for name, key in parsed.host_keys.items():
        if level := parsed.agreed(key, rows, "person"):
            listed = known[name].speak if name in known else ""
            speak = "" if level == YES else max(level, listed, key=_SKILL)
            languages = with_speaking(languages, name, speak)
    return languages


def _conditions(parsed: ParsedColumns, rows: list[int]) -> tuple[Condition, ...]:
    """A condition listed twice counts once, at the greater urgency."""
    urgencies: dict[str, str] = {}
    for index in rows:
        for name in parsed.columns["condition"][index] or ():
            urgency = parsed.columns["treatment_urgency"][index] or ""
            urgencies[name] = max(urgencies.get(name, ""), urgency, key=_urgency_rank)
    return tuple(Condition(name, urgency) for name, urgency in urgencies.items())


def _urgency_rank(urgency: str) -> float:
    return TREATMENT_URGENCIES.index(urgency) if urgency in TREATMENT_URGENCIES else 0.5
