"""Recognising headers. `labelled_headers.csv` is synthetic and model-labelled.

It has a header, some values, and the column that they mean. A decoy has no column.
"""

import csv
from pathlib import Path

import pytest

from annie.files import layouts
from annie.files.layouts import AFFILIATES, ARRIVALS, Settings
from annie.files.tables import write_csv, write_xlsx
from tests.files.readings import sound_records

HERE = Path(__file__).parent
with (HERE / "labelled_headers.csv").open(encoding="utf-8", newline="") as file:
    LABELLED = list(csv.DictReader(file))
# "Has a job" does not say when, and a word such as "birth" stops any guess from the values.
MISSED = {"Has a job", "Sex at birth"}


def table_of(layout, header, *rows):
    return layout.open(write_csv(header, rows))


@pytest.mark.slow
@pytest.mark.parametrize("row", LABELLED, ids=lambda row: row["header"])
def test_a_labelled_header_is_recognised_and_a_decoy_is_not(row):
    layout = getattr(layouts, row["kind"].upper())
    rows = [[value, "x"] for value in row["values"].split("|")]
    table = table_of(layout, [row["header"], "Remarks"], *rows)
    expected = "" if row["header"] in MISSED else row["column"]
    assert table.header[0] == row["header"]
    assert layout.guess(table, Settings(affiliates={})).get(row["header"], "") == expected


def test_a_sheet_with_its_own_headers_needs_no_mapping():
    table = ARRIVALS.open(HERE.parent / "sheets/own-headers.csv")
    settings = Settings(affiliates={"Columbus": ()})
    first, second = sound_records(ARRIVALS.read(table, None, settings))
    assert not any(ARRIVALS.recognise(table)[header].doubt for header in table.header)
    assert (len(first.members), len(second.members), second.affiliate) == (2, 2, "Columbus")
    assert [each.english for each in first.members + second.members] == [False, True, True, True]


def test_a_column_that_is_only_spelled_alike_is_not_suggested():
    table = table_of(ARRIVALS, ["Case", "Seq", "Luggage"], ["A", "1", "2"])
    (warning,) = (each for each in ARRIVALS.read(table).warnings if each.column == "Luggage")
    assert "Language" not in str(warning)


def test_a_guess_is_read_with_a_warning_that_gives_its_reason():
    reading = ARRIVALS.read(table_of(ARRIVALS, ["Case", "Q7"], ["A", "Syria"]))
    assert reading.records[0].members[0].nationality == "SYR"
    assert any("its values are countries" in each.message for each in reading.warnings)


def test_neither_of_two_unknown_columns_of_countries_is_guessed():
    table = table_of(ARRIVALS, ["Case", "Q7", "Q8"], ["A", "Syria", "Jordan"])
    assert ARRIVALS.guess(table) == {"Case": "case"}


def test_a_vague_header_gives_way_to_one_that_says_more():
    table = table_of(ARRIVALS, ["Case", "Country", "Country of origin"], ["A", "Jordan", "Syria"])
    assert ARRIVALS.guess(table) == {"Case": "case", "Country of origin": "nationality"}
    table = table_of(AFFILIATES, ["Name", "Office"], ["Test One", "Ash"])
    assert AFFILIATES.guess(table) == {"Office": "name"}


@pytest.mark.parametrize("write", [write_csv, write_xlsx])
@pytest.mark.parametrize(
    "header",
    [
        "N° de dossier|Sexe|Date de naissance|Pays d’origine|Langue parlée",
        "Nº de caso|Sexo|Fecha de nacimiento|País de origen|Idioma",
        "Fall-Nr.|Geschlecht|Geb.-Datum|Staatsangehörigkeit|Muttersprache",
        "رقم الملف|الجنس|تاريخ الميلاد|الجنسية|اللغة",
        "intake/hh_id|roster/sex|roster/dob|roster/country_origin|roster/main_lang",
        "#household+code|#sex|#date+birth|#country+origin|#language",
    ],
)
def test_a_whole_sheet_is_read_in_other_words(write, header):
    content = write(header.split("|"), [["A", "F", "1985-03-24", "Syria", "English"]])
    (case,) = sound_records(ARRIVALS.read(ARRIVALS.open(content)))
    (person,) = case.members
    assert (person.sex, person.birth_date.year, person.nationality) == ("F", 1985, "SYR")
    assert [each.name for each in person.languages] == ["English"]


def test_a_row_of_hashtags_explains_the_headers_above_it():
    content = b"Q1,Q2,Q3\n#household+code,#date+birth,#country+asylum\nA,1985-03-24,Jordan\n"
    assert ARRIVALS.guess(ARRIVALS.open(content)) == {"Q1": "case", "Q2": "birth_date"}


def test_a_form_s_group_still_says_whose_language_it_is():
    table = ARRIVALS.open(b"hh/case_id,sponsor/language,_index\nA,English,1\n")
    assert list(ARRIVALS.guess(table).values()) == ["case"]


def test_a_detail_of_the_head_of_the_family_is_only_a_guess():
    table = table_of(ARRIVALS, ["Case", "PA DOB", "Client's sex"], ["A", "1985-03-24", "F"])
    matches = ARRIVALS.recognise(table)
    assert "head of the family" in matches["PA DOB"].doubt
    assert matches["Client's sex"] == ("sex", "")


@pytest.mark.parametrize(("keeps_names", "key"), [(True, "family_name"), (False, "")])
def test_names_are_recognised_in_other_words_whether_or_not_they_are_kept(keeps_names, key):
    table = table_of(ARRIVALS, ["Case", "Client's last name(s)"], ["A", "Testone"])
    assert ARRIVALS.guess(table, Settings(keeps_names=keeps_names))[table.header[1]] == key
