import json

import pytest

from annie.cli import main
from tests.matching.samples import write_folder

FILES = {
    "cases": "case,size\n007,1\n7,1\n",
    "affiliates": "affiliate,capacity\nNorth,1\nSouth,1\n",
    "scores": "case,North,South\n007,0.9,0.1\n7,0.5,0.3\n",
    "compatibility": None,
    "groups": "case,household\n007,\n7,lone parent\n",
    "wishes": "case,North,South\n007,,1\n7,1,2\n",
}


@pytest.fixture
def run(tmp_path, capsys):
    def run(command, **files):
        name, *options = command.split()
        status = main([name, str(write_folder(tmp_path, **FILES | files)), *options])
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in options else " ".join(out.split()), err

    return run


def test_groups_are_lifted_and_reported(run):
    assert run("match --json")[1]["groups"] == []
    assert run("match --json --groups groups.csv")[1]["groups"] == [
        {
            "column": "household",
            "group": "lone parent",
            "cases": 1,
            "unplaced": 0,
            "expected_employed": 0.5,
            "lottery": 0.4,
            "floor": 1.0,
            "met": True,
        }
    ]
    assert "lone parent 1 0 0.30 0.40 0.750" in run("match --groups groups.csv --group-floor 0")[1]


def test_a_floor_out_of_reach_is_said_and_is_no_failure(run):
    status, out, err = run("match --groups groups.csv --group-floor 2")
    assert status == 0
    assert "1.250 below its floor" in out
    assert "cannot all be met" in err


def test_wishes_are_met_within_the_share_to_keep(run):
    assert run("match --json --wishes wishes.csv")[1]["wish_points"] == 0.5
    assert "2 of 2 with a wish get a first" in run("match --wishes wishes.csv --keep 0.5")[1]


def test_without_scores_the_wishes_decide(run):
    _, result, err = run("match --json --wishes wishes.csv", scores=None)
    assert result["first_choices"] == 2
    assert "every score is 0" in err


def test_the_exported_model_holds_the_floors_and_wishes(run, tmp_path):
    model = tmp_path / "model.lp"
    assert run(f"match --groups groups.csv --wishes wishes.csv --export {model}")[0] == 0
    assert "floors_and_wishes_2:" in model.read_text()


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("groups", "case,size\n8,large\n", "groups.csv, row 2"),
        ("groups", "case,size\n7,large\n7,small\n", "repeated"),
        ("groups", "case\n7\n", "no column of groups"),
        ("groups", None, "groups.csv"),
        ("wishes", "case,North,South\n7,0,1\n", 'wishes.csv, row 2, column "North"'),
        ("wishes", "case,North,South\n7,1.5,1\n", "1 for a first choice"),
        ("wishes", "case,North,South\n7,first,1\n", 'wishes.csv, row 2, column "North"'),
        ("wishes", "case,North,South,East\n7,1,2,3\n", "affiliate is unknown"),
    ],
)
def test_a_bad_file_names_its_place(run, name, text, words):
    status, result, _ = run(f"match --json --{name} {name}.csv", **{name: text})
    assert status == 1
    assert words in result["errors"][0]


def test_a_backtest_takes_groups_and_wishes(run):
    status, out, _ = run("backtest --periods 1 --groups groups.csv --wishes wishes.csv")
    assert status == 0
    assert "lone parent 1 0 0.50 0.40 1.250" in out
    assert "2 of 2 with a wish" in out
    assert run("backtest --scenarios --groups groups.csv")[0] == 2
