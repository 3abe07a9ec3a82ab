import csv
import io
import json
from datetime import date

import pytest

from annie.cli import main
from annie.files.layouts import ARRIVALS
from annie.files.tables import write_xlsx
from tests.files.readings import sound_records
from tests.support import shared

DATES = ("DOB", "Allocation Date")
YES_NO = ("English Speaking", "Native Language")
COUNTRIES = {
    "CG": ("CD", "COD", "Dem. Rep. Congo"),
    "BM": ("MM", "MMR", "Burma"),
    "SY": ("SY", "SYR", "Syria"),
    "UP": ("UA", "UKR", "Ukraine"),
    "BY": ("BI", "BDI", "Burundi"),
    "IZ": ("IQ", "IRQ", "Iraq"),
}


def saved(rows, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue().encode(encoding)


def changed(rows, columns, change):
    header, *body = rows
    return [
        header,
        *(
            [
                change(cell) if name in columns else cell
                for name, cell in zip(header, row, strict=True)
            ]
            for row in body
        ),
    ]


def day(cell):
    month, day_of_month, year = map(int, cell.split("/"))
    return date(year, month, day_of_month)


def everywhere(change):
    return lambda rows: saved([[change(cell) for cell in row] for row in rows])


def respelled(columns, change):
    return lambda rows: saved(changed(rows, columns, change))


def dated(pattern):
    return respelled(DATES, lambda cell: day(cell).strftime(pattern))


def workbook(rows):
    return write_xlsx(rows[0], changed(changed(rows, DATES, day), ["Seq"], float)[1:])


FORMS = {
    "as it is": saved,
    "byte-order mark": lambda rows: saved(rows, "utf-8-sig"),
    "UTF-16 with tabs": lambda rows: saved(rows, "utf-16", delimiter="\t"),
    "Windows code page": lambda rows: saved([["Arrivées"], *rows], "cp1252"),
    "semicolons and decimal commas": lambda rows: saved(
        changed(rows, ["Seq"], "{},0".format), delimiter=";"
    ),
    "title": lambda rows: saved([["Weekly arrivals"], ["Run by", "Example"], [], *rows]),
    "blank rows": lambda rows: saved([each for row in rows for each in (row, [""] * len(row), [])]),
    "columns reversed": lambda rows: saved([row[::-1] for row in rows]),
    "stray spaces": everywhere(" {}\xa0".format),
    "upper case": everywhere(str.upper),
    "lower case": everywhere(str.lower),
    "ISO dates": dated("%Y-%m-%d"),
    "day first": dated("%d/%m/%Y"),
    "dotted dates": dated("%d.%m.%Y"),
    "month names": dated("%d-%b-%Y"),
    "two-digit years": dated("%m/%d/%y"),
    "times": dated("%m/%d/%Y 00:00"),
    "serial dates": respelled(DATES, lambda cell: (day(cell) - date(1899, 12, 30)).days),
    "floats": respelled(
        ["Seq", "Case Number"], lambda cell: cell if cell[0] == "0" else f"{cell}.0"
    ),
    "yes and no": respelled(YES_NO, {"Y": "Yes", "N": "no"}.get),
    "true and false": respelled(YES_NO, {"Y": "TRUE", "N": "FALSE"}.get),
    "ones and zeros": respelled(YES_NO, {"Y": "1", "N": "0"}.get),
    "ISO alpha-2": respelled(["Nationality Code"], lambda code: COUNTRIES[code][0]),
    "ISO alpha-3": respelled(["Nationality Code"], lambda code: COUNTRIES[code][1]),
    "country names": respelled(["Nationality Code"], lambda code: COUNTRIES[code][2]),
    "workbook": workbook,
}


@pytest.fixture
def check(tmp_path, capsys):
    def run(content, *options):
        (tmp_path / "export").write_bytes(content)
        status = main(["check", str(tmp_path / "export"), *options])
        printed = capsys.readouterr().out
        return status, json.loads(printed) if "--json" in options else printed

    return run


@pytest.fixture
def sample():
    return list(csv.reader(shared("imports/arrivals.csv").read_text().splitlines()))


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_the_sample_is_understood_however_it_was_saved(check, sample, form):
    expected = json.loads(shared("imports/arrivals.expected.json").read_text())
    status, result = check(form(sample), "--json")
    # The expected result has only the keys of the first release.
    cases = [{key: case[key] for key in expected["cases"][0]} for case in result["cases"]]
    assert (status, result["errors"], cases) == (0, [], expected["cases"])


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_every_members_details_survive_too(sample, form):
    def members(content):
        return [case.members for case in sound_records(ARRIVALS.read(ARRIVALS.open(content)))]

    assert members(form(sample)) == members(saved(sample))


def test_codes_under_nationality_code_are_fips_unless_told_otherwise(check):
    content = b"Case Number,Seq,Nationality Code\n1,1,CG\n"
    assert check(content, "--json")[1]["cases"][0]["nationality"] == "COD"
    assert check(content, "--json", "--countries", "iso")[1]["cases"][0]["nationality"] == "COG"
    assert check(content.replace(b" Code", b""), "--json")[0] == 1


def test_open_dates_follow_the_export_with_a_warning_unless_told_otherwise(check):
    content = b"Case Number,Seq,Allocation Date\n1,1,1/2/2017\n"
    _, assumed = check(content, "--json")
    assert assumed["cases"][0]["allocated"] == "2017-01-02"
    assert any("month/day/year" in warning for warning in assumed["warnings"])
    assert check(content, "--json", "--dates", "dmy")[1]["cases"][0]["allocated"] == "2017-02-01"


def test_open_dates_in_a_file_saved_with_semicolons_are_asked_about(check):
    status, result = check(b"Case Number;Seq;DOB\n1;1;1/2/2017\n", "--json")
    assert status == 1
    assert "day or the month" in result["errors"][0]


def test_a_file_that_cannot_be_read_still_gives_the_usual_keys(check):
    status, result = check(b"", "--json")
    assert (status, result["cases"], result["warnings"], len(result["errors"])) == (1, [], [], 1)


def test_without_json_the_report_is_for_people(check, sample):
    status, printed = check(saved(sample))
    assert status == 0
    assert "DR Congo" in printed
    assert "Nationality Code: FIPS" in printed
    assert "6 cases of 14 people" in printed
