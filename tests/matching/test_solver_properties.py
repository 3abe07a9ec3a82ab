"""The solver against brute force, and the fast path against the plain model."""

import random

import pytest

from matching import Priority, Status, check, solve
from matching.solver.fast import engine
from tests.matching.brute_force import best_rank, feasible_placements, rank, rank_of
from tests.matching.samples import random_problem, snug_problem

SEEDS = range(100)


def assert_agrees(problem, solution, best):
    if best is None:
        assert solution.status is Status.INFEASIBLE
    else:
        assert solution.status is Status.OPTIMAL
        assert rank_of(problem, solution.placements) == best
        assert solution.bound >= best[-1] - 1e-6


@pytest.mark.parametrize("priority", Priority)
@pytest.mark.parametrize("make", [random_problem, snug_problem])
@pytest.mark.parametrize("seed", SEEDS)
def test_both_paths_agree_with_brute_force(seed, make, priority):
    problem = make(seed, cases=5).replace(priority=priority)
    best = best_rank(problem)
    for solver in (None, "HiGHS"):
        assert_agrees(problem, solve(problem, gap=0, solver=solver), best)


@pytest.mark.slow
def test_the_seeds_include_problems_where_everyone_fits_but_employment_leaves_someone_out():
    telling = 0
    for seed in SEEDS:
        problem = snug_problem(seed, cases=5).replace(priority=Priority.EMPLOYMENT)
        boards = [(rank(problem, *p), p[1].unplaced_people) for p in feasible_placements(problem)]
        full = [ranked for ranked, unplaced in boards if not unplaced]
        telling += bool(full) and max(full) < max(boards)[0]
    assert telling >= 5


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(160))
def test_the_fast_path_agrees_with_the_plain_model_and_its_bounds_hold(seed):
    problem = random_problem(seed, cases=30 if seed < 40 else 70, affiliates=7)
    plain = solve(problem, gap=0, solver="HiGHS")
    best = rank_of(problem, plain.placements) if plain.found else None
    assert_agrees(problem, solve(problem, gap=0, seed=seed), best)

    # A loose gap stops at the relaxation and its cuts, so their bound is the one reported.
    rough = solve(problem, gap=0.05)
    if best and rank_of(problem, rough.placements)[:-1] == best[:-1]:
        assert rough.objective <= plain.objective + 1e-6 <= rough.bound + 2e-6
        assert rough.gap <= 0.05 + 1e-9


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("dives", [True, False])
def test_a_core_that_has_to_widen_reaches_the_same_optimum(seed, dives, monkeypatch):
    problem = random_problem(seed, cases=16, affiliates=6)
    plain = solve(problem, gap=0, solver="HiGHS")
    monkeypatch.setattr(engine, "_LARGE_CORE", 0)
    if not dives:
        monkeypatch.setattr(engine.Dive, "run", lambda *_: None)
        monkeypatch.setattr(engine, "can_search", lambda _: False)
    best = rank_of(problem, plain.placements) if plain.found else None
    assert_agrees(problem, solve(problem, gap=0), best)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_a_best_start_is_kept_and_any_other_is_improved(seed):
    problem = random_problem(seed, cases=5)
    boards = [
        (rank(problem, *pair), pair[1].placed_people, pair[0])
        for pair in feasible_placements(problem)
    ]
    if not boards:
        assert solve(problem, start=problem.locks).status is Status.INFEASIBLE
        return
    top = max(board[:2] for board in boards)
    rng = random.Random(seed)
    start = rng.choice([board for board in boards if board[:2] == top])[2]
    assert solve(problem, gap=0, start=start).placements == start

    places = [None, *(affiliate.id for affiliate in problem.affiliates)]
    start = {case.id: rng.choice(places) for case in problem.cases}
    solution = solve(problem, gap=0, start=start)
    assert_agrees(problem, solution, top[0])
    for case_id, place in start.items():
        undone = {**solution.placements, case_id: place}
        if place and undone != solution.placements and check(problem, undone).feasible:
            assert rank_of(problem, undone) < top[0]


@pytest.mark.slow
def test_the_suggested_lower_bounds_are_the_least_that_brute_force_allows():
    diagnosed = 0
    for seed in range(120):
        problem = random_problem(seed, cases=5)
        if not (diagnosis := solve(problem).diagnosis):
            continue
        diagnosed += 1
        unbounded = problem.replace(affiliates=[a.replace(lower={}) for a in problem.affiliates])
        least = min(
            sum(
                max(n - report.use[a.id].get(s, 0), 0)
                for a in problem.affiliates
                for s, n in a.lower.items()
            )
            for _, report in feasible_placements(unbounded)
        )
        assert sum(change.current - change.suggested for change in diagnosis.changes) == least

        eased = {a.id: dict(a.lower) for a in problem.affiliates}
        for change in diagnosis.changes:
            eased[change.affiliate_id][change.service] = change.suggested
        assert best_rank(
            problem.replace(affiliates=[a.replace(lower=eased[a.id]) for a in problem.affiliates])
        )
    assert diagnosed > 10
