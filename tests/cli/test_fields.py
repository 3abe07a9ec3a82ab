import json
from random import Random

import pytest

from annie.cli import main
from annie.files.tables import write_csv

HEADER = ["Case Number", "Seq", "Relat Code", "DOB", "Arrival Date", "Affiliate", "Employed"]
HEADER += ["Stayed", "Trade", "Past pay", "Licence", "Skills", "Housing", "Education Level"]
FIELDS = [part for header in HEADER[8:] for part in ("--field", header)]


def rows(count):
    """Synthetic couples. Welders stay at North, and cooks at South."""
    random = Random(0)
    for case in range(count):
        place, housing = random.choice(["North", "South"]), random.choice(["Flat", "House"])
        for seq, relation in ((1, "PA"), (2, "WI")):
            trade = random.choice(["Welder", "welder ", "Cook", "Cook", "unknown"])
            stayed = random.random() < (0.8 if (trade == "Cook") == (place == "South") else 0.2)
            yield [
                *(f"C{case}", seq, relation, "1985-01-20", f"20{10 + case % 8}-03-20", place),
                *(random.choice("YN"), "oui" if stayed else "non", trade),
                f"${random.lognormvariate(8, 1):,.2f}",
                random.choice(["Y", "N", ""]),
                "; ".join(random.sample(["sewing", "driving", "typing"], random.randint(1, 2))),
                housing if seq == 1 else "",
                random.randint(0, 16),
            ]


@pytest.fixture
def annie(tmp_path, capsys):
    def run(command, *options, count=150, header=HEADER, **cells):
        table = [dict(zip(HEADER, row, strict=True)) | cells for row in rows(count)]
        path = tmp_path / "cases.csv"
        path.write_bytes(write_csv(header, [[row[name] for name in header] for row in table]))
        first = ["--model", "hierarchical", "--out"] if command == "train" else ["--scorer"]
        status = main([command, str(path), *first, str(tmp_path / "scorer"), *options])
        return status, *capsys.readouterr()

    return run


@pytest.mark.slow
def test_train_says_each_kind_and_score_finds_the_fields(annie):
    status, out, said = annie("train", *FIELDS, "--outcome", "stayed", "--json")
    assert status == 0, said
    report = json.loads(out)
    kinds = ["choice", "number", "yes_no", "choices", "choice", "number"]
    assert [row["kind"] for row in report["fields"] if row["used"]] == kinds
    assert '"Housing" is read as one choice, for each case.' in said
    assert '"Past pay" is read as a number, for each person.' in said
    assert "were marked “Stayed”" in report["verdict"]["detail"]

    for trade, better, worse in (("WELDER", "North", "South"), ("Cook", "South", "North")):
        status, out, said = annie("score", "--json", count=5, Trade=trade)
        assert status == 0, said
        assert all(row[better] > row[worse] + 0.5 for row in json.loads(out)["scores"].values())

    for options, message in (
        ({"header": [name for name in HEADER if name != "Trade"]}, 'needs a column "Trade"'),
        ({"Trade": 7}, '"Trade" as one choice, but here it holds a number'),
        ({"Past pay": "high"}, '"Past pay" as a number, but here it holds one choice'),
    ):
        status, out, said = annie("score", count=5, **options)
        assert (status, out) == (1, "")
        assert message in said
    assert '"Licence" is empty for everyone' in annie("score", count=5, Licence="")[2]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--field", "Trades"], 'Did you mean "Trade"?'),
        (["--outcome", "Retained"], '--outcome needs a column "Retained"'),
        (["--outcome", "Trade"], "Welder"),
        (["--field", "Employed"], "is the outcome, so it cannot be a field"),
        (["--field", "Stayed", "--outcome", "Stayed"], "is the outcome"),
        (["--field", "Affiliate"], "is the affiliate"),
    ],
)
def test_train_refuses_a_column_that_it_cannot_use(annie, tmp_path, options, message):
    status, _, said = annie("train", *options, count=10)
    assert status == 1
    assert message in said
    assert not (tmp_path / "scorer").exists()
