"""The linear form of the constraints whose weights depend on where a unit goes.

Sums over the worst groups need continuous variables from 0 to 1, called *levels*. Each group has a
level `r` that is at most its share of its floor. The sum of the `k` worst is the most that
`k t - sum(d)` can be, where `t` is a level and each group has a level `d >= t - r`.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from matching.solver.floors import Floors, PairConstraint, WorstGroupsConstraint
from matching.solver.goals import Constraints, Goal, WorstGroupsGoal


@dataclass(frozen=True)
class SideRows:
    """Rows `on_pairs + on_levels >= least`, scaled so that a typical pair's weight is 1."""

    on_pairs: np.ndarray  # [row, unit, affiliate], for the first rows only
    on_levels: np.ndarray  # [row, level]
    least: np.ndarray  # [row]
    value: np.ndarray  # [level]: what it adds to the goal
    floors: Floors | None
    sums: Sequence[int]  # the `k` of each sum

    @classmethod
    def of(cls, goal: Goal, constraints: Constraints) -> "SideRows":
        held = next((c for c in constraints if isinstance(c, WorstGroupsConstraint)), None)
        floors, least_sums = (held.floors, dict(held.least)) if held else (None, {})
        if isinstance(goal, WorstGroupsGoal):
            floors, least_sums[goal.k] = goal.floors, 0.0
        pairs = floors.rows(0.0) if floors else []
        groups = len(pairs)
        pairs += [c for c in constraints if isinstance(c, PairConstraint)]

        rows, levels = (n + len(least_sums) * (groups + 1) for n in (len(pairs), groups))
        on_levels, least, value = np.zeros((rows, levels)), np.zeros(rows), np.zeros(levels)
        least[: len(pairs)] = [c.least for c in pairs]
        r = np.arange(groups)
        on_levels[r, r] = -1
        for index, (k, least_sum) in enumerate(least_sums.items()):
            row, t = (n + index * (groups + 1) for n in (len(pairs), groups))
            d = t + 1 + r
            on_levels[row, t], on_levels[row, d], least[row] = k, -1, least_sum
            for level, entry in (d, 1), (r, 1), (t, -1):
                on_levels[row + 1 + r, level] = entry
            if isinstance(goal, WorstGroupsGoal) and k == goal.k:
                value = on_levels[row].copy()

        scale = np.full(rows, typical(floors.share) if floors else 1.0)
        scale[: len(pairs)] = [typical(c.weight) for c in pairs]
        on_pairs = np.array([c.weight for c in pairs], float).reshape(len(pairs), *goal.value.shape)
        on_pairs /= scale[: len(pairs), None, None]
        return cls(
            on_pairs, on_levels / scale[:, None], least / scale, value, floors, [*least_sums]
        )

    def levels(self, choice: np.ndarray) -> np.ndarray:
        """The levels that go with a choice."""
        if self.floors is None:
            return np.zeros(0)
        r = self.floors.reached(choice)
        thresholds = np.sort(r)[np.array(self.sums) - 1]
        return np.concatenate([r, *(np.r_[t, np.maximum(t - r, 0)] for t in thresholds)])


def typical(weights: np.ndarray) -> float:
    """The mean size of the weights that are not zero."""
    return float(np.abs(weights).sum() / some) if (some := np.count_nonzero(weights)) else 1.0
