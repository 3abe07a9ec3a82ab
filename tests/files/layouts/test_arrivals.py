from datetime import date

import pytest

from annie.files.layouts import ARRIVALS, HISTORY, Settings
from annie.records.cases import Condition, Language
from tests.files.readings import sound_records

KNOWN = {"OH-Rivertown": ["Old River Office"], "PA-Hillside": []}


def read(header, *rows, layout=ARRIVALS, **settings):
    table = layout.open("\n".join([f"Case Number,Seq,{header}", *rows]).encode(), "f.csv")
    return layout.read(table, settings=Settings(today=date(2026, 1, 1), **settings))


def places(faults):
    return [(fault.row, fault.column) for fault in faults]


def births(*cells, **settings):
    reading = read("DOB", *(f"{at},1,{cell}" for at, cell in enumerate(cells)), **settings)
    return reading, [str(case.members[0].birth_date) for case in reading.records]


def countries(*cells, **settings):
    reading = read("Nationality", *(f"{at},1,{cell}" for at, cell in enumerate(cells)), **settings)
    return reading, [case.members[0].nationality for case in reading.records]


def test_a_person_is_gathered_from_rows_anywhere_in_the_file():
    reading = read(
        "Education,Language,Speak,Medical Condition,Treatment Urgency",
        "1,1,Secondary,Arabic (Iraqi),Some,ASTHMA,Ongoing",
        "2,1,,,,none,",
        "1,1,Primary,arabic,Good,asthma,urgent",
        "1,1,,Kiswahili,None,,",
    )
    (person,) = reading.records[0].members
    assert reading.entries[0].rows == (2, 4, 5)
    assert person.education == "Secondary"
    assert person.languages == (Language("Arabic", speak="Good"), Language("Swahili", speak="None"))
    assert person.conditions == (Condition("Asthma", "Urgent"),)
    assert reading.records[1].members[0].conditions == ()


def test_all_errors_come_at_once_and_only_sound_cases_are_kept():
    reading = read(
        "Relat Code,DOB,Affiliate,Case Pool",
        "1,1,PA,1980-01-01,,",
        "1,2,PA,1981-01-01,,",
        "2,1,PA,1980-01-01,,",
        "2,1,PA,1980-01-02,,",
        "3,1,PA,2030-01-01,,",
        "4,1,PA,1980-01-01,OH-Rivertwon,Geo",
        "5,1,PA,1980-01-01,,Goe",
        "4.12E+11,1,PA,1980-01-01,,",
        "7,1,PA,1980-01-01,#REF!,",
        "8,1,PA,1980-01-01,,",
        affiliates=KNOWN,
    )
    assert places(reading.errors) == [
        (3, "Relat Code"),
        (5, "DOB"),
        (6, "DOB"),
        (7, "Affiliate"),
        (8, "Case Pool"),
        (9, "Case Number"),
        (10, "Affiliate"),
    ]
    assert all(error.value and error.remedy for error in reading.errors)
    assert reading.unknown_affiliates == {"OH-Rivertwon": "OH-Rivertown"}
    assert [case.number for case in reading.records] == ["8"]


def test_what_real_files_hold_is_resolved_with_a_warning():
    reading = read(
        "DOB,Allocation Date,Arrival Date,Affiliate,Urgency Code",
        "1,1,1980-01-01,2017-02-01,,oh-rivertown ,NOR",
        "1,2,1980-01-01,2017-01-01,,Old River Office,MED",
        "2,1,1980-01-01,2017-02-01,2017-01-01,PA-Hillside,",
        affiliates=KNOWN,
    )
    first, second = sound_records(reading)
    assert (first.affiliate, first.urgency) == ("OH-Rivertown", "MED")
    assert first.allocated_on == second.arrived_on == date(2017, 1, 1)
    assert set(places(reading.warnings)) == {
        (2, "Affiliate"),
        (2, "Allocation Date"),
        (3, "Affiliate"),
        (3, "Urgency Code"),
        (4, "Arrival Date"),
    }


