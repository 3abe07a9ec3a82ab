"""Puts cases back where the board had them, when moving them gained nothing worth having."""

from collections import defaultdict
from collections.abc import Sequence

import highspy
import numpy as np

from matching.solver.goals import Floor, Goal, meets
from matching.solver.highs import configure, run_mip
from matching.solver.instance import NOWHERE, Instance
from matching.solver.monitor import SolveMonitor


def put_back(
    instance: Instance,
    goal: Goal,
    floors: Sequence[Floor],
    choice: np.ndarray,
    board: np.ndarray,
    *,
    least: float,
    inertia: float,
    watch: SolveMonitor,
) -> np.ndarray:
    """Undo the sets of moves that gain less than `inertia` each, keeping a value of `least`."""
    choice = _untangle_twins(instance, floors, choice, board)
    moved = np.flatnonzero(choice != board)
    if (board[moved] == NOWHERE).all() or watch.over():
        return choice

    # One yes or no for each moved unit, whose column is what its return changes.
    back, away = board[moved], choice[moved]
    n, affiliates = len(moved), len(instance.upper)
    shift = np.zeros((affiliates + 1, n))  # the last row is NOWHERE
    shift[back, np.arange(n)], shift[away, np.arange(n)] = 1, -1
    shift = shift[:-1]
    gain = (shift * goal.value[moved].T).sum(axis=0) / inertia
    use, surplus = instance.use(choice)
    extra = instance.need[moved, 0] - np.outer(instance.least_average, instance.cases[moved])

    highs = configure(highspy.Highs(), mip_rel_gap=0.05, mip_abs_gap=0.1, mip_max_nodes=20)
    highs.addVars(n, np.zeros(n), np.ones(n))
    highs.changeColsCost(n, np.arange(n), -gain - (back != NOWHERE))
    highs.changeColsIntegrality(n, np.arange(n), np.ones(n, dtype=np.uint8))

    def keep(row: np.ndarray, low: float, high: float = np.inf) -> None:
        if len(columns := np.flatnonzero(row)):
            highs.addRow(low, high, len(columns), columns, row[columns])

    for (a, k), used in np.ndenumerate(use):
        keep(
            shift[a] * instance.need[moved, k],
            instance.lower[a, k] - used,
            instance.upper[a, k] - used,
        )
    for a in np.flatnonzero(instance.least_average):
        keep(shift[a] * extra[a], -surplus[a] - 1e-7)
    for floor in floors:
        keep(
            shift.sum(axis=0) * floor.weight[moved],
            floor.least - floor.weight[choice != NOWHERE].sum(),
        )
    keep(gain, (least - goal.of(choice)) / inertia)

    returned, _ = run_mip(highs, watch, lambda *_: False)
    if returned is None:
        return choice
    steadier = choice.copy()
    steadier[moved] = np.where(returned > 0.5, back, away)
    return (
        steadier
        if meets(instance, floors, steadier) and goal.of(steadier) >= least - 1e-9
        else choice
    )


def _untangle_twins(
    instance: Instance, floors: Sequence[Floor], choice: np.ndarray, board: np.ndarray
) -> np.ndarray:
    """Among units that are alike in every way, let those already in a chosen place keep it."""
    traits = [instance.need, instance.cases, instance.value, instance.allowed]
    moved = np.flatnonzero(choice != board)
    rows = np.column_stack([t[moved] for t in (*traits, *(floor.weight for floor in floors))])
    twins = defaultdict(list)
    for unit, row in zip(moved, rows, strict=True):
        twins[row.tobytes()].append(unit)

    choice = choice.copy()
    for units in twins.values():
        places, movers = choice[units].tolist(), []
        for unit in units:
            if board[unit] in places:
                places.remove(board[unit])
                choice[unit] = board[unit]
            else:
                movers.append(unit)
        choice[movers] = places
    return choice
