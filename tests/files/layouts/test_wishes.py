"""The three shapes of a file of wishes."""

import pytest

from annie.files.layouts import Settings
from annie.files.layouts.detection import detect_file_kind
from annie.files.layouts.ranks import rank_in_header
from annie.files.layouts.wishes import WISHES

SETTINGS = Settings(affiliates={"Ash": (), "Birch": ("Birch Town",), "Cedar, OH": ()})
WANTED = {"001": {"Ash": 1, "Cedar, OH": 1, "Birch": 2}, "002": {"Birch": 1}}
SHAPES = {
    "choices": 'Case,1st choice,Second preference\n001,"ash; Cedar, OH",Birch Town\n'
    "002,Birch,No preference\n",
    "affiliates": 'case,Ash,Birch,"Cedar, OH"\n001,1,2.0,1\n002,,1st,NA\n',
    "rows": 'Case,Affiliate,Rank\n001,Ash,1\n002,Birch,1\n001,Birch,2\n001,"Cedar, OH",first\n',
    "a row for each person": "Case,Affiliate,Choice 1,Choice 2\n001,Ash,,\n002,Ash,Birch,\n"
    '001,Ash,"Cedar, OH;Ash",Birch\n002,Ash,Birch,\n',
}


def read(text):
    return WISHES.read(WISHES.open(text.encode()), settings=SETTINGS)


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_is_detected_and_gives_the_same_wishes(shape):
    assert detect_file_kind(SHAPES[shape].encode(), settings=SETTINGS) == "wishes"
    reading = read(SHAPES[shape])
    assert (reading.errors, {r.case: r.ranks for r in reading.records}) == ((), WANTED)


@pytest.mark.parametrize("rows", ["1,1,0.4\n2,1,2", "1,1,0\n2,1,1", "1,40,55\n2,1,30"])
def test_scores_are_not_taken_for_ranks(rows):
    assert detect_file_kind(f"Case,Ash,Birch\n{rows}".encode(), settings=SETTINGS) == "scores"


@pytest.mark.parametrize(
    ("header", "rank"),
    [
        ("Family's 3rd choice of city", 3),
        ("preference_12", 12),
        ("SecondChoice", 2),
        ("Deuxième choix", 2),
        ("Reason for first choice", None),
        ("Site 1", None),
        ("Choice", None),
    ],
)
def test_a_header_names_a_rank_only_if_it_says_nothing_else(header, rank):
    assert rank_in_header(header) == rank


@pytest.mark.parametrize(
    ("text", "row", "column", "said"),
    [
        ("Case,Ash\n1,0", 2, "Ash", "whole number from 1 to 999"),
        ("Case,Ash\n1,1.5", 2, "Ash", "whole number from 1 to 999"),
        ("Case,Ash,Birsh\n1,1,2", 1, "Birsh", "There is no affiliate"),
        ("Case,First choice\n1,Birsh", 2, "First choice", "There is no affiliate"),
        ("Case,First choice\n1,Ash\n1,Birch", 3, "Case", "Row 2 gives this case other wishes"),
        ("Case,Affiliate\n1,Ash", 1, "", "needs both an Affiliate and a Rank"),
        ("Case,Affiliate,Rank\n1,Ash,1\n1,Birch,", 3, "Rank", "Every row needs a value"),
        ("Case,Remarks\n1,Ash", 1, "", "No column holds wishes"),
    ],
)
def test_an_error_names_its_place_and_cause(text, row, column, said):
    [error] = read(text).errors
    assert (error.row, error.column, said in error.message) == (row, column, True)


def test_a_place_named_twice_keeps_its_better_rank():
    reading = read('Case,Choice 2,Choice 1\n1,"Ash, Birch",Ash')
    assert reading.records[0].ranks == {"Ash": 1, "Birch": 2}
    assert "also this case's choice 1" in reading.warnings[0].message