def test_columns_that_are_not_collected_may_be_absent():
    reading = read("Remarks", "1,1,x")
    assert reading.ok
    assert reading.columns == {"case", "seq"}
    assert ["left it out" in each.message for each in reading.warnings] == [True, False]


def test_a_spouse_counts_as_a_parent():
    (case,) = read("Relationship,Sex", "1,1,principal applicant,f", "1,2,Spouse,Male").records
    assert [member.relationship for member in case.members] == ["PA", "HU"]


def test_one_date_decides_the_order_of_its_column():
    reading, days = births("1/2/1980", "24/3/1984")
    assert days == ["1980-02-01", "1984-03-24"]
    assert "day/month/year" in str(reading.choices[-1])


def test_dates_that_could_be_either_way_are_asked_about():
    reading, days = births("1/2/1980")
    (question,) = reading.questions
    assert (days, reading.ok, reading.errors) == ([], False, ())
    assert births("1/2/1980", answers={question.key: "dmy"})[1] == ["1980-02-01"]
    assert births("1/2/1980", date_order="mdy")[1] == ["1980-01-02"]
    assert births("1/1/1980")[1] == ["1980-01-01"]


@pytest.mark.parametrize(
    "cells", [["1/2/1980", "24/3/1984"], ["1/2/1980", "24/3/1984", "25/3/1984"], ["24/3/1984"]]
)
def test_no_dates_overrule_the_agencys_setting_without_asking(cells):
    (question,) = births(*cells, date_order="mdy")[0].questions
    assert question.value == "24/3/1984"
    assert "1984-03-24" in births(*cells, date_order="mdy", answers={question.key: "dmy"})[1]


def test_a_date_against_its_columns_order_is_an_error():
    assert places(births("3/24/1984", "3/25/1984", "26/3/1984")[0].errors) == [(4, "DOB")]


@pytest.mark.parametrize(
    ("cells", "settings", "expected"),
    [
        (["CG", "IZ", "UP"], {}, ["COD", "IRQ", "UKR"]),
        (["CG", "IQ", "UA"], {}, ["COG", "IRQ", "UKR"]),
        (["CG"], {"country_scheme": "fips"}, ["COD"]),
        (["CG"], {"country_scheme": "fips", "answers": {"countries": "iso"}}, ["COG"]),
        (["SY", "Burma", "cod", ""], {}, ["SYR", "MMR", "COD", ""]),
    ],
)
def test_the_country_scheme_is_decided_for_the_whole_column(cells, settings, expected):
    assert countries(*cells, **settings)[1] == expected


@pytest.mark.parametrize("cells", [["CG", "BY"], ["CG", "IZ"]])
def test_the_country_scheme_is_never_guessed_from_one_value(cells):
    assert [question.value for question in countries(*cells)[0].questions] == ["CG"]


def test_an_unclear_country_is_not_assumed_or_guessed_from_its_spelling():
    congo, somalia = countries("Congo", "Somalai")[0].errors
    assert '"DR Congo" or "Republic of the Congo"' in congo.remedy
    assert "Somalia" not in somalia.remedy


def test_history_needs_an_affiliate_and_a_past_arrival_but_no_outcome():
    reading = read(
        "Affiliate,Arrival Date,Employed",
        "1,1,A,2017-01-01,",
        "2,1,,2017-01-01,Y",
        "3,1,A,2030-01-01,N",
        layout=HISTORY,
    )
    assert places(reading.errors) == [(3, "Affiliate"), (4, "Arrival Date")]
    assert reading.records[0].members[0].employed is None


def test_a_column_of_open_dates_follows_the_order_of_the_files_other_columns():
    reading = read("DOB,Allocation Date", "1,1,1/2/1980,24/3/2017")
    assert reading.records[0].members[0].birth_date == date(1980, 2, 1)
