"""What follows from a case's members, by the agency's own figures. No Django."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from typing import Protocol

from annie.records.cases import ADULT, CHILD, PRINCIPAL, CaseRecord, MemberRecord
from annie.records.host_languages import DEFAULT_HOST_LANGUAGES, field_keys
from annie.vocabulary.languages import ENGLISH, shares_language
from annie.vocabulary.words import OTHER_RELATIVES

SPOUSE = "SP"  # Erasure turns HU and WI into this, because they reveal a gender.
PARENTS = frozenset({PRINCIPAL, "HU", "WI", SPOUSE})
# An adult with any other relationship, or with none, may be a parent or their spouse.
_OTHER_RELATIVES = frozenset(
    f"SO, DA, SN, SD, CHILD, Mother, Father, Parent, {OTHER_RELATIVES}".upper().split(", ")
)
SPEAKS = frozenset({"Some", "Good"})
# This stands for a missing support whose name is not known, or is hidden from the reader.
SOME_NEEDS = "one or more of its needs"


@dataclass(frozen=True, slots=True)
class Rules:
    working_age_from: int = 18
    working_age_to: int = 64  # inclusive
    large_family_size: int = 6
    adult_age: int = 18
    host_languages: tuple[str, ...] = DEFAULT_HOST_LANGUAGES


DEFAULT_RULES = Rules()


class Aged(Protocol):
    """What a stored member and a member's record both say about age."""

    @property
    def birth_date(self) -> date | None: ...
    @property
    def birth_year(self) -> int | None: ...
    @property
    def birth_month(self) -> int | None: ...
    @property
    def age(self) -> int | None: ...
    @property
    def age_group(self) -> str: ...


def age_on(birth_date: date, day: date) -> int:
    """Completed years. A child born after `day`, while the case waits, is 0."""
    before_birthday = (day.month, day.day) < (birth_date.month, birth_date.day)
    return max(0, day.year - birth_date.year - before_birthday)


def reference_day(case: CaseRecord) -> date:
    """The day on which ages count: arrival, else allocation, else today."""
    return case.arrived_on or case.allocated_on or date.today()  # noqa: DTZ011


def known_age(member: Aged, day: date) -> int | None:
    """Return the age from the birth date, else the likelier age from the year, else as stated."""
    if member.birth_date:
        return age_on(member.birth_date, day)
    if member.birth_year:
        # With no month, the birthday has more likely passed from July on.
        return max(0, day.year - member.birth_year - (day.month < (member.birth_month or 7)))
    return member.age


def member_age(case: CaseRecord, member: MemberRecord) -> int | None:
    return known_age(member, reference_day(case))


def age_group(case: CaseRecord, member: MemberRecord, rules: Rules = DEFAULT_RULES) -> str:
    """Return ADULT or CHILD, or "" when not even that is known."""
    if (age := member_age(case, member)) is None:
        return member.age_group
    return ADULT if age >= rules.adult_age else CHILD


def is_of_working_age(member: Aged, day: date, rules: Rules = DEFAULT_RULES) -> bool | None:
    """Someone known only as an adult counts. Return None when nothing is known of their age."""
    if (age := known_age(member, day)) is None:
        return member.age_group == ADULT if member.age_group else None
    return rules.working_age_from <= age <= rules.working_age_to


def working_age_members(case: CaseRecord, rules: Rules = DEFAULT_RULES) -> tuple[MemberRecord, ...]:
    day = reference_day(case)
    return tuple(member for member in case.members if is_of_working_age(member, day, rules))


def principal(case: CaseRecord) -> MemberRecord | None:
    """The principal applicant; where none is marked, the first member."""
    marked = [member for member in case.members if member.relationship == PRINCIPAL]
    return min(marked or case.members, key=lambda member: member.seq, default=None)


def may_be_parent(case: CaseRecord, member: MemberRecord, rules: Rules = DEFAULT_RULES) -> bool:
    """Tell whether this is the principal applicant or their spouse, or could be."""
    if member.relationship in PARENTS:
        return True
    return member.relationship not in _OTHER_RELATIVES and age_group(case, member, rules) != CHILD


def is_single_parent(case: CaseRecord, rules: Rules = DEFAULT_RULES) -> bool:
    """Tell whether just one member may be a parent, and another is a minor."""
    others = [member for member in case.members if not may_be_parent(case, member, rules)]
    alone = len(case.members) - len(others) == 1
    return alone and any(age_group(case, member, rules) == CHILD for member in others)


def is_large_family(case: CaseRecord, rules: Rules = DEFAULT_RULES) -> bool:
    return len(case.members) >= rules.large_family_size


def nationality(case: CaseRecord) -> str:
    """The principal applicant's, as an ISO alpha-3 code; "" when not recorded."""
    applicant = principal(case)
    return applicant.nationality if applicant else ""


def spoken_languages(case: CaseRecord, rules: Rules = DEFAULT_RULES) -> frozenset[str]:
    """Languages that an adult speaks at least "Some", English included.

    A language listed with no proficiency counts as spoken. Where no member is known to be an
    adult, the principal applicant speaks for the case.
    """
    speakers = [
        member
        for member in case.members
        if (group := age_group(case, member, rules)) == ADULT
        or (not group and member.relationship in PARENTS)
    ]
    if not speakers and (applicant := principal(case)):
        speakers = [applicant]
    return frozenset(name for member in speakers for name in languages_spoken_by(member))


def main_language(case: CaseRecord, rules: Rules = DEFAULT_RULES) -> str:
    """The principal's native language, else their best, else the family's commonest, else ""."""
    applicant = principal(case)
    spoken = languages_spoken_by(applicant) if applicant else []
    if applicant and (own := [each for each in applicant.languages if each.name in spoken]):
        # Everyone is asked about a host language, so it is less likely to be their own.
        asked = field_keys(rules.host_languages)
        best = max(
            own, key=lambda each: (each.native, each.name not in asked, each.speak == "Good")
        )
        return best.name
    family = Counter(name for member in case.members for name in languages_spoken_by(member))
    return max(family, key=family.__getitem__, default="")


def medical_needs(case: CaseRecord) -> frozenset[str]:
    """The names of all members' medical conditions."""
    return frozenset(condition.name for member in case.members for condition in member.conditions)


def speaks_host_language(member: MemberRecord, rules: Rules = DEFAULT_RULES) -> bool | None:
    """Tell whether they speak any host language. Return None when nothing recorded bears on it."""
    spoken, others = languages_spoken_by(member), field_keys(rules.host_languages)
    if others and shares_language(spoken, others):
        return True
    if ENGLISH not in rules.host_languages:
        return False if member.languages else None
    return ENGLISH in spoken if member.languages else member.english


def languages_spoken_by(member: MemberRecord) -> list[str]:
    names = [each.name for each in member.languages if each.speak in SPEAKS or not each.speak]
    return [*names, ENGLISH] if member.english and ENGLISH not in names else names
