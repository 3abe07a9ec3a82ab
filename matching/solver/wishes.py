"""Meets wishes as far as it can, at a limited cost in employment.

The problem is first solved as if nobody had stated a wish. That *baseline* sets the employment to
keep, and the least that each family without a wish gets. Wish points are then maximised, and last
of all employment again, so that none is given up for nothing.
"""

import math
from dataclasses import replace

import numpy as np

from matching.solver.floors import PairConstraint
from matching.solver.goals import Goal, GoalConstraint, is_feasible, pair_constraints
from matching.solver.instance import NOWHERE, Instance, total
from matching.solver.lexicographic import (
    Engine,
    LexicographicResult,
    solve_goal,
    solve_in_order,
    solve_keeping_board,
)
from matching.solver.monitor import SolveMonitor
from matching.solver.polish import polish


def solve_with_wishes(
    instance: Instance, engine: Engine, gap: float, board: np.ndarray | None, monitor: SolveMonitor
) -> LexicographicResult:
    """Solve every goal, with wishes if a case that can move has any."""
    if (wishes := wish_goal(instance, gap)) is None:
        return solve_in_order(instance, engine, gap, board, monitor)

    # The baseline ignores the board, so that what a family is owed does not depend on it.
    for share in 0.5, 1.0:
        with monitor.subproblem(share):
            result = solve_in_order(instance, engine, gap, None, monitor)
        if result.outcome.choice is not None or result.outcome.infeasible:
            break
    if (baseline := result.outcome.choice) is None:
        return result
    instance, (*earlier, employment) = result.instance, result.goals
    rows = pair_constraints(result.constraints, baseline)
    baseline = polish(instance, earlier, baseline, rows=rows)
    unproven = set(result.unproven_stages)
    if not employment.proven(employment.of(baseline), result.outcome.bound):
        unproven.add("kept_employment")

    constraints = [*result.constraints, _kept(instance, employment, baseline, result.outcome.bound)]
    instance, placed = _guarded(instance, baseline)
    constraints.append(placed)
    with monitor.subproblem(0.7):
        best, proven = solve_keeping_board(
            instance, engine, wishes, constraints, baseline, board, monitor
        )
    if not proven:
        unproven.add(wishes.name)
    if best is not board:
        rows = pair_constraints(constraints, best)
        best = polish(replace(instance, value=wishes.value), earlier, best, rows=rows)
    constraints.append(PairConstraint(wishes.name, wishes.value, total(wishes.value, best)))
    if board is not None and is_feasible(instance, constraints, board):
        best = board
    outcome = solve_goal(instance, engine, employment, constraints, best, monitor)
    return replace(
        result,
        instance=instance,
        constraints=constraints,
        outcome=replace(outcome, bound=min(outcome.bound, result.outcome.bound)),
        unproven_stages=frozenset(unproven),
    )


def wish_goal(instance: Instance, gap: float) -> Goal | None:
    """The goal of wish points, or None if no placement can earn any."""
    wishes = instance.problem.wishes
    if not wishes:
        return None
    points = {case: {a: 1 / rank for a, rank in ranks.items()} for case, ranks in wishes.items()}
    if not (value := instance.table(points)).any():
        return None
    locked = sum(points.get(c, {}).get(a, 0) for c, a in instance.problem.locks.items() if a)
    # Points come in steps, so a bound can be rounded down to one.
    parts = math.lcm(*{rank for ranks in wishes.values() for rank in ranks.values()})
    return Goal("wishes", value, locked, gap, step=1 / parts if parts <= 1000 else 0.0)


def _kept(instance: Instance, goal: Goal, baseline: np.ndarray, bound: float) -> PairConstraint:
    """The objective may fall by a share of the scores alone, since prices can make it negative."""
    problem, value = instance.problem, goal.of(baseline)
    placed = [(c, place) for c, place in instance.placements(baseline).items() if place]
    scores = sum(problem.case(c).score(place, problem.case_score) for c, place in placed)
    # Counting from the bound keeps the share of the true best, which the baseline may miss.
    missed = max(min(bound, goal.proving_bound(value)) - value, 0)
    spare = max((1 - problem.keep) * (scores + missed) - missed, 0)
    return PairConstraint("kept_employment", goal.value, value - spare - goal.offset)


def _guarded(instance: Instance, baseline: np.ndarray) -> tuple[Instance, GoalConstraint]:
    """Each unit without a wish stays placed, and no case of it scores less than at the baseline."""
    problem, allowed = instance.problem, instance.allowed.copy()
    guarded = np.zeros(len(baseline))
    for index, unit in enumerate(instance.units):
        if baseline[index] != NOWHERE and not any(case.id in problem.wishes for case in unit):
            guarded[index] = 1
            for case in unit:
                scores = np.array([case.score(affiliate.id) for affiliate in problem.affiliates])
                allowed[index] &= scores >= scores[baseline[index]]
    return replace(instance, allowed=allowed), GoalConstraint("no_wish", guarded, guarded.sum())
