from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from annie.files.layouts import ARRIVALS, EXPORT_HEADER, export_rows
from annie.files.tables import write_csv, write_xlsx
from annie.records.cases import (
    PROFICIENCIES,
    CaseRecord,
    Condition,
    Language,
    MemberRecord,
)
from annie.records.member_fields import EDUCATION
from tests.files.readings import sound_records


def tuples(items, key=lambda item: item, **sizes):
    return st.lists(items, max_size=3, unique_by=key, **sizes).map(tuple)


def pick(*values):
    return st.sampled_from(values)


days = st.none() | st.dates(date(1930, 1, 1), date(2020, 1, 1))
maybe = pick(True, False, None)
skills = pick("", *PROFICIENCIES)
numbers = pick("00412", "412", "=1+1", "-7", "'5", "@a", "+1", "a,b", 'x";y', "NA", "1e5", "Total")
languages = st.builds(
    Language, pick("Swahili", "Dari", "=x", "Dari/zarma"), st.booleans(), *[skills] * 3
)
conditions = st.builds(
    Condition, pick("HIV", "Diabetes, type 2", "-pain", "Burns, scars; old"), pick("", "Urgent")
)
members = st.builds(
    MemberRecord,
    seq=st.just(0),
    relationship=pick("", "WI", "SO", "GM"),
    sex=pick("", "F", "M", "X"),
    nationality=pick("", "COD", "COG", "NAM", "XXA"),
    birth_date=days,
    english=maybe,
    education=pick(*EDUCATION.choices),
    languages=tuples(languages, lambda language: language.name),
    conditions=tuples(conditions, lambda condition: condition.name),
    employed=maybe,
)


@st.composite
def cases(draw):
    number = draw(numbers)
    pool, free = draw(pick(("Free", True), ("No U.S. Ties", True), ("Geo", False)))
    family = draw(tuples(members, id, min_size=1))
    return CaseRecord(
        number,
        tuple(replace(member, seq=seq) for seq, member in enumerate(family, start=1)),
        pool,
        free,
        draw(pick("NOR", "MED")),
        *(draw(days) for _ in range(3)),
        affiliate=draw(pick("", "San José", "=cmd|' /C calc'!A0")),
        cross_references=draw(tuples(numbers.filter(lambda other: other != number))),
        excluded_affiliates=draw(tuples(pick("Lake, MI", "A; B", "@home", "(x"))),
    )


@pytest.mark.slow
@pytest.mark.parametrize("write", [write_csv, write_xlsx])
@settings(derandomize=True, max_examples=80, deadline=None)
@given(tuples(cases(), lambda case: case.number, min_size=1))
def test_exported_cases_import_again_unchanged(write, exported):
    table = ARRIVALS.open(write(EXPORT_HEADER, export_rows(exported)))
    assert sound_records(ARRIVALS.read(table)) == list(exported)


def test_a_tied_case_stays_tied_under_a_pool_of_the_agencys_own():
    case = CaseRecord("1", (MemberRecord(1),), pool="Sponsored", free=False)
    (again,) = ARRIVALS.read(ARRIVALS.open(write_csv(EXPORT_HEADER, export_rows([case])))).records
    assert (again.pool, again.free) == ("Tied", False)
