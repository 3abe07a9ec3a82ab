"""The shapes in which agencies keep their cases. Every file here is synthetic."""

import io
import json
from datetime import date
from pathlib import Path

import pytest
import xlsxwriter

from annie.cli import main
from annie.files.layouts import ARRIVALS, HISTORY, Settings
from annie.files.tables import BadFile
from annie.records import rules
from tests.files.readings import sound_records

SHEETS = Path(__file__).parents[1] / "sheets"
TODAY = date(2026, 12, 20)
OFFICES = {
    "Columbus": [],
    "NY-Buffalo": [],
    "NY-New York": [],
    "OR-Portland": [],
    "ME-Portland": [],
}


def read(content, layout=ARRIVALS, **settings):
    if isinstance(content, str):
        content = content.encode() if "\n" in content else (SHEETS / content).read_bytes()
    return layout.read(layout.open(content, "file"), settings=Settings(today=TODAY, **settings))


def said(faults):
    return "\n".join(map(str, faults))


def workbook(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        for name, text in sheets.items():
            sheet = book.add_worksheet(name)
            for at, line in enumerate(text.splitlines()):
                sheet.write_row(at, 0, line.split(","))
    return file.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sample", "expected"),
    [
        (
            "family-rows.csv",
            {
                "size": [3, 4, 7, 1],
                "working_age": [1, 2, 2, 1],
                "single_parent": [True, False, False, False],
                "large_family": [False, False, True, False],
                "tied_to": [None, None, "Columbus", None],
                "free": [True, True, False, True],
            },
        ),
        ("case-size-column.csv", {"size": [5], "working_age": [1], "single_parent": [False]}),
        ("no-seq-column.csv", {"size": [2], "single_parent": [True]}),
        ("age-instead-of-dob.csv", {"working_age": [1], "single_parent": [True]}),
        ("partial-birth-dates.csv", {"working_age": [1, 1, 1, 0, 1, 0, 0]}),
        (
            "people-sheet-plus-cases-sheet.xlsx",
            {"size": [2, 1], "tied_to": ["PA-Hillside", None], "urgent": [True, False]},
        ),
        ("kobo-repeat-group.xlsx", {"case": ["A1"], "size": [2], "nationality": ["SYR"]}),
        ("no-relationship-column.csv", {"single_parent": [True]}),
    ],
)
def test_a_sample_gives_its_right_result(sample, expected, capsys):
    assert main(["check", str(SHEETS / sample), "--json"]) == 0
    cases = json.loads(capsys.readouterr().out)["cases"]
    assert {key: [case[key] for case in cases] for key in expected} == expected


def test_a_partial_birth_date_is_kept_partial():
    reading = read("partial-birth-dates.csv")
    members = [case.members[0] for case in sound_records(reading)]
    assert {member.birth_date for member in members} == {None}
    assert [m.birth_year for m in members] == [1985, 1985, 1985, None, 1985, None, None]
    assert members[4].birth_month == 3
    assert "3 people, from here, have no birth date" in said(reading.warnings)


@pytest.mark.parametrize(
    ("cell", "born"),
    [
        ("03/1985", (1985, 3)),
        ("1985-03", (1985, 3)),
        ("1985-03-00", (1985, 3)),
        ("March 1985", (1985, 3)),
        ("xx/xx/1985", (1985, None)),
        ("c. 1985", (1985, None)),
        ("1985.0", (1985, None)),
        ("19850000", (1985, None)),
    ],
)
def test_ways_to_write_a_year_of_birth(cell, born):
    [case] = sound_records(read(f"Case,Seq,DOB\nA,1,{cell}\n"))
    assert (case.members[0].birth_year, case.members[0].birth_month) == born


@pytest.mark.parametrize(
    ("cell", "age", "group"),
    [
        ("41.0", 41, ""),
        ("8 months", 0, ""),
        ("18 mois", 1, ""),
        ("2 yrs 3 mo", 2, ""),
        ("<1", 0, ""),
        ("Adult", None, "adult"),
        ("5-11", None, "child"),
        ("unknown", None, ""),
    ],
)
def test_ways_to_write_an_age(cell, age, group):
    [case] = sound_records(read(f"Case,Age\nA,{cell}\n"))
    assert (case.members[0].age, case.members[0].age_group) == (age, group)


