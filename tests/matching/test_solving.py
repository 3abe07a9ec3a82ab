import json
from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
import pytest

from benchmarks.solver_problems import synthetic_problem
from matching import (
    PEOPLE,
    BreachKind,
    Case,
    CaseScore,
    Priority,
    Problem,
    SolverError,
    Status,
    UnplacedKind,
    check,
    export_model,
    solve,
)
from matching.solver import monitor
from matching.solver.fast.engine import FastEngine
from matching.solver.goals import Outcome
from matching.solver.instance import Instance
from tests.matching.samples import case, office, random_problem

EMPLOYMENT = Priority.EMPLOYMENT


def placed(problem, **options):
    return {id: place for id, place in solve(problem, **options).placements.items() if place}


def test_people_come_before_employment_unless_asked_otherwise():
    problem = Problem([case("worker", A=0.9), case("elders", 2, A=0)], [office("A", 2)])
    assert placed(problem) == {"elders": "A"}
    assert placed(problem.replace(priority=EMPLOYMENT)) == {"worker": "A"}


def test_the_papers_objective_still_places_a_case_that_scores_nothing_but_fits():
    assert placed(Problem([case("a", A=0)], [office("A", 1)], priority=EMPLOYMENT)) == {"a": "A"}


@pytest.mark.parametrize("solver", [None, "HiGHS"])
@pytest.mark.parametrize("bond", ["tie", "cross-reference with a lock"])
def test_a_tie_does_not_make_the_papers_objective_place_everyone(bond, solver):
    free = [case("A", North=1.0, South=0.1), case("B", 2, North=0.1)]
    offices = [office("North", 2), office("South", 1)]
    if bond == "tie":
        tied = case("C", West=0.5).replace(tied_to="West")
        problem = Problem([*free, tied], [*offices, office("West", 1)])
    else:
        problem = Problem(
            [*free, case("C", West=0.5), case("D", West=0)],
            [*offices, office("West", 2)],
            cross_references=[("C", "D")],
            locks={"D": "West"},
        )
    solution = solve(problem.replace(priority=EMPLOYMENT), solver=solver)
    assert (solution.status, solution.placements["B"]) == (Status.OPTIMAL, None)
    assert (solution.objective, solution.bound) == pytest.approx((1.5, 1.5), rel=0.002)


def test_progress_never_reports_a_bound_that_holds_only_if_everyone_fits(monkeypatch):
    monkeypatch.setattr(monitor, "_POLL_SECONDS", 0)
    # Split into fractions, all three would fit, but only with the worker away from A.
    cases = [case("worker", 2, A=1, B=0), case("x", 2, A=0), case("y", 2, A=0, B=0)]
    seen = []
    problem = Problem(cases, [office("A", 3), office("B", 3)])
    assert solve(problem, on_progress=seen.append).objective == 1
    assert min(progress.bound for progress in seen if progress.bound is not None) >= 1 - 1e-6


def test_when_not_all_fit_urgency_comes_first_and_then_the_wait():
    cases = [
        case("employable", A=0.9),
        case("waiting", A=0.2).replace(waiting_days=30),
        case("urgent", A=0.1).replace(urgent=True),
    ]
    assert set(placed(Problem(cases, [office("A", 1)]))) == {"urgent"}
    assert set(placed(Problem(cases, [office("A", 2)]))) == {"urgent", "waiting"}


@pytest.mark.parametrize("priority", Priority)
def test_a_price_steers_a_case_but_never_leaves_it_out(priority):
    offices = [office("A", 2, prices={PEOPLE: 9}), office("B", 2, prices={PEOPLE: 5})]
    solution = solve(Problem([case("a", 2, A=0.9, B=0.1)], offices, priority=priority))
    assert solution.placements == {"a": "B"}
    assert (solution.expected_employed, solution.objective) == pytest.approx((0.1, -9.9))


@pytest.mark.parametrize(("kind", "place"), [(CaseScore.MAX, "A"), (CaseScore.MIN, "B")])
def test_the_case_score_decides(kind, place):
    family = Case("a", 2, {"A": 1, "B": 1}, member_scores={"A": (0.9, 0.1), "B": (0.5, 0.5)})
    assert placed(Problem([family], [office("A", 2), office("B", 2)], case_score=kind)) == {
        "a": place
    }


