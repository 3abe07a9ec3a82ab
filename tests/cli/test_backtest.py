import json

import pytest

from annie.cli import main
from tests.support import shared


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "cases.csv").write_text("case,size\n1,2\n2,2\n3,2\n")
    (tmp_path / "affiliates.csv").write_text("affiliate,capacity\nNorth,4\nSouth,4\n")
    (tmp_path / "scores.csv").write_text("case,North,South\n1,0.5,0.4\n2,0.9,0.1\n3,0.9,0.1\n")
    return str(tmp_path)


def backtest(capsys, *arguments):
    assert main(["backtest", *arguments, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_greedy_spends_the_best_affiliate_early(folder, capsys):
    result = backtest(capsys, folder, "--periods", "3", "--policy", "greedy")
    assert result["placements"] == {"1": "North", "2": "North", "3": "South"}
    assert (result["expected_employed"], result["hindsight"]) == pytest.approx((1.5, 2.2))


def test_floors_that_cannot_all_be_met_are_listed_and_everyone_is_placed(folder, capsys):
    result = backtest(capsys, folder, "--periods", "5", "--min-fill", "0.9", "--pacing")
    assert result["unplaced_people"] == 0
    assert [(row["people"], row["floor"]) for row in result["below_floor"]] == [(2, 4)]
    assert main(["backtest", folder, "--periods", "5", "--min-fill", "0.9"]) == 0
    assert "2 of 4 people" in capsys.readouterr().out


def test_the_scenarios_print_thirty_rows_and_name_their_baseline(folder, capsys):
    assert main(["backtest", folder, "--scenarios"]) == 0
    printed = capsys.readouterr().out
    assert sum(line.startswith(("100%", "110%", "90-110%")) for line in printed.splitlines()) == 30
    assert "random feasible placement" in printed


@pytest.mark.slow
def test_the_scenarios_say_that_they_set_the_supports_and_keep_them(folder, capsys, tmp_path):
    (tmp_path / "compatibility.csv").write_text("case,North,South\n1,1,1\n2,1,1\n3,0,0\n")
    assert main(["backtest", folder, "--scenarios", "--ignore-support", "--json"]) == 0
    printed = capsys.readouterr()
    assert "warning: --scenarios sets" in printed.err
    supported = next(row for row in json.loads(printed.out)["scenarios"] if row["support"])
    assert supported["unplaced_people"] == 2


@pytest.mark.parametrize("arguments", [[], ["--periods", "0"], ["--periods", "2", "--scenarios"]])
def test_wrong_usage_exits_with_two(folder, arguments):
    with pytest.raises(SystemExit, match="2"):
        main(["backtest", folder, *arguments])


@pytest.mark.slow
def test_weekly_prices_come_close_to_hindsight_on_the_real_year(capsys):
    result = backtest(capsys, str(shared("hias-fy17")), "--periods", "52", "--max-fill", "1.1")
    assert result["expected_employed"] >= 0.96 * 197.38
    assert result["unplaced_people"] == 3  # They are supported nowhere.