@pytest.mark.parametrize(
    ("columns", "cells", "error"),
    [
        ("Age", "1985", "not an age"),
        ("Age", "-3", "not an age"),
        ("Age", "15-24", "not an age"),
        ("DOB", "2031", "in the future"),
        ("Birth Year", "85", "not a year"),
        ("Size", "0", "from 1 to 100"),
        ("Size", "5000", "from 1 to 100"),
        ("Size,Adults,Children", "5,2,2", "size of 5, but its adults and children add up to 4"),
        ("Size,Adults", "2,3", "add up to 3"),
        ("Size", "1\nA,1", "rows for 2 people"),
        ("Size", "2\nA,3", "disagree"),
    ],
)
def test_an_age_or_size_that_cannot_be_is_an_error_at_its_cell(columns, cells, error):
    reading = read(f"Case,{columns}\nA,{cells}\n")
    [fault] = reading.errors
    assert error in fault.message
    assert fault.row
    assert fault.column == columns.split(",")[0]
    assert not reading.records


@pytest.mark.parametrize(
    "text", ["Case,Country\nA,Syria\nB,Iraq\n", "Case,Seq\nA,3\nB,4\n", "Case,Size\nA,3\nB,\n"]
)
def test_families_never_become_one_person_silently(text):
    assert "read as one person" in said(read(text).warnings)


def test_counts_fill_in_around_those_who_are_described():
    text = "Case,Relationship,Age,Adults,Children\nA,PA,,2,3\nA,Son,7,2,3\n"
    [case] = sound_records(read(text))
    groups = [rules.age_group(case, member) for member in case.members]
    assert groups == ["adult", "child", "adult", "child", "child"]


def test_ages_outrank_counts_with_a_warning():
    reading = read("Case,Age,Adults,Children\nA,40,1,1\nA,19,1,1\n")
    assert len(rules.working_age_members(sound_records(reading)[0])) == 2
    assert "more adults than the 1 counted" in said(reading.warnings)


@pytest.mark.parametrize(
    ("other", "single"), [("Zawja,38,3", False), (",38,3", False), ("Mother,70,3", True)]
)
def test_an_adult_who_may_be_the_spouse_makes_no_single_parent(other, single):
    [case] = read(f"Case,Relationship,Age,Size\nA,PA,40,3\nA,Son,5,3\nA,{other}\n").records
    assert rules.is_single_parent(case) is single


def test_history_may_have_a_row_for_each_family():
    text = "Case,Adults,Children,Affiliate,Arrival Date,Employed\nA,2,1,Columbus,2025-01-20,Y\n"
    reading = read(text, HISTORY)
    assert [m.employed for m in sound_records(reading)[0].members] == [True, None, None]
    assert "first adult's" in said(reading.warnings)


@pytest.mark.parametrize(
    ("cell", "free", "affiliate"),
    [
        ("columbus", False, "Columbus"),
        ('"Columbus, OH"', False, "Columbus"),
        ("Buffalo", False, "NY-Buffalo"),
        ("Portland ME", False, "ME-Portland"),
        ("Yes - Buffalo", False, "NY-Buffalo"),
        ("Yes", False, ""),
        ("No", True, ""),
        ("None", True, ""),
        ("", True, ""),
    ],
)
def test_a_tie_is_a_place_or_yes_or_no(cell, free, affiliate):
    [case] = sound_records(read(f"Case,Size,US Tie\nA,2,{cell}\n", affiliates=OFFICES))
    assert (case.free, case.affiliate) == (free, affiliate)


@pytest.mark.parametrize("cell", ["Portland", "York", "Buffalo WY", "Columbia"])
def test_a_tie_is_never_guessed(cell):
    [fault] = read(f"Case,Size,US Tie\nA,2,{cell}\n", affiliates=OFFICES).errors
    assert (fault.row, fault.column) == (2, "US Tie")


