import pytest

from annie.files.tables import BadFile, Limits, read_table

CLEAN = "name,town\nZoë,San José\nAmal,Erie\n"
CELLS = [("Zoë", "San José"), ("Amal", "Erie")]


def cells(table):
    return [row.cells for row in table.rows]


def refusal(content, **options):
    with pytest.raises(BadFile) as raised:
        read_table(content, "f.csv", **options)
    return str(raised.value)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_text_is_read_in_any_usual_encoding(encoding):
    table = read_table(CLEAN.encode(encoding))
    assert (table.header, cells(table)) == (("name", "town"), CELLS)


def test_a_guessed_code_page_is_shown_with_a_word_to_judge_it_by():
    (warning,) = read_table(CLEAN.encode("cp1252")).warnings
    assert (warning.row, warning.value) == (2, "Zoë")


def test_a_file_in_two_encodings_keeps_both_kinds_of_accent():
    assert cells(read_table(CLEAN.encode().replace("ë".encode(), b"\xeb"))) == CELLS


def test_another_script_is_refused_until_its_encoding_is_named():
    content = "name,town\nОльга,Київ\n".encode("cp1251")
    assert "row 2" in refusal(content)
    assert cells(read_table(content, encoding="windows-1251")) == [("Ольга", "Київ")]
    assert "no encoding" in refusal(content, encoding="klingon")


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",,\r\n"),
        "sep=|\n" + CLEAN.replace(",", "|"),
        "People, by town\n\n" + CLEAN.replace(",", ";"),
        CLEAN + "name,town\nTotal,2\nGenerated on Monday\n",
        ' name , town\n "Zoe\u0308" ,San\xa0José\u200b\n,\n="Amal",Erie ',
    ],
)
def test_the_way_a_file_was_saved_makes_no_difference(text):
    table = read_table(text.encode())
    assert (table.header, cells(table)) == (("name", "town"), CELLS)


def test_rows_are_numbered_as_a_spreadsheet_numbers_them():
    table = read_table(b'Title\n\na,b\n"two\nlines",1\n\nx,2\n')
    assert (table.header_row, [row.number for row in table.rows]) == (3, [4, 6])


def test_expected_names_find_the_header_below_a_wide_title():
    table = read_table(b"Agency:,Example\nCase,Size\n1,2\n", expect=["case"])
    assert table.header_row == 2


def test_columns_are_found_whatever_their_case_and_spaces():
    table = read_table(b"x, CASE  number\n1,2\n")
    assert (table.find("y", "case_number"), table.find("y")) == (1, None)
    with pytest.raises(BadFile) as raised:
        table.require("x", "y", "z")
    assert len(raised.value.faults) == 2


def test_a_row_cut_short_is_pointed_out():
    assert [each.row for each in read_table(b"a,b,c\n1,2,3\n4,5,6\n7,8").warnings] == [4]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b" \n", "is empty"),
        (b'a,b\n1,"2\n3,4\n', "row 2: A quotation mark"),
        (b"a,b\n1,2,3\n", "more cells than the header"),
        (b"a,b,A\n1,2,3\n", "Columns A and C"),
        (b"\xd0\xcf\x11\xe0....", "old Excel file"),
        (b"\xd0\xcf\x11\xe0....", "Save As"),
        (b"PK\x03\x04" + b"\n" * 26 + b"mimetypeapplication/vnd.oasis", "(.ods). Open it in"),
        (b"<html><body>", "web page"),
        (b"a,b\n1,2\x003\n", "binary data"),
        (b"PK\x03\x04....", "damaged"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(content, cause):
    assert cause in refusal(content)


def test_a_missing_file_is_a_fault_too(tmp_path):
    assert "cannot be opened" in refusal(tmp_path / "absent.csv")


@pytest.mark.parametrize(
    ("fits", "too_tight"),
    [
        (Limits(rows=2), Limits(rows=1)),
        (Limits(columns=2), Limits(columns=1)),
        (Limits(cells=4), Limits(cells=3)),
        (Limits(file_bytes=15), Limits(file_bytes=14)),
    ],
)
def test_each_limit_is_exact_and_blank_rows_do_not_count(fits, too_tight):
    content = b"a,b\n1,2\n\n,\n3,4\n"
    assert len(read_table(content, limits=fits).rows) == 2
    assert "over the limit" in refusal(content, limits=too_tight)
