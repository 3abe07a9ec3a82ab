import csv
import io
from datetime import date
from zipfile import ZipFile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from annie.files.tables import read_table, write_csv, write_xlsx

FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "{=1}"]


def test_no_text_in_a_csv_starts_a_formula_but_negative_numbers_stay_numbers():
    content = write_csv(["=a"], [[text] for text in FORMULAS[:-1]] + [[-1.5]])
    *texts, number = (row[0] for row in csv.reader(io.StringIO(content.decode("utf-8-sig"))))
    assert {text[0] for text in texts} == {"'"}
    assert number == "-1.5"


def test_a_workbook_holds_text_as_text_and_numbers_as_numbers():
    row = [*FORMULAS, "00412", "<r><t>x</t></r>", 412, date(2017, 1, 11)]
    content = write_xlsx([str(at) for at in range(len(row))], [row])
    assert b"<f" not in ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0)
    row[-3] += " "
    assert sheet.to_python()[1] == row


@pytest.mark.slow
@pytest.mark.parametrize("write", [write_csv, write_xlsx])
@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.text("'=+-@\",;|\t\n0aé ", max_size=6).map(str.strip), min_size=1, max_size=8))
def test_text_reads_back_as_it_was_written(write, texts):
    content = write(["key", "text"], [["k", text] for text in texts])
    assert read_table(content).column(1) == texts
