"""Members as pages show them."""

from dataclasses import dataclass
from typing import Any

from django.utils import timezone
from django.utils.dates import MONTHS_3

from annie.cases.models import Case, Member
from annie.cases.needs import rules_of
from annie.records.member_fields import AGE_GROUP, MEMBER_FIELDS, RELATIONSHIP, SEX
from annie.records.names import display_name
from annie.records.outcomes import answers_of
from annie.records.rules import is_of_working_age, known_age
from annie.tenancy.scope import current_agency
from annie.vocabulary.languages import ENGLISH


@dataclass(frozen=True)
class Person:
    member: Member
    relationship: str
    sex: str
    age: int | None
    erased: bool
    has_outcome: bool  # This is also true of someone who may be given one.

    @property
    def age_shown(self) -> str:
        """Return the age, or whatever is known in its place."""
        if self.age is None:
            return str(AGE_GROUP.display(self.member.age_group))
        estimated = self.member.birth_year and not self.member.birth_date
        return f"About {self.age}" if estimated else str(self.age)

    @property
    def age_source(self) -> str:
        """Say where the age comes from, for someone who has no birth date."""
        member = self.member
        if member.birth_year:
            month = f"{MONTHS_3[member.birth_month].title()} " if member.birth_month else ""
            return f"Born in {month}{member.birth_year}"
        if member.age is not None:
            return "As stated"
        return "Age not known" if member.age_group else ""

    @property
    def answers(self) -> dict[str, str]:
        return answers_of(self.member)

    @property
    def name(self) -> str:
        return display_name(self.member) if current_agency().keeps_names else ""

    @property
    def contacts(self) -> list[str]:
        both = (self.member.phone, self.member.email)
        return list(filter(None, both)) if current_agency().keeps_names else []

    @property
    def english(self) -> str:
        """A lack of English is shown only where it is a host language."""
        if self.member.english:
            return "Speaks English"
        lacks = self.member.english is False and ENGLISH in current_agency().host_languages
        return "No English" if lacks else ""

    def table_cells(self) -> list[tuple[str, Any]]:
        """Return the label and value of each field that has a column on the case page."""
        values = ((f, getattr(self.member, f.name)) for f in MEMBER_FIELDS if f.table_column)
        return [(f.label, "" if value == f.unknown else f.display(value)) for f, value in values]


def people_of(case: Case) -> list[Person]:
    day = case.arrived_on or case.allocated_on or timezone.localdate()
    rules = rules_of(current_agency())
    return [
        Person(
            member=member,
            relationship=RELATIONSHIP.display(member.relationship) or f"Member {member.seq}",
            sex=SEX.display(member.sex),
            age=known_age(member, day),
            erased=member.seq in case.erased_seqs,
            has_outcome=bool(answers_of(member))
            or (
                is_of_working_age(member, day, rules) is not False
                and member.seq not in case.erased_seqs
            ),
        )
        for member in case.members.all()
    ]
