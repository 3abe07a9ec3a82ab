"""What an affiliate is told about a family, in words. Its page, sheet and API all show this."""

from dataclasses import dataclass
from typing import Any

from django.utils.formats import date_format

from annie.cases.models import Case
from annie.cases.people import Person, people_of
from annie.cases.services.notes import record_view
from annie.cases.travel_wording import flight_in_words
from annie.records.field_types import yes_no
from annie.records.member_fields import EDUCATION
from annie.referrals.selectors import families
from annie.tenancy.actor import Actor
from annie.vocabulary.countries import country_name


@dataclass(frozen=True)
class Fact:
    label: str
    value: str


@dataclass(frozen=True)
class MemberSheet:
    seq: int
    title: str
    facts: list[Fact]


@dataclass(frozen=True)
class Sheet:
    facts: list[Fact]
    members: list[MemberSheet]


def read_sheet(actor: Actor, case: Case) -> Sheet:
    """Reading it is logged in the case's access log, so no caller can show it unlogged."""
    record_view(actor=actor, case=case)
    beside = families().filter(group=case.group or 0, affiliate=case.affiliate_id)
    relatives = beside.exclude(pk=case.pk).order_by("number").values_list("number", flat=True)
    facts = _known(
        ("People", case.size),
        ("Urgent", "Yes" * case.urgent),
        ("Languages", " or ".join(case.spoken_languages)),
        ("Medical needs", ", ".join(case.medical_needs)),
        ("Single parent", "Yes" * case.single_parent),
        ("Joins relatives here", "Yes" * (case.tied_to_id == case.affiliate_id)),
        ("Settles with", ", ".join(f"case {number}" for number in relatives)),
        ("Travels", case.travel_on and not case.arrived_on and date_format(case.travel_on)),
        ("Flight", not case.arrived_on and flight_in_words(case.travel)),
        ("Arrived", case.arrived_on and date_format(case.arrived_on)),
    )
    return Sheet(facts, [_member(person) for person in people_of(case) if not person.erased])


def _member(person: Person) -> MemberSheet:
    member = person.member
    # Each field is named, so that one added to members is not told to affiliates by accident.
    facts = _known(
        ("Relationship", person.name and person.relationship),
        ("Gender", member.sex and person.sex),
        ("Age", person.age_shown),
        ("Born", member.birth_date and date_format(member.birth_date)),
        ("Nationality", member.nationality and country_name(member.nationality)),
        ("Languages", "; ".join(map(_language, member.languages))),
        ("Speaks English", member.english is not None and yes_no(member.english)),
        (
            "Education",
            member.education != EDUCATION.unknown and EDUCATION.display(member.education),
        ),
        ("Medical", "; ".join(map(_condition, member.conditions))),
        ("Contact", ", ".join(person.contacts)),
    )
    return MemberSheet(member.seq, person.name or person.relationship, facts)


def _language(language: dict[str, Any]) -> str:
    skills = [
        f"{skill}s: {language[skill].lower()}"
        for skill in ("speak", "read", "write")
        if language.get(skill)
    ]
    details = ", ".join(["native"] * bool(language.get("native")) + skills)
    return f"{language['name']} ({details})" if details else str(language["name"])


def _condition(condition: dict[str, Any]) -> str:
    urgency = condition.get("treatment_urgency")
    return f"{condition['name']} (treatment: {urgency.lower()})" if urgency else condition["name"]


def _known(*pairs: tuple[str, Any]) -> list[Fact]:
    return [Fact(label, str(value)) for label, value in pairs if value]
