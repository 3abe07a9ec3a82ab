import json

import pytest

from annie.cli import main
from tests.matching.samples import write_folder
from tests.support import shared


@pytest.fixture
def match(capsys):
    def run(*arguments):
        status = main(["match", *map(str, arguments), "--json"])
        out, err = capsys.readouterr()
        return status, json.loads(out), err

    return run


@pytest.mark.slow
@pytest.mark.parametrize(("priority", "employed"), [("people", 197.3517), ("employment", 197.3779)])
def test_the_real_year_is_placed_optimally(match, priority, employed):
    status, result, _ = match(
        shared("hias-fy17"), "--gap", 0, "--max-fill", 1.1, "--priority", priority
    )
    assert (status, result["status"], result["gap"]) == (0, "optimal", 0)
    assert round(result["expected_employed"], 4) == round(result["bound"], 4) == employed
    assert len(result["placements"]) == 329
    assert (result["unplaced_people"] == 3) == (priority == "people")


def test_supports_can_be_ignored_and_the_affiliates_replaced(match, tmp_path):
    folder = write_folder(tmp_path)
    assert match(folder)[1]["placements"] == {"007": "South", "7": "North"}
    assert match(folder, "--ignore-support")[1]["placements"] == {"007": "North", "7": "North"}

    (folder / "small.csv").write_text("affiliate,capacity\nNorth,1\nSouth,2\n")
    _, result, _ = match(folder, "--affiliates", "small.csv")
    assert result["unplaced"]["007"]["remedy"] == "1 more place at South."


def test_each_placed_case_has_a_reason(match, tmp_path):
    assert match(write_folder(tmp_path))[1]["reasons"]["007"] == {
        "case_id": "007",
        "affiliate_id": "South",
        "kind": "only_place",
        "alternative_id": "North",
        "why_not": "unsupported",
        "sentences": [
            "South was the only affiliate that could take this family.",
            "North offered a better predicted chance of work, but this family would have had no "
            "support there for one or more of its needs.",
        ],
    }


def test_without_json_the_answer_is_a_readable_table(tmp_path, capsys):
    assert main(["match", str(write_folder(tmp_path))]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert lines[:2] == ["North 1/100 7", "South 3/5 007"]
    assert "Expected employed 0.9000" in lines


def test_an_infeasible_problem_exits_with_its_explanation(match, tmp_path):
    status, result, err = match(write_folder(tmp_path), "--min-fill", 0.5)
    assert (status, result["status"], result["bound"]) == (1, "infeasible", None)
    assert "North from 50 to 1" in err


def test_running_out_of_time_is_said_plainly(match, tmp_path):
    status, result, err = match(write_folder(tmp_path), "--min-fill", 0.5, "--time-limit", 0)
    assert (status, result["status"]) == (1, "timeout")
    assert "--time-limit" in err


def test_bad_input_names_its_place(match, tmp_path):
    status, result, _ = match(write_folder(tmp_path, cases="case,size\n007,three\n7,1\n"))
    assert (status, result["status"]) == (1, "error")
    assert result["errors"][0].startswith('cases.csv, row 2, column "size"')


def test_a_solver_that_is_not_installed_lists_those_that_are(match, tmp_path):
    status, result, _ = match(write_folder(tmp_path), "--solver", "abacus")
    assert status == 1
    assert "HiGHS" in result["errors"][0]


def test_the_model_can_be_exported(match, tmp_path):
    assert match(write_folder(tmp_path), "--export", tmp_path / "model.lp")[0] == 0
    assert "upper_1_0: 3 z_0_1 <= 5" in (tmp_path / "model.lp").read_text()
    status, result, _ = match(tmp_path, "--export", tmp_path / "absent" / "model.lp")
    assert status == 1
    assert "cannot be written" in result["errors"][0]


@pytest.mark.parametrize(
    "option", ["--gap=-1", "--gap=nan", "--max-fill=inf", "--min-fill=90%", "--export=model.txt"]
)
def test_a_senseless_option_is_wrong_usage(option, capsys):
    with pytest.raises(SystemExit) as raised:
        main(["match", "folder", option])
    assert raised.value.code == 2
    assert option.split("=")[0] + ": must" in capsys.readouterr().err
