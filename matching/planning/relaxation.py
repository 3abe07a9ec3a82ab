"""The rest of the year as a linear programme, solved again and again from a warm start."""

import math
from typing import Any

import highspy
import numpy as np

from matching.solution import SolverError
from matching.solver.highs import configure
from matching.solver.instance import Instance

# An affiliate's room is filled in at most this many steps, each a little dearer than the last.
_STEPS = 50
_SLIGHT = 1e-3


class Relaxation:
    """Kinds of family share out the places, in fractions. Only their numbers change between solves.

    The kinds are the instance's units, and `value` is [kind, affiliate]. A lower bound may be
    missed, at `penalty` for each place.
    """

    def __init__(self, instance: Instance, value: np.ndarray, penalty: float) -> None:
        need, upper = instance.need, instance.upper
        self.kinds, self.shape = len(value), upper.shape
        kind, place = np.nonzero(instance.allowed)
        self._place, self._need, self._room = place, need[kind], upper[:, 0]
        self._kind, self._group_rows = kind, np.zeros(0, dtype=np.int32)
        services = need.shape[1]
        rows = np.column_stack([kind, self.kinds + place[:, None] * services + np.arange(services)])
        entries = np.column_stack([np.ones(len(kind)), need[kind]])
        used = entries != 0
        lower = np.minimum(instance.lower, upper).ravel()
        floors = np.flatnonzero(lower)
        columns = len(kind) + len(floors)

        model = highspy.HighsLp()
        model.num_col_, model.num_row_ = columns, self.kinds + upper.size
        model.col_cost_ = np.r_[-value[kind, place], np.full(len(floors), penalty)]
        model.col_lower_, model.col_upper_ = np.zeros(columns), np.full(columns, np.inf)
        model.row_lower_ = np.r_[np.full(self.kinds, -np.inf), np.where(lower, lower, -np.inf)]
        model.row_upper_ = np.r_[np.zeros(self.kinds), upper.ravel()]
        model.a_matrix_.start_ = np.cumsum(np.r_[0, used.sum(axis=1), np.ones(len(floors), int)])
        model.a_matrix_.index_ = np.r_[rows[used], self.kinds + floors]
        model.a_matrix_.value_ = np.r_[entries[used], np.ones(len(floors))]

        # HiGHS's type stubs lack `changeRowsBounds`.
        self.highs: Any = configure(highspy.Highs(), presolve="off")
        self.highs.passModel(model)

    def prefer_even_fill(self, ceilings: np.ndarray, unit: float) -> None:
        """Where scores tie, fill first the affiliate with the greatest share of its ceiling left.

        Ties do not change a price, but they would leave each affiliate's use to chance.
        """
        for place, (room, ceiling) in enumerate(zip(self._room, ceilings, strict=True)):
            if not (steps := int(min(room, _STEPS))):
                continue
            width, first = room / steps, self.highs.getNumCol()
            left = (room - width * (np.arange(steps) + 0.5)) / ceiling
            self.highs.addVars(steps, np.zeros(steps), np.full(steps, width))
            added = np.arange(first, first + steps, dtype=np.int32)
            self.highs.changeColsCost(steps, added, _SLIGHT * unit * (1 - left))
            here = np.flatnonzero(self._place == place)
            entries = np.r_[self._need[here, 0], -np.ones(steps)]
            self.highs.addRow(0, 0, len(entries), np.r_[here, added].astype(np.int32), entries)

    def add_group_floors(self, scores: np.ndarray, penalty: float) -> None:
        """Add a row for each group's `scores[group, kind, affiliate]`. Missing it has a cost."""
        first = self.highs.getNumRow()
        for table in scores:
            on_pairs, missed = table[self._kind, self._place], self.highs.getNumCol()
            self.highs.addVar(0, np.inf)
            self.highs.changeColCost(missed, penalty)
            used = np.flatnonzero(on_pairs)
            columns = np.r_[used, missed].astype(np.int32)
            self.highs.addRow(0, np.inf, len(columns), columns, np.r_[on_pairs[used], 1])
        self._group_rows = np.arange(first, first + len(scores), dtype=np.int32)

    def require_of_groups(self, least: np.ndarray) -> None:
        """Set the score that each group must reach in the next solves."""
        self.highs.changeRowsBounds(
            len(least), self._group_rows, least, np.full(len(least), np.inf)
        )

    def group_prices(self) -> np.ndarray:
        """[group]: what asking one more of its score would have cost in the last solve."""
        return np.maximum(np.array(self.highs.getSolution().row_dual)[self._group_rows], 0)

    def prices(self, counts: np.ndarray) -> np.ndarray:
        """[affiliate, service]: what one more place is worth, given so many of each kind."""
        duals = self._solve(counts).row_dual[self.kinds : self.kinds + math.prod(self.shape)]
        return -np.array(duals).reshape(self.shape)

    def use(self, counts: np.ndarray) -> np.ndarray:
        """[affiliate, service]: the places taken, given so many of each kind."""
        families = np.array(self._solve(counts).col_value[: len(self._place)])
        use = np.zeros(self.shape)
        np.add.at(use, self._place, families[:, None] * self._need)
        return use

    def _solve(self, counts: np.ndarray) -> Any:
        rows = np.arange(self.kinds, dtype=np.int32)
        self.highs.changeRowsBounds(self.kinds, rows, np.full(self.kinds, -np.inf), counts)
        self.highs.run()
        status = self.highs.getModelStatus()
        if status != highspy.HighsModelStatus.kOptimal:
            cause = self.highs.modelStatusToString(status)
            raise SolverError(f"The year's places could not be priced: {cause}.")
        return self.highs.getSolution()
