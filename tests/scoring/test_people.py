from dataclasses import replace
from datetime import date

import pycountry
import pytest

from annie.records.cases import CaseRecord, Condition, Language, MemberRecord
from annie.records.member_fields import EDUCATION
from annie.records.rules import Rules
from annie.scoring.people import people_of
from annie.scoring.regions import region_of
from estimation import EDUCATION_GROUPS, Person

DAY = date(2017, 1, 11)
MOTHER = MemberRecord(
    1,
    "PA",
    "F",
    "COD",
    date(1984, 3, 24),
    education="Technical School",
    languages=(
        Language("Swahili", speak="Good"),
        Language("French", speak="Some"),
        Language("English", speak="None"),
    ),
    conditions=(Condition("Asthma", "Ongoing"), Condition("Asthma", "Urgent")),
    employed=False,
)
SONS = (
    MemberRecord(2, "SO", birth_date=date(1999, 1, 11)),
    MemberRecord(3, "SO", birth_date=date(1999, 1, 12)),
)
CASE = CaseRecord("00412", (MOTHER, *SONS), urgency="MED", allocated_on=DAY, affiliate="North")


def test_a_member_becomes_the_papers_features():
    assert people_of([CASE])[0] == Person(
        case="00412",
        allocated_on=DAY,
        affiliate="North",
        employed=False,
        age=32,
        sex="F",
        origin="Africa",
        education="advanced",
        english=False,
        languages=2,
        conditions=1,
        principal=True,
        single_parent=True,
        case_size=3,
        children=1,
        urgent=True,
    )


def test_what_is_not_recorded_stays_unknown_but_origin_comes_from_the_family():
    son = people_of([CASE])[1]
    assert (son.english, son.languages, son.education, son.employed) == (None, None, "", None)
    assert (son.origin, son.single_parent) == ("Africa", False)


def test_working_age_follows_the_birthday_and_the_agencys_rules():
    assert [person.working_age for person in people_of([CASE])] == [True, True, False]
    assert all(person.working_age for person in people_of([CASE], Rules(working_age_from=16)))


def test_without_birth_dates_only_parents_count_as_of_working_age():
    members = tuple(replace(member, birth_date=None) for member in CASE.members)
    people = people_of([replace(CASE, members=members)])
    assert [person.working_age for person in people] == [True, False, False]
    assert (people[0].children, people[0].single_parent) == (None, None)


def test_every_level_of_education_but_unknown_has_a_group():
    members = tuple(MemberRecord(1, education=level) for level in EDUCATION.choices)
    groups = [person.education for person in people_of([CaseRecord("1", members)])]
    assert list(dict.fromkeys(groups)) == ["", *EDUCATION_GROUPS]
    assert groups.count("") == 1


@pytest.mark.parametrize(
    ("country", "region"),
    [("IRN", "Middle East"), ("AFG", "Asia"), ("EGY", "Africa"), ("UKR", "Other"), ("", "")],
)
def test_countries_fall_in_the_papers_regions(country, region):
    assert region_of(country) == region


def test_africa_has_its_54_states_and_four_territories():
    assert sum(region_of(country.alpha_3) == "Africa" for country in pycountry.countries) == 58