def test_a_lock_stands_and_an_overfilled_affiliate_takes_no_more():
    cases = [case("a", 3, A=0.1, B=0.9).replace(unmet={"A": ("Arabic",)}), case("b", A=0.9, B=0.1)]
    solution = solve(Problem(cases, [office("A", 2), office("B", 5)], locks={"a": "A"}))
    assert (solution.status, solution.placements) == (Status.OPTIMAL, {"a": "A", "b": "B"})
    assert {breach.kind for breach in solution.breaches} == {"overfill", "unsupported"}


def test_a_lock_that_lowers_the_average_size_is_made_up_for_if_it_can_be():
    offices = [office("A", 9, min_avg_size=2), office("B", 9)]
    problem = Problem([case("a", A=1), case("b", 3, A=0.1, B=0.9)], offices, locks={"a": "A"})
    assert placed(problem) == {"a": "A", "b": "A"}

    solution = solve(problem.replace(cases=[case("a", A=1), case("b", A=0.9, B=0.1)]))
    assert solution.placements == {"a": "A", "b": "B"}
    assert [breach.kind for breach in solution.breaches] == [BreachKind.AVERAGE_SIZE]


def test_a_cross_referenced_case_follows_a_lock_or_says_why_it_cannot():
    cases = [case("a", A=0.1, B=0.9), case("b", 2, A=0.1, B=0.9)]
    problem = Problem(
        cases, [office("A", 3), office("B", 9)], cross_references=[("a", "b")], locks={"a": "A"}
    )
    assert placed(problem) == {"a": "A", "b": "A"}

    solution = solve(problem.replace(affiliates=[office("A", 2), office("B", 9)]))
    assert solution.unplaced["b"].remedy == "1 more place at A."
    assert [breach.kind for breach in solution.breaches] == [BreachKind.CROSS_REFERENCE]


def test_a_tied_case_has_first_call_on_its_affiliate_whatever_the_supports():
    tied = case("tied", 2, A=0, B=1).replace(tied_to="A", unmet={"A": ("Arabic",)})
    problem = Problem(
        [tied, case("free", 2, A=1)], [office("A", 2), office("B", 9)], priority=EMPLOYMENT
    )
    solution = solve(problem)
    assert solution.placements == {"tied": "A", "free": None}
    assert solution.breaches[0].unmet == ("Arabic",)

    solution = solve(problem.replace(affiliates=[office("A", 1), office("B", 9)]))
    assert solution.unplaced["tied"].kind is UnplacedKind.NO_ROOM


@pytest.mark.parametrize("cases", [[], [case("a")]])
@pytest.mark.parametrize("offices", [[], [office("A", 0)]])
def test_a_problem_with_nothing_to_decide_is_optimal(cases, offices):
    solution = solve(Problem(cases, offices), start={})
    assert (solution.status, solution.gap, len(solution.unplaced)) == (
        Status.OPTIMAL,
        0,
        len(cases),
    )


def test_an_infeasible_problem_names_only_the_bound_and_the_lock_at_fault():
    offices = [office("A", 5, lower={PEOPLE: 3}), office("B", 9, lower={PEOPLE: 1})]
    cases = [case("a", 3, A=1, B=1), case("b", 1, A=1, B=1), case("c", 1, B=1)]
    solution = solve(Problem(cases, offices, locks={"a": "B", "c": "B"}))
    assert solution.status is Status.INFEASIBLE
    assert solution.diagnosis.conflicts[0] == "No placement fills 3 places at A."
    assert solution.diagnosis.locked_case_ids == ("a",)
    assert solution.diagnosis.remedies == (
        "Reduce the lower bounds by 2 places, the least that will do: A from 3 to 1.",
        "Or unlock case a.",
    )
    assert json.loads(json.dumps(solution.to_dict()))["diagnosis"]["changes"][0]["suggested"] == 1


def test_bounds_that_no_whole_family_fits_between_suggest_more_room():
    problem = Problem([case("a", 6, A=1)], [office("A", 4, lower={PEOPLE: 4})])
    assert "Or raise the upper bounds at A by 2." in solve(problem).diagnosis.remedies


