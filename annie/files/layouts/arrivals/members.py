"""Gathering one person from their rows: one for each language, condition and education level."""

from datetime import date

from annie.files.layouts.arrivals.codes import SPOUSE, TREATMENT_URGENCIES
from annie.files.layouts.arrivals.parsing import Fields
from annie.records.cases import EDUCATION_LEVELS, PROFICIENCIES, Condition, Language, MemberRecord

OLDEST = 120
_SKILL = ("", *PROFICIENCIES).index


def gather_member(fields: Fields, seq: int, rows: list[int]) -> MemberRecord:
    sex = fields.agreed("sex", rows, "person") or ""
    relationship = fields.agreed("relationship", rows, "person") or ""
    if relationship == SPOUSE:
        relationship = "HU" if sex == "M" else "WI"
    return MemberRecord(
        seq=seq,
        relationship=relationship,
        sex=sex,
        nationality=fields.agreed("nationality", rows, "person") or "",
        birth_date=_birth_date(fields, rows),
        english=fields.agreed("english", rows, "person"),
        education=max(
            fields.found("education", rows), key=EDUCATION_LEVELS.index, default="Unknown"
        ),
        languages=_languages(fields, rows),
        conditions=_conditions(fields, rows),
        employed=fields.agreed("employed", rows, "person"),
    )


def _birth_date(fields: Fields, rows: list[int]) -> date | None:
    cells = fields.cells
    today = cells.settings.today
    for born, index in fields.found("birth_date", rows).items():
        if born > today:
            cells.error(
                index, "birth_date", "The birth date is in the future.", "Correct the year."
            )
        elif today.year - born.year > OLDEST:
            message = f"This person would be over {OLDEST}."
            cells.error(index, "birth_date", message, "Correct it, or leave it empty if unknown.")
    return fields.agreed("birth_date", rows, "person")


def _languages(fields: Fields, rows: list[int]) -> tuple[Language, ...]:
    """Two dialects of one language count once, at the better proficiency."""
    columns = fields.columns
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
    return tuple(known.values())


def _conditions(fields: Fields, rows: list[int]) -> tuple[Condition, ...]:
    """A condition listed twice counts once, at the greater urgency."""
    urgencies: dict[str, str] = {}
    for index in rows:
        if name := fields.columns["condition"][index]:
            urgency = fields.columns["treatment_urgency"][index] or ""
            urgencies[name] = max(urgencies.get(name, ""), urgency, key=_urgency_rank)
    return tuple(Condition(name, urgency) for name, urgency in urgencies.items())


def _urgency_rank(urgency: str) -> float:
    return TREATMENT_URGENCIES.index(urgency) if urgency in TREATMENT_URGENCIES else 0.5
