"""What follows from a case's members, by the agency's own figures. No Django."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

from annie.records.cases import PRINCIPAL, CaseRecord, MemberRecord
from annie.vocabulary.languages import ENGLISH

SPOUSE = "SP"  # Erasure turns HU and WI into this, because they reveal a gender.
PARENTS = frozenset({PRINCIPAL, "HU", "WI", SPOUSE})
SPEAKS = frozenset({"Some", "Good"})
# This stands for a missing support whose name is not known, or is hidden from the reader.
SOME_NEEDS = "one or more of its needs"


@dataclass(frozen=True, slots=True)
class Rules:
    working_age_from: int = 18
    working_age_to: int = 64  # inclusive
    large_family_size: int = 6
    adult_age: int = 18


DEFAULT_RULES = Rules()


def age_on(birth_date: date, day: date) -> int:
    """Completed years. A child born after `day`, while the case waits, is 0."""
    before_birthday = (day.month, day.day) < (birth_date.month, birth_date.day)
    return max(0, day.year - birth_date.year - before_birthday)


def reference_day(case: CaseRecord) -> date:
    """The day on which ages count: arrival, else allocation, else today."""
    return case.arrived_on or case.allocated_on or date.today()  # noqa: DTZ011


def member_age(case: CaseRecord, member: MemberRecord) -> int | None:
    return age_on(member.birth_date, reference_day(case)) if member.birth_date else None


def people_aged(case: CaseRecord, low: int | None, high: int | None) -> tuple[MemberRecord, ...]:
    """Members from `low` to `high` years old, inclusive. None leaves that end open.

    Someone with no birth date is in no age band.
    """
    return tuple(
        member
        for member in case.members
        if (age := member_age(case, member)) is not None
        and (low is None or low <= age)
        and (high is None or age <= high)
    )


def working_age_members(case: CaseRecord, rules: Rules = DEFAULT_RULES) -> tuple[MemberRecord, ...]:
    return people_aged(case, rules.working_age_from, rules.working_age_to)


def principal(case: CaseRecord) -> MemberRecord | None:
    """The principal applicant; where none is marked, the first member."""
    marked = [member for member in case.members if member.relationship == PRINCIPAL]
    return min(marked or case.members, key=lambda member: member.seq, default=None)


def is_single_parent(case: CaseRecord, rules: Rules = DEFAULT_RULES) -> bool:
    """Tell whether the case has exactly one parent, and a minor who is not that parent."""
    parents = sum(member.relationship in PARENTS for member in case.members)
    minors = people_aged(case, 0, rules.adult_age - 1)
    return parents == 1 and any(minor.relationship not in PARENTS for minor in minors)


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
    undated = [member for member in case.members if member.birth_date is None]
    speakers = [
        *people_aged(case, rules.adult_age, None),
        *(member for member in undated if member.relationship in PARENTS),
    ]
    if not speakers and (applicant := principal(case)):
        speakers = [applicant]
    return frozenset(name for member in speakers for name in languages_spoken_by(member))


def main_language(case: CaseRecord) -> str:
    """The principal's native language, else their best, else the family's commonest, else ""."""
    applicant = principal(case)
    spoken = languages_spoken_by(applicant) if applicant else []
    if applicant and (own := [each for each in applicant.languages if each.name in spoken]):
        return max(own, key=lambda language: (language.native, language.speak == "Good")).name
    family = Counter(name for member in case.members for name in languages_spoken_by(member))
    return max(family, key=family.__getitem__, default="")


def medical_needs(case: CaseRecord) -> frozenset[str]:
    """The names of all members' medical conditions."""
    return frozenset(condition.name for member in case.members for condition in member.conditions)


def languages_spoken_by(member: MemberRecord) -> list[str]:
    names = [each.name for each in member.languages if each.speak in SPEAKS or not each.speak]
    return [*names, ENGLISH] if member.english and ENGLISH not in names else names
