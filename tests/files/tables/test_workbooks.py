import io
import re
from contextlib import contextmanager
from datetime import date
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
import xlsxwriter

from annie.files.tables import BadFile, Limits, read_table, write_xlsx

SHEET = "xl/worksheets/sheet1.xml"
SMALL = write_xlsx(["case", "size"], [["001", 2], ["002", 3]])
SMALL_ROWS = [(2, ("001", "2")), (3, ("002", "3"))]


@contextmanager
def workbook(file, **options):
    with xlsxwriter.Workbook(file, {"in_memory": True, **options}) as book:
        yield book, book.add_worksheet()


def edited(content, change, part=SHEET):
    file = io.BytesIO()
    with ZipFile(io.BytesIO(content)) as old, ZipFile(file, "w", ZIP_DEFLATED, True, 1) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return file.getvalue()


def appended(rows):
    return edited(SMALL, lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>"))


@pytest.mark.parametrize("date_1904", [False, True])
def test_cells_are_read_as_the_spreadsheet_shows_them(tmp_path, date_1904):
    with workbook(tmp_path / "f.xlsx", date_1904=date_1904) as (book, sheet):
        sheet.write_row("C4", list("abcdef"))
        sheet.write_row("C5", [1, True, " x "])
        sheet.write("F5", 412, book.add_format({"num_format": "00000"}))
        sheet.write("G5", date(1984, 3, 24), book.add_format({"num_format": "d/m/yy"}))
        sheet.write_formula("H5", "=1/0", None, "#DIV/0!")
    table = read_table(tmp_path / "f.xlsx")
    assert table.rows == [(5, ("1", "TRUE", "x", "00412", "1984-03-24", "#DIV/0!"))]


def test_a_formula_that_was_never_calculated_is_not_an_empty_cell():
    table = read_table(appended(b'<row r="4"><c r="B4"><f>B2+B3</f><v></v></c></row>'))
    assert table.rows[-1].cells == ("", "#UNCALCULATED!")


def test_a_real_number_keeps_its_value_beside_text_with_decimal_commas():
    assert read_table(write_xlsx(["a", "b"], [[1.234, "0,5"]])).numbers([0, 1]) == [[1.234, 0.5]]


def test_a_merged_cell_belongs_to_each_of_its_rows(tmp_path):
    with workbook(tmp_path / "f.xlsx") as (book, sheet):
        sheet.write_row("A1", ["case", "seq"])
        sheet.merge_range("A2:A3", "001", book.add_format())
        sheet.write_column("B2", [1, 2, 3])
    assert read_table(tmp_path / "f.xlsx").column(0) == ["001", "001", ""]


def test_the_sheet_with_the_expected_columns_is_chosen_unless_one_is_named(tmp_path):
    path = tmp_path / "f.xlsx"
    with workbook(path) as (book, notes):
        for sheet, first in [(notes, "note"), (book.add_worksheet("Cases"), "case")]:
            sheet.write_row("A1", [first, "size"])
            sheet.write_row("A2", ["x", 1])
    table = read_table(path, expect=["case"])
    assert table.sheet == "Cases"
    assert "several sheets" in table.warnings[0].message
    assert read_table(path, expect=["case"], sheet="sheet1").header == ("note", "size")
    with pytest.raises(BadFile, match="no sheet"):
        read_table(path, sheet="Other")


@pytest.mark.slow
def test_a_million_blank_rows_make_no_difference():
    blank = b'<row r="%d"><c r="A%d" s="1"/></row>'
    content = appended(b"".join(blank % (row, row) for row in range(4, 1_000_004)))
    assert read_table(content).rows == SMALL_ROWS


@pytest.mark.parametrize(
    "cell",
    [
        b' t="str"><f>IF(B9,1,"")</f><v></v></c>',
        b' t="inlineStr"><is><t> </t></is></c>',
        b' t="s"><v>4</v></c>',
    ],
)
def test_rows_of_empty_text_are_blank_and_do_not_count_towards_the_limit(cell):
    rows = b"".join(b'<row r="%d"><c r="A%d"%s</row>' % (row, row, cell) for row in range(4, 99))
    content = edited(
        appended(rows),
        lambda xml: xml.replace(b"</sst>", b"<si><t/></si></sst>"),
        part="xl/sharedStrings.xml",
    )
    assert read_table(content, limits=Limits(rows=2)).rows == SMALL_ROWS


def test_a_note_in_the_last_cell_of_the_sheet_is_read_without_the_space_between():
    content = appended(b'<row r="1048576"><c r="XFD1048576"><v>7</v></c></row>')
    assert read_table(content).rows[-1] == (1_048_576, ("", "", "7"))


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(rb' r="\w+"', b"", xml),
        lambda xml: re.sub(rb'<c r="(\w+)"([^>]*)>', rb"<c\2 r='\1'>", xml),
        lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    ],
    ids=["no places", "places last", "prefixed"],
)
def test_other_programs_ways_of_writing_a_sheet_are_read(change):
    assert read_table(edited(SMALL, change)).rows == SMALL_ROWS


def test_a_workbook_is_refused_by_its_unpacked_size():
    content = appended(b" " * 2_000_000)
    assert len(content) < 50_000
    with pytest.raises(BadFile, match="unpacked"):
        read_table(content, limits=Limits(unpacked_bytes=1_000_000))


def test_a_long_text_counts_once_for_each_cell_that_repeats_it():
    content = write_xlsx(["a", "b"], [["x" * 30_000, 1]] * 100)
    with pytest.raises(BadFile, match="unpacked"):
        read_table(content, limits=Limits(unpacked_bytes=1_000_000))


def test_a_workbook_is_refused_by_its_rows():
    with pytest.raises(BadFile, match="10 rows"):
        read_table(write_xlsx(["a", "b"], [[1, 2]] * 50), limits=Limits(rows=10))
