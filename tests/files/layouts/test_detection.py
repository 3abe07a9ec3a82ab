from pathlib import Path

import pytest

from annie.files.layouts import Settings
from annie.files.layouts.detection import detect_file_kind
from annie.imports.kinds import KINDS

SHEETS = Path(__file__).parents[1] / "sheets"
KNOWN = Settings(affiliates={"Ash": (), "Elm": ()}, fiscal_year=2027)
PAST = "Case,Seq,DOB,Affiliate,Arrival Date,Employed\nA,1,1990-01-02,Ash,2020-01-02,Y\n"


@pytest.mark.parametrize("path", sorted(SHEETS.glob("*.*s*")), ids=lambda path: path.name)
def test_every_sample_is_told_apart(path):
    kinds = {"offices-with-capacity.csv": "affiliates", "outcome-words.csv": "outcomes"}
    assert detect_file_kind(path.read_bytes()) == kinds.get(path.name, "arrivals")


@pytest.mark.parametrize(
    "key", ["affiliates", "capacities", "arrivals", "history", "outcomes", "scores"]
)
def test_every_template_is_of_its_own_kind(key):
    assert detect_file_kind(KINDS[key].layout.template("xlsx")) == key


@pytest.mark.slow
@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ("Site,FY27 Capacity\nAsh,5\nElm,6", "capacities"),
        ("Site,FY27 Capacity\nAsh,5\nOak,6", "affiliates"),
        ("Bureau;Ville;Langues parlées\nOak;Lyon;arabe", "affiliates"),
        ("Family ID,Ash,Elm\nA,1,0", "scores"),
        (PAST, "history"),
        (PAST + "B,1,1990-01-02,,,", "arrivals"),
        ("Name,Language,Email\nTest,Dari,test@example.org", None),
        ("Invoice,Amount,Office\n1,2.50,Ash", None),
        ("ID,Price,Tax\n1,2.50,0.20", None),
    ],
)
def test_a_kind_is_named_only_where_the_columns_show_it(content, kind):
    assert detect_file_kind(content.encode(), settings=KNOWN) == kind
