"""Puts cases back where the board had them, when moving them gained nothing worth having."""

from collections import defaultdict

import highspy
import numpy as np

from matching.solver.goals import Constraints, is_feasible, pair_constraints, unit_constraints
from matching.solver.highs import configure, run_mip
from matching.solver.instance import NOWHERE, Instance, total
from matching.solver.lexicographic import LexicographicResult
from matching.solver.monitor import SolveMonitor


def undo_small_moves(
    result: LexicographicResult,
    choice: np.ndarray,
    board: np.ndarray,
    min_gain: float,
    monitor: SolveMonitor,
) -> np.ndarray:
    """Undo the sets of moves that gain less than `min_gain` each, staying within the gap."""
    instance, goal, constraints = result.instance, result.goals[-1], result.constraints
    least = min(goal.of(choice), goal.target(result.outcome.bound) + 1e-8)
    choice = _swap_identical_units(instance, constraints, choice, board)
    moved = np.flatnonzero(choice != board)
    if (board[moved] == NOWHERE).all() or monitor.must_stop():
        return choice

    # Each moved unit has one binary variable, which is 1 if it goes back.
    back, away = board[moved], choice[moved]
    n, affiliates = len(moved), len(instance.upper)
    shift = np.zeros((affiliates + 1, n))  # the last row is NOWHERE
    shift[back, np.arange(n)], shift[away, np.arange(n)] = 1, -1
    shift = shift[:-1]
    gain = (shift * goal.value[moved].T).sum(axis=0) / min_gain
    use, surplus = instance.use(choice)
    extra = instance.need[moved, 0] - np.outer(instance.least_average, instance.cases[moved])

    highs = configure(highspy.Highs(), mip_rel_gap=0.05, mip_abs_gap=0.1, mip_max_nodes=20)
    highs.addVars(n, np.zeros(n), np.ones(n))
    highs.changeColsCost(n, np.arange(n), -gain - (back != NOWHERE))
    highs.changeColsIntegrality(n, np.arange(n), np.ones(n, dtype=np.uint8))

    def add_row(row: np.ndarray, low: float, high: float = np.inf) -> None:
        if len(columns := np.flatnonzero(row)):
            highs.addRow(low, high, len(columns), columns, row[columns])

    for (a, k), used in np.ndenumerate(use):
        change = shift[a] * instance.need[moved, k]
        add_row(change, instance.lower[a, k] - used, instance.upper[a, k] - used)
    for a in np.flatnonzero(instance.least_average):
        add_row(shift[a] * extra[a], -surplus[a] - 1e-7)
    for row in pair_constraints(constraints, choice):
        lacking = min(row.least - total(row.weight, choice), 0)
        add_row((shift * row.weight[moved].T).sum(axis=0), lacking)
    for constraint in unit_constraints(constraints):
        reached = constraint.weight[choice != NOWHERE].sum()
        add_row(shift.sum(axis=0) * constraint.weight[moved], constraint.least - reached)
    add_row(gain, (least - goal.of(choice)) / min_gain)

    returned, _ = run_mip(highs, monitor, lambda *_: False)
    if returned is None:
        return choice
    restored = choice.copy()
    restored[moved] = np.where(returned > 0.5, back, away)
    acceptable = is_feasible(instance, constraints, restored) and goal.of(restored) >= least - 1e-9
    return restored if acceptable else choice


def _swap_identical_units(
    instance: Instance, constraints: Constraints, choice: np.ndarray, board: np.ndarray
) -> np.ndarray:
    """Among units that are alike in every way, let those already in a chosen place keep it."""
    traits = [instance.need, instance.cases, instance.value, instance.allowed]
    moved = np.flatnonzero(choice != board)
    traits += [each.weight for each in unit_constraints(constraints)]
    traits += [each.weight for each in pair_constraints(constraints, choice)]
    rows = np.column_stack([trait[moved] for trait in traits])
    identical = defaultdict(list)
    for unit, row in zip(moved, rows, strict=True):
        identical[row.tobytes()].append(unit)

    choice = choice.copy()
    for units in identical.values():
        places, movers = choice[units].tolist(), []
        for unit in units:
            if board[unit] in places:
                places.remove(board[unit])
                choice[unit] = board[unit]
            else:
                movers.append(unit)
        choice[movers] = places
    return choice
