import json

import pytest

from annie.cli import main


def write(folder, **files):
    folder.mkdir(exist_ok=True)
    for name, rows in files.items():
        (folder / f"{name}.csv").write_text("\n".join(rows) + "\n")
    return str(folder)


def singles(folder, scores, header="case,North,South", **files):
    """Cases are numbered from 1, so a year and its history have the same numbers."""
    numbers = range(1, len(scores) + 1)
    usual = {
        "cases": ["case,size", *(f"{n},1" for n in numbers)],
        "affiliates": ["affiliate,capacity", "North,2", "South,6"],
        "scores": [header, *(f"{n},{row}" for n, row in zip(numbers, scores, strict=True))],
    }
    return write(folder, **usual | files)


@pytest.fixture
def year(tmp_path):
    """The first case gains a little in the North, and the last two gain a lot."""
    return singles(tmp_path / "year", ["0.5,0.4", *["0.1,0.4"] * 5, "0.9,0.1", "0.9,0.1"])


@pytest.fixture
def backtest(year, capsys):
    def run(*arguments, status=0):
        assert main(["backtest", year, "--periods", "2", *arguments, "--json"]) == status
        printed = capsys.readouterr()
        return json.loads(printed.out), printed.err

    return run


def test_the_history_keeps_places_from_the_first_batch(backtest, tmp_path):
    history = singles(tmp_path / "before", ["0.9,0.1"] * 4)
    assert backtest()[0]["placements"]["1"] == "North"
    result, warnings = backtest("--history", history)
    assert (result["placements"]["1"], result["history_cases"], warnings) == ("South", 4, "")
    assert result["share_of_hindsight"] == pytest.approx(1)


def test_names_may_be_spelt_otherwise_and_a_closed_affiliate_is_left_out(backtest, tmp_path):
    offices = ["affiliate,capacity", "SOUTH,1", "north,1", "Closed,1"]
    scores, header = ["0.9,0.1,0.9"] * 4, "case,north,SOUTH,Closed"
    history = singles(tmp_path / "before", scores, header, affiliates=offices)
    result, warnings = backtest("--history", history)
    assert result["placements"]["1"] == "South"
    assert 'so they are left out: "Closed"' in warnings


def test_a_history_that_lacks_an_affiliate_is_refused_by_name(backtest, tmp_path):
    offices = ["affiliate,capacity", "Nord,2", "South,6"]
    history = singles(tmp_path / "before", ["0.9,0.1"], "case,Nord,South", affiliates=offices)
    (error,) = backtest("--history", history, status=1)[0]["errors"]
    assert 'lacks these affiliates of the year: "North". It has "Nord"' in error


def test_a_history_must_count_the_years_services(backtest, tmp_path):
    seats = ["affiliate,capacity,seats", "North,2,2", "South,6,6"]
    cases = ["case,size,seats", *(f"{n},1,1" for n in range(1, 9))]
    write(tmp_path / "year", cases=cases, seats=seats)
    history = singles(tmp_path / "before", ["0.9,0.1"] * 8)
    arguments = ("--affiliates", "seats.csv", "--history", history)
    assert 'lacks these services of the year: "seats"' in backtest(*arguments, status=1)[1]
    write(tmp_path / "before", cases=cases, seats=seats)
    assert backtest(*arguments)[0]["placements"]["1"] == "South"


def test_a_fault_in_the_history_is_not_taken_for_one_in_the_year(backtest, tmp_path):
    history = singles(tmp_path / "before", ["0.9,lots"])
    assert "In the history: scores.csv, row 2" in backtest("--history", history, status=1)[1]
    assert "cannot be opened" in backtest("--history", f"{history}-not", status=1)[1]


def test_the_historys_groups_come_from_its_own_file(backtest, tmp_path, monkeypatch):
    from annie.cli import backtest as command

    write(tmp_path / "year", groups=["case,household", "1,lone parent"])
    history = singles(tmp_path / "before", ["0.9,0.1"] * 4)
    arguments = ("--groups", "groups.csv", "--history", history)
    assert 'does not group its cases by "household"' in backtest(*arguments)[1]

    write(tmp_path / "before", groups=["case,Household", "2,Lone parent", "3,other"])
    replay, given = command.replay, {}
    monkeypatch.setattr(command, "replay", lambda *a, **k: given.update(k) or replay(*a, **k))
    result, warnings = backtest(*arguments)
    assert [(g.name, g.case_ids) for g in given["history_groups"]] == [("lone parent", ("2",))]
    assert ([row["cases"] for row in result["groups"]], warnings) == ([1], "")


def test_the_year_as_its_own_history_and_an_unused_history_are_warned_of(backtest, year):
    assert "the result will be too good" in backtest("--history", year)[1]
    assert "--history does nothing" in backtest("--history", year, "--policy", "greedy")[1]
