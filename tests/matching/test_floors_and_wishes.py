"""Group floors and wishes: by example, against brute force, and against the known optima."""

import json
import random
from itertools import count, permutations, product

import numpy as np
import pytest

from benchmarks import fairness
from matching import Group, Problem, ProblemError, Status, check, solve, wish_trade_off
from matching.solver import monitor
from tests.matching.brute_force import allowed_for_wishes, best_rank, rank_of
from tests.matching.reference_model import ReferenceModel
from tests.matching.samples import (
    case,
    office,
    random_problem,
    snug_problem,
    with_groups,
    with_wishes,
)
from tests.support import shared


def two_families(**fields):
    """Employment alone gives the better affiliate to the single person."""
    cases = [case("single", A=0.9, B=0.1), case("parent", A=0.5, B=0.3)]
    return Problem(cases, [office("A", 1), office("B", 1)], **fields)


def mixed_problem(seed, cases=5, affiliates=3):
    problem = (random_problem, snug_problem)[seed % 2](seed, cases, affiliates)
    return with_groups(problem, seed) if seed % 5 else problem


def test_a_floor_comes_before_employment_and_zero_only_reports():
    parents = Group("household", "lone parents", ["parent"])
    (met,) = solve(two_families(groups=[parents])).groups
    assert (met.expected_employed, met.lottery, met.met) == (0.5, 0.4, True)
    (reported,) = solve(two_families(groups=[parents.replace(floor=0)])).groups
    assert (reported.expected_employed, reported.met) == (0.3, True)


def test_floors_that_conflict_raise_the_worst_group_and_keep_the_others():
    cases = [*two_families().cases, case("old", C=0.2, D=0.1), case("young", C=0.9, D=0.1)]
    groups = [Group("who", name, [name]) for name in ("single", "parent", "old")]
    solution = solve(Problem(cases, [office(name, 1) for name in "ABCD"], groups=groups))
    assert solution.status is Status.OPTIMAL
    assert solution.placements == {"single": "A", "parent": "B", "old": "C", "young": "D"}
    assert [group.met for group in solution.groups] == [True, False, True]


def test_wishes_are_met_only_within_the_share_to_keep():
    wishes = {"single": {"B": 1}, "parent": {"A": 1, "B": 2}}
    assert solve(two_families(wishes=wishes, keep=0.51)).wish_points == 0.5
    assert solve(two_families(wishes=wishes, keep=0.5)).first_choices == 2


def test_a_family_without_a_wish_does_not_pay_for_anothers():
    problem = two_families(wishes={"parent": {"A": 1}}, keep=0)
    assert solve(problem).placements["single"] == "A"


def test_the_trade_off_gives_one_answer_for_each_share_highest_first():
    problem = two_families(wishes={"single": {"B": 1}, "parent": {"A": 1}})
    curve = wish_trade_off(problem, [0.5, 1])
    points = [(keep, s.expected_employed, s.first_choices) for keep, s in curve.items()]
    assert points == [(1, 1.2, 0), (0.5, 0.6, 2)]


@pytest.mark.slow
def test_a_family_can_gain_by_misreporting_as_the_manual_says():
    """Three families rank three single places. The first truly prefers A to B, and B to C."""
    empty = Problem([case(name, A=0, B=0, C=0) for name in "xyz"], [office(a, 1) for a in "ABC"])
    boards = [dict(zip("xyz", places, strict=True)) for places in permutations("ABC")]

    def problem(*orders):
        ranks = [{place: n for n, place in enumerate(order, start=1)} for order in orders]
        return empty.replace(wishes=dict(zip("xyz", ranks, strict=True)))

    def outcomes(*orders):
        stated = problem(*orders)
        points = [round(check(stated, board).wish_points, 9) for board in boards]
        return {board["x"] for board, n in zip(boards, points, strict=True) if n == max(points)}

    reports = [order for length in (1, 2, 3) for order in permutations("ABC", length)]
    gains = 0
    for others in product(permutations("ABC"), repeat=2):
        honest = outcomes("ABC", *others)
        # A gain counts if the lie surely gives a better place than the truth may.
        if lies := [lie for lie in reports if max(outcomes(lie, *others)) < max(honest)]:
            gains += 1
            assert solve(problem(lies[0], *others)).placements["x"] < max(honest)
    assert gains == 16


def test_only_a_problem_that_uses_them_is_stored_in_the_later_format():
    plain = two_families().to_dict()
    assert plain["format"] == 1
    assert not plain.keys() & {"groups", "capacity", "wishes", "keep"}
    problem = with_wishes(with_groups(random_problem(1), 1), 1)
    assert problem.to_dict()["format"] == 2
    assert Problem.from_dict(json.loads(json.dumps(problem.to_dict()))) == problem


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"groups": [Group("a", "b", ["nobody"])]}, "no case 'nobody'"),
        ({"groups": [Group("a", "b", [])] * 2}, "more than once"),
        ({"capacity": {"A": -1}}, "the capacity"),
        ({"wishes": {"nobody": {"A": 1}}}, "no case 'nobody'"),
        ({"wishes": {"parent": {"Z": 1}}}, "no affiliate 'Z'"),
        ({"wishes": {"parent": {"A": 0}}}, "Case parent: its rank of A"),
        ({"keep": float("nan")}, "from 0 to 1"),
    ],
)
def test_bad_input_is_refused(fields, words):
    with pytest.raises(ProblemError, match=words):
        two_families(**fields)


