"""Runs an engine on one goal, and trusts nothing that it returns."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from matching.solution import SolverError
from matching.solver.goals import Constraints, Goal, Outcome, feasibility_goal, is_feasible
from matching.solver.instance import NOWHERE, Instance
from matching.solver.monitor import SolveMonitor

Engine = Callable[[Instance, Goal, Constraints, np.ndarray | None], Outcome]


def attempts(
    instance: Instance,
    engine: Engine,
    goal: Goal,
    constraints: Constraints,
    hint: np.ndarray | None,
    monitor: SolveMonitor,
) -> Iterator[Outcome]:
    """Yield the best outcome so far whenever the engine pauses or its time is up.

    The hint stands unless the engine finds better. The attempts end when more time would not help.
    """
    best = hint if hint is not None and is_feasible(instance, constraints, hint) else None
    bound = goal.trivial_bound(instance)
    monitor.record(None if best is None else goal.of(best), bound)
    if not instance.allowed.any():
        nobody = np.full(len(instance.units), NOWHERE)
        possible = is_feasible(instance, constraints, nobody)
        yield Outcome(nobody, bound) if possible else Outcome(None, -np.inf)
        return
    if best is not None and goal.of(best) >= bound - 1e-9:
        yield Outcome(best, bound)
        return

    outcome = Outcome(None, bound)
    while True:
        search = outcome.resume or partial(engine, instance, goal, constraints, hint)
        if not monitor.must_stop():
            outcome = search()
        found, bound = outcome.choice, min(bound, outcome.bound)
        if found is not None and not is_feasible(instance, constraints, found):
            raise SolverError("The solver's answer breaks a rule, so it was thrown away.")
        if found is not None and (best is None or goal.of(found) > goal.of(best) + 1e-9):
            hint = best = found
        if best is not None:
            require_bound(bound, goal.of(best))
        settled = bound == -np.inf or (best is not None and goal.proven(goal.of(best), bound))
        more = not settled and (outcome.resume is not None or monitor.must_stop())
        yield Outcome(best, bound, outcome.draft)
        if not more:
            return


def attempts_keeping_board(
    instance: Instance,
    engine: Engine,
    goal: Goal,
    constraints: Constraints,
    known: np.ndarray,
    board: np.ndarray | None,
    monitor: SolveMonitor,
) -> Iterator[tuple[np.ndarray, bool]]:
    """Improve on a known choice, and say if that is proven. A board within the gap is kept."""
    if board is not None and not is_feasible(instance, constraints, board):
        board = None
    hint = board if board is not None and goal.of(board) >= goal.of(known) else known
    for outcome in attempts(instance, engine, goal, constraints, hint, monitor):
        best = known if outcome.choice is None else outcome.choice
        if board is not None and goal.proven(goal.of(board), outcome.bound):
            best = board
        yield best, goal.proven(goal.of(best), outcome.bound)


def find_feasible(instance: Instance, engine: Engine, monitor: SolveMonitor) -> Outcome:
    """Look for any choice that keeps the rules, or a proof that there is none."""
    for outcome in attempts(instance, engine, feasibility_goal(instance), (), None, monitor):
        if monitor.must_stop():
            return outcome
    return outcome


def require_bound(bound: float, value: float) -> None:
    """Refuse a bound that a known answer beats by more than rounding error."""
    if bound < value - 1e-5 * max(1, abs(value)):
        raise SolverError("The solver's bound is below a known answer, so it proves nothing.")
