"""Whatever a file holds, it is read or refused. ANNIE_FUZZ_SEEDS=0:5000 tries more files."""

import csv
import io
import os
import random
import re
from zipfile import ZipFile

import pytest
import xlsxwriter

from annie.files import layouts
from annie.files.layouts import Layout, Settings
from annie.files.problem_folder import read_problem_folder
from annie.files.tables import BadFile, read_table
from tests.matching.samples import write_folder

pytestmark = pytest.mark.slow

SEEDS = range(*map(int, os.environ.get("ANNIE_FUZZ_SEEDS", "0:700").split(":")))
LAYOUTS = [each for _, each in sorted(vars(layouts).items()) if isinstance(each, Layout)]
TEXTS = [
    *re.split(
        r"\|",
        "|-|0|-1|1e999|nan|inf|²|½|①|٣|١٫٥|1,234|1.234|45%|1_0|;|,|()|(|'|\"|=1|#REF!|#a+b|"
        "Total|A1 Count|Sum|Note: x|Page 1|FY|FY0|0000-00|2024-25|İ|ß|😀|\u202e|\u0301|\t|\n|"
        "2/30/2001|29/2/00|1/1/1900|9999-12-31|0001-01-01|99999999|1985|3/1985|0 mars 0|"
        "2099-12-30|1905-01-01|1/2/03|24/3/85|²/³/1990|1 mai ١٩٩٠|PA|SY|Congo|yes|any",
    ),
    "9" * 5000,
    "1 " * 2000,
    "total " * 500,
]
NUMBERS = [0, -1, 0.5, 1, 7, 60, 150, 999_999.999_999_9, 2_958_466, 1e12, -1e12, 1e308, 5e-324]
FORMATS = ["General", "d/m/yy", "[h]:mm", "h:mm", "00000", '"<&"0', "0%", "@", '"', "[", ";;;", "#"]
SCRAPS = [b"", b"<", b'"', b"\0", b"\xff", b"-1", b"0", b"9" * 30, b"1e999", b"NaN", b"&#0;", b"\r"]
SCRAPS += [b"XFD1048576", b"A0", b"<row>", b"</c>", b"e", b"d", b"s", b"b", b"\xef\xbb\xbf", b"\n"]
SETTINGS = [
    Settings(trust_export_headers=True),
    Settings(date_order="dmy", country_scheme="iso", affiliates={"North": ()}, fiscal_year=2026),
]


def spoiled_rows(chance, content):
    rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))
    if chance.random() < 0.3:
        gone = chance.randrange(len(rows[0]))
        rows = [row[:gone] + row[gone + 1 :] or [""] for row in rows]
    for _ in range(chance.randint(1, 6)):
        row = chance.choice(rows[1:] if chance.random() < 0.9 else rows)
        if chance.random() < 0.2:
            row = list(row) if chance.random() < 0.5 else [""] * len(row)
            rows.insert(chance.randint(1, len(rows)), row)
        row[chance.randrange(len(row))] = chance.choice(chance.choice([TEXTS, TEXTS, NUMBERS]))
    return rows


def as_text(chance, rows):
    text = io.StringIO()
    csv.writer(text, delimiter=chance.choice(",;\t")).writerows(rows)
    return text.getvalue().encode(chance.choice(["utf-8", "utf-8", "utf-16", "cp1252"]), "replace")


def as_workbook(chance, rows):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "date_1904": chance.random() < 0.2}) as book:
        sheet = book.add_worksheet()
        sheet.merge_range(len(rows) - 1, 0, len(rows), 0, "")
        for at, row in enumerate(rows):
            for column, cell in enumerate(row):
                if isinstance(cell, str):
                    sheet.write_string(at, column, cell)
                else:
                    style = book.add_format({"num_format": chance.choice(FORMATS)})
                    sheet.write_number(at, column, cell, style)
    return file.getvalue()


def with_bytes_spoiled(chance, content):
    at = chance.randrange(len(content))
    return content[:at] + chance.choice(SCRAPS) + content[at + chance.choice([0, 1, 9, 10**6]) :]


def with_xml_spoiled(chance, content):
    file = io.BytesIO()
    with ZipFile(io.BytesIO(content)) as old, ZipFile(file, "w") as new:
        parts = [name for name in old.namelist() if not re.search("theme|docProps", name)]
        chosen = chance.choice(parts + ["xl/worksheets/sheet1.xml"] * 6)
        for name in parts:
            xml = old.read(name)
            if name == chosen:
                value = chance.choice(list(re.finditer(rb'(?<==")[^"]*|(?<=<v>)[^<]*', xml)))
                xml = xml[: value.start()] + chance.choice(SCRAPS) + xml[value.end() :]
                xml = with_bytes_spoiled(chance, xml) if chance.random() < 0.2 else xml
            new.writestr(name, xml)
    return file.getvalue()


def failing_seeds(attempt):
    """`attempt` says whether its file was read. Some must be, or little has been tried."""
    failures, read = {}, 0
    for seed in SEEDS:
        try:
            read += attempt(random.Random(seed))
        except BadFile:
            continue
        except Exception as error:
            failures[seed] = repr(error)[:200]
    assert read > len(SEEDS) / 20
    return failures


@pytest.mark.parametrize("save", [as_text, as_workbook])
def test_no_cell_crashes_a_layout(save):
    def attempt(chance):
        layout = chance.choice([*LAYOUTS, layouts.ARRIVALS, layouts.ARRIVALS])
        content = save(chance, spoiled_rows(chance, layout.template("csv")))
        try:
            table = layout.open(content, "file")
        except BadFile as bad:
            if "damaged" in str(bad):
                pytest.fail("A cell made a sound workbook unreadable.")
            raise
        reading = layout.read(table, settings=chance.choice(SETTINGS))
        return bool(reading.entries or reading.obstacles())

    assert failing_seeds(attempt) == {}


@pytest.mark.parametrize(
    ("save", "spoil"),
    [
        (as_text, with_bytes_spoiled),
        (as_workbook, with_bytes_spoiled),
        (as_workbook, with_xml_spoiled),
    ],
)
def test_a_damaged_file_is_read_or_refused(save, spoil):
    template = layouts.CAPACITIES.template("csv")

    def attempt(chance):
        table = read_table(spoil(chance, save(chance, spoiled_rows(chance, template))), "file")
        assert all(len(row.cells) == len(table.header) for row in table.rows)
        return True

    assert failing_seeds(attempt) == {}


def test_no_cell_crashes_a_problem_folder(tmp_path):
    def attempt(chance):
        path = chance.choice(sorted(write_folder(tmp_path).glob("*.csv")))
        path.write_bytes(as_text(chance, spoiled_rows(chance, path.read_bytes())))
        try:
            return bool(read_problem_folder(tmp_path).affiliates)
        except BadFile as bad:
            return all(fault.file for fault in bad.faults)

    assert failing_seeds(attempt) == {}
