"""A solve that stops early names the goals that it did not prove."""

import json

import numpy as np
import pytest

from annie.cli import main
from matching import PEOPLE, Problem, SolverError, Status, solve
from matching.solver.fast.engine import FastEngine
from matching.solver.goals import Outcome
from tests.matching.samples import case, office, write_folder
from tests.matching.stopping import leave_unproven

CROWDED = Problem(
    [
        *(case(f"tied {n}", A=0.5).replace(tied_to="A") for n in range(2)),
        *(case(f"urgent {n}", B=0.5).replace(urgent=True, waiting_days=n) for n in range(3)),
        case("free", B=0.9).replace(waiting_days=9),
    ],
    [office("A", 1), office("B", 2)],
)
GOALS = ("tied_people", "people", "urgent_people", "days_waited", "employment")


def test_a_finished_solve_leaves_nothing_unproven():
    assert (solve(CROWDED).status, solve(CROWDED).unproven) == (Status.OPTIMAL, ())
    assert solve(Problem([], [office("A", 1, lower={PEOPLE: 1})])).unproven == ()


@pytest.mark.parametrize("goal", GOALS)
def test_the_one_goal_that_was_cut_short_is_named(goal, monkeypatch):
    leave_unproven(monkeypatch, goal)
    solution = solve(CROWDED)
    assert (solution.status, solution.to_dict()["unproven"]) == (Status.FEASIBLE, [goal])
    assert (solution.gap > 0) == (goal == "employment")


def test_with_no_time_every_goal_in_doubt_is_named_in_order():
    assert solve(CROWDED, time_limit=0).unproven == GOALS

    absent = solve(Problem([case("a", A=1)], [office("A", 1, lower={PEOPLE: 2})]), time_limit=0)
    assert (absent.status, absent.unproven) == (Status.TIMEOUT, ("people", "employment"))


def test_a_goal_that_leaves_nobody_out_needs_no_time_to_prove():
    problem = Problem([case("a", A=1, B=0.5), case("b", A=1, B=0.5)], [office(n, 1) for n in "AB"])
    assert solve(problem, time_limit=0).unproven == ("employment",)


def test_an_average_size_that_was_given_up_without_proof_is_named(monkeypatch):
    offices = [office("A", 9, min_avg_size=2), office("B", 9)]
    problem = Problem([case("a", A=1), case("b", 3, A=0.1, B=0.9)], offices, locks={"a": "A"})
    search = FastEngine.__call__

    def give_up(self, instance, *rest):
        return Outcome(None, np.inf) if instance.deficit[0] > 0 else search(self, instance, *rest)

    monkeypatch.setattr(FastEngine, "__call__", give_up)
    solution = solve(problem)
    assert (solution.status, solution.unproven) == (Status.FEASIBLE, ("average_sizes",))


def test_a_bound_that_the_tidied_answer_beats_is_refused(monkeypatch):
    monkeypatch.setattr(FastEngine, "__call__", lambda *_: Outcome(np.array([1]), 0.1))
    with pytest.raises(SolverError, match="bound is below"):
        solve(Problem([case("a", A=1, B=0.1)], [office("A", 1), office("B", 1)]))


@pytest.mark.slow
@pytest.mark.parametrize(
    "command", [["match"], ["backtest", "--periods", "2"], ["backtest", "--scenarios"]], ids=str
)
def test_the_commands_name_what_is_unproven(command, tmp_path, capsys, monkeypatch):
    folder = write_folder(
        tmp_path,
        cases="case,size\na,2\nb,2\n",
        affiliates="affiliate,capacity\nNorth,3\n",
        scores="case,North\na,0.5\nb,0.4\n",
        compatibility=None,
    )

    def output(*options):
        assert main([*command, str(folder), *options]) == 0
        return capsys.readouterr().out

    assert json.loads(output("--json"))["unproven"] == []
    assert "not proven" not in output().lower()

    leave_unproven(monkeypatch, "people")
    assert json.loads(output("--json"))["unproven"] == ["people"]
    assert "that as many people as possible are placed" in output()
