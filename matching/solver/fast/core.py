"""Hands HiGHS the pairs that could still be part of a better plan."""

from collections.abc import Callable
from dataclasses import dataclass

import highspy
import numpy as np

from matching.solver.fast.relaxation import Relaxation
from matching.solver.highs import configure, run_mip

# With a good plan in hand, HiGHS's own hunt for one costs more than the proof.
_NO_HUNTING = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_find_analytic_centre": False,
}


@dataclass(frozen=True)
class Core:
    """The prices of a solved relaxation, whose bound is `bound`."""

    lp: Relaxation
    bound: float
    loss: np.ndarray  # [batch, affiliate]: what using the pair takes off the bound
    rent: np.ndarray  # [batch]: what leaving one of it out takes off

    @classmethod
    def everything(cls, lp: Relaxation) -> "Core":
        """For when there are no prices to go by."""
        loss = np.where(np.isfinite(lp.program.value), 0.0, np.inf)
        return cls(lp, 0.0, loss, np.zeros(len(loss)))

    def size(self, width: float) -> int:
        return int(self._within(width).sum())

    def _within(self, width: float) -> np.ndarray:
        return (self.loss <= width) & np.isfinite(self.loss)

    def search(
        self,
        width: float,
        best: np.ndarray | None,
        seed: int,
        observe: Callable[[float, float], bool],
    ) -> tuple[np.ndarray | None, float]:
        """The best choice among plans within `width` of the bound, and a bound on all plans.

        `observe` is told the best value and that bound as they improve, and may stop the search.
        """
        lp, program = self.lp, self.lp.program
        plan = np.zeros(program.value.shape) if best is None else program.plan(best)
        wanted = self._within(width + 1e-7) | (plan > 0)
        lp.add_pairs(wanted)
        pairs = lp.batch, lp.affiliate
        count = program.count[lp.batch]

        # A pair or a batch that is worth more than the width is filled in every better plan.
        filled = (self.loss[pairs] < -width - 1e-7) & (best is None or plan[pairs] == count)
        placed = (self.rent > width + 1e-7) & (best is None or plan.sum(axis=1) == program.count)
        model = lp.highs.getLp()
        zeros = np.zeros(lp.first_pair)
        model.col_lower_ = np.concatenate([zeros, filled * count])
        zeros[: lp.tallies] = np.inf
        model.col_upper_ = np.concatenate([zeros, wanted[pairs] * count])
        row_lower = np.array(model.row_lower_)
        row_lower[np.flatnonzero(placed)] = program.count[placed]
        model.row_lower_ = row_lower
        model.integrality_ = [highspy.HighsVarType.kInteger] * model.num_col_

        highs = configure(
            highspy.Highs(), seed, mip_rel_gap=0.0, **({} if best is None else _NO_HUNTING)
        )
        highs.passModel(model)
        if best is not None:
            start = highspy.HighsSolution()
            slacks = np.zeros(lp.first_pair - lp.tallies)
            start.col_value = np.concatenate([program.tally(best).ravel(), slacks, plan[pairs]])
            highs.setSolution(start)

        beyond = self.bound - width

        def overall(lower: float) -> float:
            return max(program.offset - lower, beyond)

        values, lower = run_mip(
            highs, lp.watch, lambda found, lower: observe(program.offset - found, overall(lower))
        )
        return None if values is None else lp.choice(values[lp.first_pair :]), overall(lower)