@pytest.mark.parametrize("fields", [{"floor": -1}, {"name": ""}, {"case_ids": "007"}])
def test_a_bad_group_is_refused(fields):
    with pytest.raises(ProblemError):
        Group("a", "b", []).replace(**fields)


@pytest.mark.parametrize(
    "seed", [*range(20), *(pytest.param(s, marks=pytest.mark.slow) for s in range(20, 240))]
)
def test_both_paths_agree_with_brute_force(seed):
    problem = mixed_problem(seed)
    wishing, best, rng = with_wishes(problem, seed), best_rank(problem), random.Random(seed)
    places = [None, *(affiliate.id for affiliate in problem.affiliates)]
    board = {each.id: rng.choice(places) for each in problem.cases}
    for solver in None, "HiGHS":
        baseline = solve(problem, gap=0, solver=solver)
        if best is None:
            assert baseline.status is solve(wishing, solver=solver).status is Status.INFEASIBLE
            continue
        assert baseline.status is Status.OPTIMAL
        assert rank_of(problem, baseline.placements) == best
        moved = solve(problem, gap=0, solver=solver, start=board)
        assert rank_of(problem, moved.placements) == best

        allowed = list(allowed_for_wishes(wishing, baseline.placements))
        top = max(figures for figures, _ in allowed)
        winners = [placements for figures, placements in allowed if figures == top]
        for start in None, board:
            solution = solve(wishing, gap=0, solver=solver, start=start)
            assert solution.status is Status.OPTIMAL
            assert solution.placements in winners
        again = solve(wishing, gap=0, solver=solver, start=solution.placements)
        assert again.placements == solution.placements


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_a_solve_that_is_stopped_claims_no_more_than_it_proved(seed, monkeypatch):
    problem = with_wishes(mixed_problem(seed), seed)
    best = solve(problem, gap=0)
    monkeypatch.setattr(monitor, "_POLL_SECONDS", 0)
    for last in 0, 5, 15, 40:
        checks = count()
        stopped = solve(problem, gap=0, should_stop=lambda c=checks, n=last: next(c) >= n)
        assert not stopped.found or check(problem, stopped.placements).feasible
        if stopped.status is Status.OPTIMAL:
            assert rank_of(problem, stopped.placements) == rank_of(problem, best.placements)
            assert stopped.wish_points == pytest.approx(best.wish_points)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_a_separate_model_confirms_floors_and_wishes(seed):
    problem = with_wishes(mixed_problem(seed, cases=20, affiliates=5), seed)
    model = ReferenceModel(problem.to_dict())
    baseline, solution = solve(problem.replace(wishes={}), gap=0), solve(problem, gap=0)
    if (excused := model.least_excused()) is None:
        assert solution.status is Status.INFEASIBLE
        return
    assert solution.status is Status.OPTIMAL
    before, placed = model.read(baseline.placements), model.read(solution.placements)
    *earlier, employment = model.goals.values()
    rows = model.average_rows(excused)
    for goal in earlier:
        rows.append((goal, model.best(goal, rows), np.inf))

    # No group below its floor can rise without lowering one that is no better off.
    shares = np.array(model.shares(placed))
    assert sorted(shares) == pytest.approx(sorted(model.shares(before)), abs=1e-4)
    for index in np.flatnonzero(shares < 1 - 1e-6):
        raised = np.minimum(shares, shares[index] + 1e-3)
        raised[index] += 1e-3
        assert model.best(0 * placed, rows + model.floor_rows(np.minimum(raised, 1))) is None

    best = model.best(employment, rows + model.floor_rows(model.shares(before)))
    assert baseline.objective == pytest.approx(best, abs=1e-5)
    rows += model.floor_rows(shares) + model.wish_rows(before)
    assert model.keeps(placed, rows)
    assert solution.wish_points == pytest.approx(model.best(model.points, rows), abs=1e-5)
    rows.append((model.points, solution.wish_points - 1e-7, np.inf))
    assert solution.objective == pytest.approx(model.best(employment, rows), abs=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize(("floor", "best"), fairness.FLOOR_OPTIMA.items())
def test_the_real_years_optima_are_met(floor, best):
    solution = solve(fairness.real_year(shared("hias-fy17"), floor), time_limit=600)
    assert solution.status is Status.OPTIMAL
    assert solution.expected_employed == pytest.approx(best, rel=fairness.WITHIN)
    assert all(group.met for group in solution.groups)
    lottery = sum(group.lottery for group in solution.groups if group.column == "household")
    assert round(lottery, 2) == 150.98


@pytest.mark.slow
@pytest.mark.parametrize(("keep", "best"), fairness.WISH_OPTIMA.items())
def test_the_students_optima_are_met(keep, best):
    solution = solve(fairness.students(shared("wpi-wishes"), keep), time_limit=600)
    assert (solution.status, solution.unplaced_people) == (Status.OPTIMAL, 0)
    assert solution.wish_points == pytest.approx(best, rel=fairness.WITHIN)
    assert solution.expected_employed >= keep * 510.76 - 1e-6
