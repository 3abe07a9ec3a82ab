"""What makes a case's record unfit to store, whoever sends it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from annie.cases.models import Case
from annie.common.limits import max_length
from annie.records.cases import PRINCIPAL, PROFICIENCIES, CaseRecord, MemberRecord
from annie.records.field_types import is_plain_text
from annie.records.member_fields import MEMBER_FIELDS

HIGHEST_SEQ = 999
_SKILLS = frozenset({"", *PROFICIENCIES})


@dataclass(frozen=True, slots=True)
class Remark:
    """An error, or something to be shown. `field` is a field of the case's or member's record."""

    field: str
    message: str
    remedy: str = ""


def faults_of(record: CaseRecord, today: date) -> Iterator[Remark]:
    for field, title in (("number", "case number"), ("pool", "pool"), ("urgency", "urgency code")):
        longest = max_length(Case, field)
        if not is_plain_text(getattr(record, field), longest):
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
    for declared in MEMBER_FIELDS:
        value = getattr(member, declared.name)
        if value != declared.unknown and (error := declared.error(value, today)):
            yield declared.name, error
    if member.birth_month and not member.birth_year:
        yield "birth_month", "a month of birth needs a year of birth"
    for language in member.languages:
        if not is_plain_text(language.name, 100):
            yield "languages", "a language needs a name of at most 100 characters"
        if not _SKILLS.issuperset((language.speak, language.read, language.write)):
            yield "languages", "a proficiency must be None, Some or Good"
    for condition in member.conditions:
        if not is_plain_text(condition.name, 200):
            yield "conditions", "a medical condition needs a name of at most 200 characters"
        if condition.treatment_urgency and not is_plain_text(condition.treatment_urgency, 30):
            yield "conditions", "a treatment urgency has at most 30 characters"
    for field, items in (("languages", member.languages), ("conditions", member.conditions)):
        if len({item.name for item in items}) < len(items):
            yield field, f"one of the {field} is listed twice"
