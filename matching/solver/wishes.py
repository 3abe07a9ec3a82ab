"""Meets wishes as far as it can, at a limited cost in employment.

The problem is first solved as if nobody had stated a wish. That *baseline* sets the employment to
keep, and the least that each family without a wish gets. Wish points are then maximised, and last
of all employment again, so that none is given up for nothing.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from matching.solver.floors import PairConstraint
from matching.solver.goals import Goal, GoalConstraint, Outcome, pair_constraints
from matching.solver.instance import NOWHERE, Instance, total
from matching.solver.monitor import SolveMonitor
from matching.solver.one_goal import Engine, attempts_keeping_board
from matching.solver.polish import polish
from matching.solver.stages import Reached, Stage


def as_baseline(stage: Stage, goals: list[Goal], before: Reached) -> Iterator[Reached]:
    """Run the stage of employment, and hand on what the wishes must keep of its answer."""
    *earlier, employment = goals
    for reached in stage(before):
        if (baseline := reached.outcome.choice) is None:
            yield replace(reached, name="kept_employment")
            continue
        instance, bound = reached.instance, reached.outcome.bound
        rows = pair_constraints(reached.constraints, baseline)
        baseline = polish(instance, earlier, baseline, rows=rows)
        guarded, placed = _guarded(instance, baseline)
        constraints = [*reached.constraints, _kept(instance, employment, baseline, bound), placed]
        proven = employment.proven(employment.of(baseline), bound)
        outcome = Outcome(baseline, bound)
        yield Reached("kept_employment", guarded, constraints, outcome, proven, reached.blind)


def meet_wishes(
    engine: Engine,
    goal: Goal,
    earlier: list[Goal],
    board: np.ndarray | None,
    monitor: SolveMonitor,
    before: Reached,
) -> Iterator[Reached]:
    """The stage that maximises wish points, starting from the baseline."""
    instance, constraints, baseline = before.instance, before.constraints, before.outcome.choice
    assert baseline is not None
    for found, proven in attempts_keeping_board(
        instance, engine, goal, constraints, baseline, board, monitor
    ):
        best = found
        if best is not board:
            rows = pair_constraints(constraints, best)
            best = polish(replace(instance, value=goal.value), earlier, best, rows=rows)
        points = PairConstraint(goal.name, goal.value, total(goal.value, best))
        outcome = Outcome(best, np.inf)
        yield Reached(goal.name, instance, [*constraints, points], outcome, proven, before.blind)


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
