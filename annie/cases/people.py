"""Members as pages show them."""

from dataclasses import dataclass

from django.utils import timezone

from annie.cases.labels import RELATIONSHIPS, SEXES, education_name
from annie.cases.models import Case, Member
from annie.cases.services.outcomes import of_working_age
from annie.records.rules import age_on
from annie.tenancy.scope import current_agency
from annie.vocabulary.countries import country_name


@dataclass(frozen=True)
class Person:
    member: Member
    relationship: str
    sex: str
    nationality: str
    education: str
    age: int | None
    erased: bool
    has_outcome: bool  # or may be given one


def people_of(case: Case) -> list[Person]:
    day = case.arrived_on or case.allocated_on or timezone.localdate()
    return [
        Person(
            member=member,
            relationship=RELATIONSHIPS.get(member.relationship, member.relationship)
            or f"Member {member.seq}",
            sex=SEXES.get(member.sex, ""),
            nationality=country_name(member.nationality),
            education=education_name(member.education),
            age=age_on(member.birth_date, day) if member.birth_date else None,
            erased=member.seq in case.erased_seqs,
            has_outcome=member.employed is not None
            or (member.birth_date is None and member.seq not in case.erased_seqs)
            or of_working_age(current_agency(), member.birth_date, day),
        )
        for member in case.members.all()
    ]
