import pytest

from annie.files.problem_folder import read_problem_folder, to_problem
from annie.files.tables import BadFile
from matching import PEOPLE
from tests.matching.samples import write_folder


def test_rows_and_columns_are_matched_by_name(tmp_path):
    folder = read_problem_folder(write_folder(tmp_path))
    first, second = folder.cases
    assert (first.id, first.size, first.needs) == ("007", 3, {"children": 1})
    assert (first.scores, first.unsupported) == ({"North": 0.9, "South": 0.5}, {"North"})
    assert (second.scores, second.unsupported) == ({"North": 0.4}, {"South"})
    assert [(a.id, a.capacity, a.services) for a in folder.affiliates] == [
        ("North", 100, {"children": 9}),
        ("South", 5, {"children": 1}),
    ]


def test_the_options_become_exact_bounds(tmp_path):
    folder = read_problem_folder(write_folder(tmp_path))
    north = to_problem(folder, max_fill="1.15", min_fill="0.55", min_avg_size=2).affiliates[0]
    assert (north.upper, north.lower) == ({PEOPLE: 115, "children": 10}, {PEOPLE: 55})
    assert north.min_avg_size == 2
    assert to_problem(folder).cases[0].unmet
    assert not to_problem(folder, ignore_support=True).cases[0].unmet


def test_without_a_compatibility_file_every_case_is_supported(tmp_path):
    folder = read_problem_folder(write_folder(tmp_path, compatibility=None))
    assert not any(case.unsupported for case in folder.cases)


def test_a_file_from_a_european_excel_reads_the_same(tmp_path):
    plain = read_problem_folder(write_folder(tmp_path))
    scores = "\ufeffCase;south;NORTH\r\n7;;0,4\r\n007;0,5;0,9\r\n"
    assert read_problem_folder(write_folder(tmp_path, scores=scores)) == plain


def test_a_capacity_that_no_case_needs_is_pointed_out(tmp_path):
    folder = read_problem_folder(write_folder(tmp_path, cases="case,size,kids\n007,3,1\n7,1,0\n"))
    assert folder.services == ()
    assert [warning.column for warning in folder.warnings] == ["children"]


@pytest.mark.parametrize(
    ("name", "text", "row", "column", "cause"),
    [
        ("cases", "case,size\n007,3\n007,1\n", 3, "case", "repeated"),
        ("cases", "case,size\n007,3\n,1\n", 3, "case", "missing"),
        ("cases", "case,size\n007,-3\n7,1\n", 2, "size", "negative"),
        ("cases", "case,size\n007,0\n7,1\n", 2, "size", "out of range"),
        ("cases", "case,size\n007,\n7,1\n", 2, "size", "missing"),
        ("cases", "case,size\n007,3\n7,1.5\n", 3, "size", "whole"),
        ("cases", "case,weight\n007,3\n", 1, "", "no column"),
        ("affiliates", "affiliate,capacity\nNorth,many\nSouth,5\n", 2, "capacity", "number"),
        (
            "affiliates",
            "affiliate,capacity\nNorth,1\nSouth,5\nnorth,2\n",
            4,
            "affiliate",
            "repeated",
        ),
        ("scores", "case,North,South\n007,1,1\n7,1,-0.1\n", 3, "South", "negative"),
        ("scores", "case,North,South\n007,high,1\n7,1,1\n", 2, "North", "number"),
        ("scores", "case,North,South\n007,1,1\n7,1,1\n8,1,1\n", 4, "case", "unknown"),
        ("scores", "case,North,South\n007,1,1\n7,1,1\n7,1,1\n", 4, "case", "repeated"),
        ("scores", "case,North,South\n007,1,1\n", None, "case", "missing"),
        ("scores", "case,North\n007,1\n7,1\n", 1, "South", "missing"),
        ("scores", "case,North,South,East\n007,1,1,1\n7,1,1,1\n", 1, "East", "unknown"),
        ("compatibility", "case,North,South\n007,1,2\n7,1,1\n", 2, "South", "Write 1"),
    ],
)
def test_an_error_names_file_row_and_column(tmp_path, name, text, row, column, cause):
    with pytest.raises(BadFile) as raised:
        read_problem_folder(write_folder(tmp_path, **{name: text}))
    (fault,) = raised.value.faults
    assert (fault.file, fault.row, fault.column) == (f"{name}.csv", row, column)
    assert cause in fault.message


def test_a_missing_folder_or_file_is_named(tmp_path):
    with pytest.raises(BadFile, match="nowhere: This folder cannot be opened"):
        read_problem_folder(tmp_path / "nowhere")
    with pytest.raises(BadFile, match=r"scores\.csv cannot be opened"):
        read_problem_folder(write_folder(tmp_path, scores=None))
