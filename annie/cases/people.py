"""Members as pages show them."""

from dataclasses import dataclass
from typing import Any

from django.utils import timezone

from annie.cases.models import Case, Member
from annie.cases.services.outcomes import of_working_age
from annie.records.member_fields import MEMBER_FIELDS, RELATIONSHIP, SEX
from annie.records.rules import age_on
from annie.tenancy.scope import current_agency


@dataclass(frozen=True)
class Person:
    member: Member
    relationship: str
    sex: str
    age: int | None
    erased: bool
    has_outcome: bool  # This is also true of someone who may be given one.

    def table_cells(self) -> list[tuple[str, Any]]:
        """Return the label and value of each field that has a column on the case page."""
        values = ((f, getattr(self.member, f.name)) for f in MEMBER_FIELDS if f.table_column)
        return [(f.label, "" if value == f.unknown else f.display(value)) for f, value in values]


def people_of(case: Case) -> list[Person]:
    day = case.arrived_on or case.allocated_on or timezone.localdate()
    return [
        Person(
            member=member,
            relationship=RELATIONSHIP.display(member.relationship) or f"Member {member.seq}",
            sex=SEX.display(member.sex),
            age=age_on(member.birth_date, day) if member.birth_date else None,
            erased=member.seq in case.erased_seqs,
            has_outcome=member.employed is not None
            or (member.birth_date is None and member.seq not in case.erased_seqs)
            or of_working_age(current_agency(), member.birth_date, day),
        )
        for member in case.members.all()
    ]
