import contextlib
import csv
import io
import json
from dataclasses import replace
from datetime import date

import pytest

from annie.cli import main
from annie.demo.synthetic_cases import past_cases, waiting_cases
from annie.files.layouts import EXPORT_HEADER, export_rows
from annie.files.problem_folder import read_problem_folder
from annie.files.tables import write_csv
from annie.scoring.people import people_of
from estimation import Scorer
from estimation.synthetic import World
from tests.estimation.examples import few_trees
from tests.support import shared

pytestmark = pytest.mark.slow

END = date(2016, 9, 30)
PAST = past_cases(World(), end=END, adults=400)
WAITING = waiting_cases(World(), count=30, allocated_on=END)


def export(path, cases):
    path.write_bytes(write_csv(EXPORT_HEADER, export_rows(cases)))
    return path


def annie(*arguments):
    return main(list(map(str, arguments)))


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    folder = tmp_path_factory.mktemp("trained")
    series = "".join(f"{2009 + m // 12}-{m % 12 + 1:02}-01,{58 + m % 7}\n" for m in range(96))
    (folder / "ratio.csv").write_text("DATE,RATIO\n" + series)
    options = ["--leave-out", "origin", "--macro", folder / "ratio.csv", "--synthetic", "--json"]
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        status = annie("train", export(folder / "past.csv", PAST), "--out", folder / "s", *options)
    assert status == 0
    return folder / "s", json.loads(printed.getvalue())


def test_train_takes_the_model_that_it_is_told_to(tmp_path, capsys):
    history, out = export(tmp_path / "past.csv", PAST), tmp_path / "scorer"
    assert annie("train", history, "--out", out, "--model", "logit") == 0
    assert "Chosen: Logit, the only model" in capsys.readouterr().out
    assert json.loads(out.read_text())["kind"] == "logit"


def test_train_says_how_sure_it_is_and_draws_its_plots(tmp_path, capsys):
    history, out = export(tmp_path / "past.csv", PAST), tmp_path / "scorer"
    command = ["train", history, "--out", out, "--model", "logit", "--plots"]
    assert annie(*command, history) != 0
    assert "--plots needs a folder" in capsys.readouterr().err
    assert not out.exists()
    assert annie(*command, tmp_path / "plots") == 0
    assert "Over 100 refits" in capsys.readouterr().out
    assert "Interquartile range" in (tmp_path / "plots" / "uncertainty.svg").read_text()


def test_train_writes_a_scorer_and_prints_its_report(trained):
    path, report = trained
    assert Scorer.from_dict(json.loads(path.read_text())).kind == report["default"]
    assert (report["status"], len(report["models"])) == ("ok", 6)
    assert (report["data"]["left_out"], report["data"]["macro"]) == (["origin"], ["RATIO"])


def test_train_needs_only_a_few_columns_and_prints_a_table(tmp_path, capsys):
    rows = "".join(f"{n},1,{'AB'[n % 2]},{'YNNNN'[n % 5]}\n" for n in range(110))
    (tmp_path / "few.csv").write_text("Case Number,Seq,Affiliate,Employed\n" + rows)
    with few_trees():
        assert annie("train", tmp_path / "few.csv", "--out", tmp_path / "s") == 0
    printed = capsys.readouterr().out
    assert "Gradient-boosted trees" in printed
    assert "does not tell affiliates apart" in printed


def test_too_little_history_leaves_an_earlier_scorer_alone(tmp_path, capsys):
    (tmp_path / "s").write_text("earlier")
    assert (
        annie("train", export(tmp_path / "h.csv", PAST[:9]), "--out", tmp_path / "s", "--json") == 1
    )
    assert "too little history" in json.loads(capsys.readouterr().out)["errors"][0]
    assert (tmp_path / "s").read_text() == "earlier"


@pytest.mark.parametrize(("out", "cause"), [("h.csv", "overwrite"), ("no/s", "folder that exists")])
def test_a_bad_place_for_the_scorer_is_refused(tmp_path, capsys, out, cause):
    assert annie("train", export(tmp_path / "h.csv", PAST[:9]), "--out", tmp_path / out) == 1
    assert cause in capsys.readouterr().err


def test_score_prints_a_scores_file_that_a_problem_folder_reads(trained, tmp_path, capsys):
    scorer = Scorer.from_dict(json.loads(trained[0].read_text()))
    assert annie("score", export(tmp_path / "new.csv", WAITING), "--scorer", trained[0]) == 0
    printed = capsys.readouterr()
    assert "synthetic data" in printed.err
    names = next(csv.reader(io.StringIO(printed.out)))[1:]
    sizes = [(case.number, len(case.members)) for case in WAITING]
    (tmp_path / "scores.csv").write_bytes(printed.out.encode())
    (tmp_path / "cases.csv").write_bytes(write_csv(["case", "size"], sizes))
    offices = write_csv(["affiliate", "capacity"], [(name, 9) for name in names])
    (tmp_path / "affiliates.csv").write_bytes(offices)

    assert not all(case.free for case in WAITING)
    for case, read in zip(WAITING, read_problem_folder(tmp_path).cases, strict=True):
        assert list(read.scores) == (names if case.free else [case.affiliate])
        expected = scorer.probabilities(people_of([case]), list(read.scores)).sum(axis=0)
        assert list(read.scores.values()) == pytest.approx(expected, abs=1e-6)


def test_affiliates_can_be_new_excluded_or_spelt_in_another_case(trained, tmp_path, capsys):
    case = replace(WAITING[0], free=True, affiliate="", excluded_affiliates=("amberwick",))
    chosen = ["--affiliate", "AMBERWICK", "--affiliate", "Newtown", "--json"]
    assert annie("score", export(tmp_path / "n.csv", [case]), "--scorer", trained[0], *chosen) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["scores"][case.number]["Amberwick"] is None
    assert result["scores"][case.number]["Newtown"] > 0
    assert any('No outcomes are known at "Newtown"' in each for each in result["warnings"])


def test_the_reference_export_is_scored_case_by_case(trained, capsys):
    assert annie("score", shared("imports/arrivals.csv"), "--scorer", trained[0], "--json") == 0
    scores = json.loads(capsys.readouterr().out)["scores"]
    expected = json.loads(shared("imports/arrivals.expected.json").read_text())["cases"]
    assert {case: any(row.values()) for case, row in scores.items()} == {
        case["case"]: case["working_age"] > 0 for case in expected
    }


@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "cannot be read"), (b"\x80\x04pickle", "not an Annie"), (b"[1]", "not an Annie")],
)
def test_a_bad_scorer_file_is_named(tmp_path, capsys, content, cause):
    if content:
        (tmp_path / "bad").write_bytes(content)
    assert annie("score", export(tmp_path / "n.csv", WAITING), "--scorer", tmp_path / "bad") == 1
    printed = capsys.readouterr()
    assert printed.out == ""
    assert f"{tmp_path / 'bad'}: " in printed.err
    assert cause in printed.err


def test_a_bad_cell_is_named_by_row_and_column(trained, tmp_path, capsys):
    (tmp_path / "n.csv").write_text("Case Number,Seq,DOB\n1,1,soon\n")
    assert annie("score", tmp_path / "n.csv", "--scorer", trained[0]) == 1
    assert 'row 2, column "DOB"' in capsys.readouterr().err
