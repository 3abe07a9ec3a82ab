from dataclasses import replace
from datetime import date

import pytest

from annie.records import rules
from annie.records.cases import CaseRecord, Condition, Language, MemberRecord


def person(relationship, age, **details):
    born = None if age is None else date(2020 - age, 6, 15)
    return MemberRecord(0, relationship, birth_date=born, **details)


def family(*members):
    numbered = tuple(replace(member, seq=seq) for seq, member in enumerate(members, start=1))
    return CaseRecord("1", numbered, allocated_on=date(2020, 6, 15))


@pytest.mark.parametrize(
    ("day", "age"), [(date(2018, 2, 28), 17), (date(2018, 3, 1), 18), (date(1999, 1, 1), 0)]
)
def test_age_is_completed_years_and_never_negative(day, age):
    assert rules.age_on(date(2000, 2, 29), day) == age


def test_working_age_includes_both_ends_and_follows_the_agencys_figures():
    case = family(*(person("SO", age) for age in (17, 18, 64, 65, None)))
    assert [member.seq for member in rules.working_age_members(case)] == [2, 3]
    assert len(rules.working_age_members(case, rules.Rules(16, 67))) == 4


def test_age_counts_on_arrival_once_there_is_one():
    case = replace(family(person("PA", 17)), arrived_on=date(2021, 6, 15))
    assert len(rules.working_age_members(case)) == 1


@pytest.mark.parametrize(
    ("members", "single"),
    [
        ([("PA", 30), ("DA", 17)], True),
        ([("PA", 40), ("DA", 18)], False),
        ([("PA", 30), ("HU", 30), ("DA", 3)], False),
        ([("PA", 16)], False),
    ],
)
def test_a_single_parent_is_the_only_parent_of_a_minor(members, single):
    assert rules.is_single_parent(family(*(person(*member) for member in members))) is single


def test_a_large_family_has_six_members_unless_the_agency_says_otherwise():
    five = family(*[person("SO", 5)] * 5)
    assert not rules.is_large_family(five)
    assert rules.is_large_family(family(*[person("SO", 5)] * 6))
    assert rules.is_large_family(five, rules.Rules(large_family_size=5))


def test_only_what_adults_speak_counts():
    languages = (Language("Dari", speak="Some"), Language("Urdu", speak="None"), Language("Uzbek"))
    child = person("SO", 12, english=True)
    assert rules.spoken_languages(family(person("PA", 40, languages=languages), child)) == {
        "Dari",
        "Uzbek",
    }


def test_a_minor_alone_speaks_for_the_case():
    assert rules.spoken_languages(family(person("PA", 16, english=True))) == {"English"}


def test_nationality_and_main_language_are_the_principals():
    languages = (Language("French", speak="Good"), Language("Swahili", native=True, speak="Good"))
    case = family(
        person("HU", 30, nationality="BDI", languages=(Language("Kirundi", native=True),)),
        person("PA", 30, nationality="COD", languages=languages),
    )
    assert (rules.nationality(case), rules.main_language(case)) == ("COD", "Swahili")


def test_medical_needs_are_those_of_every_member():
    case = family(person("PA", 30), person("DA", 3, conditions=(Condition("Asthma"),)))
    assert rules.medical_needs(case) == {"Asthma"}