def test_a_tie_outranks_a_free_pool_with_a_warning():
    reading = read("Case,Size,Pool,Tied To\nA,2,Free,Columbus\nB,2,Geo,Columbus\n")
    assert [case.pool for case in sound_records(reading)] == ["Tied", "Geo"]
    assert "free pool but has a tie" in said(reading.warnings)


def test_a_fault_in_a_joined_sheet_names_that_sheet_and_its_row():
    content = workbook(
        Members="Case No,Sex,Age\nB,F,30\nB,M,3\nA,M,50",
        Households="Case ID,Allocated\nA,2026-01-20\nB,soon",
    )
    errors = read(content).errors
    assert {(each.row, each.column) for each in errors} == {(3, "Allocated")}
    assert '"Households"' in errors[0].message


def test_a_join_loses_no_case_and_no_person():
    content = workbook(
        Cases="Case,Size,Country\nA,2,Syria\nB,4,Iraq",
        Notes="Kept by the office",
        People="Case,Age,Country\nA,30,\nA,3,\nC,50,Sudan",
    )
    reading = read(content)
    found = {c.number: (len(c.members), rules.nationality(c)) for c in sound_records(reading)}
    assert found == {"A": (2, "SYR"), "B": (4, "IRQ"), "C": (1, "SDN")}
    assert "is not on the sheet" in said(reading.warnings)
    assert 'not read: "Notes"' in said(reading.warnings)


def test_the_birth_date_of_a_familys_head_is_not_copied_to_its_members():
    reading = read(workbook(Cases="Case,Size,DOB\nA,2,1985-03-24", People="Case,Age\nA,41\nA,8"))
    [case] = sound_records(reading)
    assert [rules.member_age(case, member) for member in case.members] == [41, 8]
    assert "do not say whom they describe" in said(reading.warnings)


def test_sheets_of_one_shape_are_not_joined():
    reading = read(workbook(May="Case,Seq,Age\nA,1,30", June="Case,Seq,Age\nA,1,31"))
    assert 'Only "May" was read' in said(reading.warnings)


def test_a_case_twice_on_the_sheet_of_cases_is_refused():
    with pytest.raises(BadFile, match="in row 2 too"):
        read(workbook(Cases="Case,Pool\nA,Free\nA,Geo", People="Case,Age\nA,30"))


def test_a_form_is_joined_by_index_to_the_repeat_group_that_lists_people():
    content = workbook(
        intake="hh/case_number,hh/household_size,_index\nA,1,7\nB,2,3",
        visits="visits/topic,_index,_parent_index\nrent,1,7",
        members="m/age,m/sex,_index,_parent_index\n30,male,1,3\n61,female,2,7\n4,male,3,3",
    )
    ages = {c.number: [m.age for m in c.members] for c in sound_records(read(content))}
    assert ages == {"B": [30, 4], "A": [61]}


def test_two_heads_of_one_family_are_an_error():
    [fault] = read("two-heads.csv").errors
    assert (fault.row, fault.column) == (3, "Relationship")
    assert "two principal applicants" in fault.message


def test_a_tie_beside_person_rows_needs_no_pool():
    cases = sound_records(read("own-headers.csv", affiliates=OFFICES, pass_unknown_words=True))
    found = [(len(case.members), case.free, case.affiliate) for case in cases]
    assert found == [(2, True, ""), (2, False, "Columbus")]


def test_check_lists_the_languages_and_conditions_of_all_members(tmp_path, capsys):
    file = tmp_path / "cases.csv"
    file.write_text("Case,Language,Medical Condition\nA,Swahili,Diabetes\nA,French,Asthma\n")
    assert main(["check", str(file), "--json"]) == 0
    [case] = json.loads(capsys.readouterr().out)["cases"]
    assert (case["languages"], case["medical"]) == (["French", "Swahili"], ["Asthma", "Diabetes"])