def test_a_swap_that_gains_nothing_is_undone_while_one_that_gains_is_made():
    cases = [case("a", A=0.3, B=0.4), case("b", A=0.5, B=0.6), case("c", C=0.9, D=0.1)]
    problem = Problem(cases, [office(name, 1) for name in "ABCD"])
    for first, second in ("AB", "BA"):
        start = {"a": first, "b": second, "c": "D"}
        assert placed(problem, start=start, gap=0) == start | {"c": "C"}


@pytest.fixture(scope="module")
def caseload():
    return synthetic_problem(150, 12, min_avg_size=2, min_fill="0.5")


def test_the_same_input_gives_the_same_placements_even_from_two_threads(caseload):
    alone = solve(caseload, gap=0.003, seed=3)
    with ThreadPoolExecutor(2) as pool:
        answers = list(pool.map(lambda _: solve(caseload, gap=0.003, seed=3), range(2)))
    assert [answer.placements for answer in answers] == [alone.placements] * 2


@pytest.mark.parametrize("solver", [None, "HiGHS"])
def test_stopping_keeps_the_best_answer_with_its_gap(caseload, solver, monkeypatch):
    monkeypatch.setattr(monitor, "_POLL_SECONDS", 0)
    seen = []
    solution = solve(
        caseload,
        gap=0,
        solver=solver,
        on_progress=seen.append,
        should_stop=lambda: any(progress.gap is not None for progress in seen),
    )
    assert solution.status is Status.FEASIBLE
    assert check(caseload, solution.placements).feasible
    assert solution.gap == pytest.approx(1 - solution.objective / solution.bound)
    assert solution.gap > 0
    assert (seen[-1].best, seen[-1].bound) == pytest.approx((solution.objective, solution.bound))


def test_with_no_time_the_answer_is_rough_or_absent_but_never_called_optimal():
    problem = Problem([case("a", A=1, B=0.9), case("b", A=1)], [office("A", 1), office("B", 1)])
    rough = solve(problem, time_limit=0)
    assert (rough.status, rough.objective, rough.bound) == (Status.FEASIBLE, 1, 2)

    bounded = problem.replace(affiliates=[office("A", 1), office("B", 1, lower={PEOPLE: 1})])
    absent = solve(bounded, time_limit=0)
    assert (absent.status, absent.bound, absent.found) == (Status.TIMEOUT, None, False)


def test_an_error_in_the_callers_function_reaches_the_caller(caseload, monkeypatch):
    monkeypatch.setattr(monitor, "_POLL_SECONDS", 0)
    calls = [False] * 3
    with pytest.raises(IndexError):
        solve(caseload, gap=0, solver="HiGHS", should_stop=calls.pop)


def test_an_answer_that_breaks_a_rule_is_refused_by_the_checker(monkeypatch):
    monkeypatch.setattr(FastEngine, "__call__", lambda *_: Outcome(np.array([0, 0]), 2.0))
    monkeypatch.setattr(Instance, "admits", lambda *_: True)
    with pytest.raises(SolverError, match=r"checker refused.*1 over"):
        solve(Problem([case("a", A=1), case("b", A=1)], [office("A", 1)]))


@pytest.mark.filterwarnings("ignore:PULP_CBC_CMD is deprecated")  # PuLP 4 is pinned out
@pytest.mark.parametrize("seed", range(6))
def test_cbc_finds_the_same_optimum(seed):
    problem = random_problem(seed, cases=10)
    ours, theirs = solve(problem, gap=0), solve(problem, gap=0, solver="cbc")
    assert (theirs.status, theirs.objective) == (ours.status, pytest.approx(ours.objective))


@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_an_exported_model_has_the_same_optimum(ending, tmp_path):
    cases = [case("worker", A=0.9), case("elders", 2, A=0.25), case("locked", A=0.5)]
    export_model(Problem(cases, [office("A", 3)], locks={"locked": "A"}), tmp_path / f"m.{ending}")
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 1)
    highs.readModel(str(tmp_path / f"m.{ending}"))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(0.75)
