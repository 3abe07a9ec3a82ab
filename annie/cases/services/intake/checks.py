"""What makes a case's record unfit to store, whoever sends it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from annie.records.cases import EDUCATION_LEVELS, PRINCIPAL, PROFICIENCIES, CaseRecord, MemberRecord
from annie.vocabulary.countries import country_name

HIGHEST_SEQ = 999
OLDEST = 120
_SKILLS = frozenset({"", *PROFICIENCIES})


@dataclass(frozen=True, slots=True)
class Remark:
    """An error, or something to be shown. `field` is a field of the case's or member's record."""

    field: str
    message: str
    remedy: str = ""


def faults_of(record: CaseRecord, today: date) -> Iterator[Remark]:
    for field, title, longest in (
        ("number", "case number", 64),
        ("pool", "pool", 60),
        ("urgency", "urgency code", 30),
    ):
        if not _is_text(getattr(record, field), longest):
            yield Remark(field, f"The {title} must be plain text of 1 to {longest} characters.")
    if len({member.seq for member in record.members}) < len(record.members):
        yield Remark("seq", "Two members have the same number.", "Give each their own.")
    if sum(member.relationship == PRINCIPAL for member in record.members) > 1:
        yield Remark("relationship", "There are two principal applicants.", "Keep PA for one.")
    for member in record.members:
        for field, fault in _member_faults(member, today):
            yield Remark(field, f"Member {member.seq}: {fault}.")


def _member_faults(member: MemberRecord, today: date) -> Iterator[tuple[str, str]]:
    if not 0 <= member.seq <= HIGHEST_SEQ:
        yield "seq", f"a member's number is from 0 to {HIGHEST_SEQ}"
    if member.relationship and not _is_text(member.relationship, 30):
        yield "relationship", "the relationship must be a code of at most 30 characters"
    if member.sex not in ("", "F", "M", "X"):
        yield "sex", "the gender must be F, M or X"
    if member.nationality and country_name(member.nationality) == member.nationality:
        yield "nationality", "the nationality must be a three-letter ISO code"
    if member.birth_date and member.birth_date > today:
        yield "birth_date", "the birth date is in the future"
    if member.birth_date and today.year - member.birth_date.year > OLDEST:
        yield "birth_date", f"the birth date is over {OLDEST} years ago"
    if member.education not in EDUCATION_LEVELS:
        yield "education", f"the education level must be one of {', '.join(EDUCATION_LEVELS)}"
    for language in member.languages:
        if not _is_text(language.name, 100):
            yield "languages", "a language needs a name of at most 100 characters"
        if not _SKILLS.issuperset((language.speak, language.read, language.write)):
            yield "languages", "a proficiency must be None, Some or Good"
    for condition in member.conditions:
        if not _is_text(condition.name, 200):
            yield "conditions", "a medical condition needs a name of at most 200 characters"
        if condition.treatment_urgency and not _is_text(condition.treatment_urgency, 30):
            yield "conditions", "a treatment urgency has at most 30 characters"
    for field, items in (("languages", member.languages), ("conditions", member.conditions)):
        if len({item.name for item in items}) < len(items):
            yield field, f"one of the {field} is listed twice"


def _is_text(text: str, longest: int) -> bool:
    return 0 < len(text) <= longest and text == text.strip() and "\0" not in text
