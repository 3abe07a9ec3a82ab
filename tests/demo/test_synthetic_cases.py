from datetime import date

import pytest

from annie.demo.synthetic_cases import LANGUAGES, past_cases, waiting_cases
from annie.files.layouts import EXPORT_HEADER, HISTORY, export_rows
from annie.files.tables import write_csv
from annie.scoring.people import people_of
from annie.vocabulary.languages import language_choices
from estimation.synthetic import World, population
from tests.files.readings import sound_records

END = date(2024, 2, 29)


@pytest.mark.slow
def test_the_cases_are_the_very_people_whose_outcomes_were_drawn():
    options = {"end": END, "adults": 800, "tied_share": 0.25, "seed": 3}
    assert people_of(past_cases(World(), **options)) == population(World(), **options)


def test_they_pass_through_an_export_without_a_warning():
    cases = past_cases(World(), end=END, adults=150)
    reading = HISTORY.read(HISTORY.open(write_csv(EXPORT_HEADER, export_rows(cases)), "past.csv"))
    assert reading.warnings == ()
    assert people_of(sound_records(reading)) == people_of(cases)
    assert set(LANGUAGES) <= set(language_choices())


def test_outcomes_are_unknown_until_ninety_days_have_passed():
    people = people_of(past_cases(World(), end=END, years=0.5, adults=100, today=END))
    found = {
        ((END - p.arrived_on).days >= 90, p.employed is not None) for p in people if p.working_age
    }
    assert found == {(True, True), (False, False)}


def test_waiting_cases_have_an_affiliate_only_when_tied_and_refer_to_each_other():
    cases = waiting_cases(World(), count=200, allocated_on=END)
    assert len({case.number for case in cases}) == 200
    assert {(case.free, bool(case.affiliate)) for case in cases} == {(True, False), (False, True)}
    assert {(person.arrived_on, person.employed) for person in people_of(cases)} == {(None, None)}
    links = {(case.number, other) for case in cases for other in case.cross_references}
    assert links
    assert links == {(other, number) for number, other in links}
