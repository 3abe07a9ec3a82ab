"""The steps that give a good answer early: prices, local search, and the sharing of time."""

from itertools import count

import numpy as np
import pytest

from benchmarks.solver_problems import assignment_problem, synthetic_problem, with_floors
from matching import Status, check, solve
from matching.solver import monitor
from matching.solver.fast import engine
from matching.solver.fast.aggregation import AggregatedProgram
from matching.solver.fast.engine import FastEngine
from matching.solver.fast.lagrangian import Prices, estimate, refine
from matching.solver.fast.master import RestrictedMaster
from matching.solver.floors import Floors
from matching.solver.goals import Outcome, goals_of
from matching.solver.instance import Instance
from matching.solver.monitor import SolveMonitor
from matching.solver.stages import Reached, solve_stages
from tests.matching.brute_force import best_rank, rank_of
from tests.matching.samples import random_problem, snug_problem, with_groups, with_wishes
from tests.matching.stopping import treat_as_large
from tests.matching.test_unproven import CROWDED


@pytest.fixture(scope="module")
def ruled():
    return with_floors(synthetic_problem(300, 10, min_fill="0.9", min_avg_size=2.3))


@pytest.fixture(scope="module")
def program(ruled):
    instance = Instance.of(ruled)
    floors = Floors.of(instance).rows(1.05)
    return AggregatedProgram.of(instance, goals_of(instance, 0)[-1], floors)


def whole_lp(program, prices=None):
    lp = RestrictedMaster(program, SolveMonitor(60))
    if prices:
        lp.start_at(prices, np.random.default_rng(0))
    lp.add_columns(np.isfinite(program.value))
    assert lp.solve()
    return lp


def test_refined_prices_give_a_true_bound_close_to_the_lps(program):
    lp = whole_lp(program)
    prices = refine(Prices.zero(program), np.random.default_rng(0), SolveMonitor(60))
    assert lp.prices().bound() == pytest.approx(lp.value)
    assert lp.value - 1e-6 <= prices.bound() <= 1.001 * lp.value < Prices.zero(program).bound()


def test_starting_at_estimated_prices_saves_pivots_and_changes_no_optimum(program):
    cold, warm = whole_lp(program), whole_lp(program, estimate(program, np.random.default_rng(0)))
    assert warm.value == pytest.approx(cold.value)
    pivots = [lp.highs.getInfo().simplex_iteration_count for lp in (warm, cold)]
    assert pivots[0] < pivots[1]


def test_a_large_caseload_is_proven_without_the_lp_and_repeatably(ruled, monkeypatch):
    treat_as_large(monkeypatch, lagrangian=True)
    monkeypatch.delattr(RestrictedMaster, "solve")
    solution = solve(ruled, gap=0.01)
    assert (solution.status, solution.unplaced_people) == (Status.OPTIMAL, 0)
    assert all(group.met for group in solution.groups)
    assert solve(ruled, gap=0.01).placements == solution.placements


@pytest.mark.slow
@pytest.mark.parametrize(
    "seed", [*range(8), *(pytest.param(s, marks=pytest.mark.slow) for s in range(8, 120))]
)
def test_the_steps_for_large_problems_agree_with_brute_force(seed, monkeypatch):
    problem = with_groups((random_problem, snug_problem)[seed % 2](seed, 5, 3), seed)
    treat_as_large(monkeypatch, lagrangian=seed % 4 < 2)
    solution, best = solve(problem, gap=0), best_rank(problem)
    assert solution.status is (Status.INFEASIBLE if best is None else Status.OPTIMAL)
    if best:
        assert rank_of(problem, solution.placements) == best
        assert solve(with_wishes(problem, seed), gap=0).status is Status.OPTIMAL


def test_a_problem_whose_cases_all_differ_in_need_is_solved_without_a_dive(monkeypatch):
    monkeypatch.delattr(engine.Dive, "run")
    problem = assignment_problem(2)
    ours, plain = solve(problem, gap=0), solve(problem, gap=0, solver="HiGHS")
    assert (ours.status, ours.objective) == (Status.OPTIMAL, pytest.approx(plain.objective))


def test_once_an_answer_is_reported_no_stop_leaves_employment_to_chance(monkeypatch):
    shortage = synthetic_problem(200, 16, max_fill="0.9", min_avg_size=2)
    best = solve(shortage, gap=0.01)
    monkeypatch.setattr(monitor, "_POLL_SECONDS", 0)
    for last in 0, 6, 20:
        seen, checks = [], count()
        stopped = solve(
            shortage,
            on_progress=seen.append,
            should_stop=lambda s=seen, c=checks, n=last: bool(s) and next(c) >= n,
        )
        assert stopped.status is Status.FEASIBLE
        assert check(shortage, stopped.placements).feasible
        assert stopped.objective >= 0.97 * best.objective
        assert stopped.gap < 0.05


def test_a_goal_that_ran_out_of_its_share_of_time_is_taken_up_again(monkeypatch):
    best, search, cut = solve(CROWDED), FastEngine.__call__, []

    def first_turn_is_too_short(self, instance, goal, constraints, hint):
        if goal.name == "people" and not cut:
            cut.append(goal)
            self.monitor._deadline = 0
            return Outcome(hint, np.inf)
        return search(self, instance, goal, constraints, hint)

    monkeypatch.setattr(FastEngine, "__call__", first_turn_is_too_short)
    solution = solve(CROWDED)
    assert cut
    assert (solution.status, solution.placements) == (Status.OPTIMAL, best.placements)


@pytest.mark.parametrize(("time_for_later", "kept"), [(True, [1, 1]), (False, [0, 0])])
def test_a_late_gain_is_kept_only_if_the_later_stages_get_time(time_for_later, kept):
    instance, clock = Instance.of(CROWDED), SolveMonitor(1e6)
    clock._began -= 1000

    def reached(mark, proven):
        return Reached("", instance, (), Outcome(np.full(len(instance.units), mark), 0), proven)

    def earlier(_):
        yield reached(0, proven=False)
        clock._stopped = not time_for_later
        yield reached(1, proven=True)

    def later(before):
        yield reached(before.outcome.choice[0], proven=False)

    answer = solve_stages([earlier, later], reached(0, proven=True), None, clock)
    assert [each.outcome.choice[0] for each in answer] == kept
