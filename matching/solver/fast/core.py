"""Reduced-cost fixing, and the exact solve of the core problem that remains.

A pair whose reduced cost exceeds some width is in no solution within that width of the bound, so it
is fixed at zero.
"""

from collections.abc import Callable
from dataclasses import dataclass

import highspy
import numpy as np

from matching.solver.fast.master import RestrictedMaster
from matching.solver.highs import NO_HEURISTICS, configure, run_mip

_TRIAL_NODES = 30


@dataclass(frozen=True)
class Core:
    """The bound and the reduced costs of a solved master."""

    lp: RestrictedMaster
    bound: float
    reduced_cost: np.ndarray  # [batch, affiliate]: what using the pair takes off the bound
    batch_dual: np.ndarray  # [batch]: what leaving one unit unplaced takes off the bound

    @classmethod
    def everything(cls, lp: RestrictedMaster) -> "Core":
        """Make a core that fixes nothing, for when the master could not be solved."""
        reduced_cost = np.where(np.isfinite(lp.program.value), 0.0, np.inf)
        return cls(lp, 0.0, reduced_cost, np.zeros(len(reduced_cost)))

    def size(self, width: float) -> int:
        return int(self._within(width).sum())

    def _within(self, width: float) -> np.ndarray:
        return (self.reduced_cost <= width) & np.isfinite(self.reduced_cost)

    def search(
        self,
        width: float,
        best: np.ndarray | None,
        seed: int,
        observe: Callable[[float, float], bool],
        trial: bool = False,
    ) -> tuple[np.ndarray | None, float]:
        """Return the best choice within `width` of the bound, and a bound on all solutions.

        `best` is the incumbent, which warm-starts HiGHS. `observe` is told the best value and the
        bound as they improve, and may stop the search. A `trial` looks for a better answer, with
        HiGHS's heuristics and few nodes, and is not meant to end in a proof.
        """
        lp, program = self.lp, self.lp.program
        solution = np.zeros(program.value.shape) if best is None else program.solution(best)
        wanted = self._within(width + 1e-7) | (solution > 0)
        lp.add_columns(wanted)
        pairs = lp.batch, lp.affiliate
        count = program.count[lp.batch]

        # Leaving these pairs or batches unfilled would cost more than the width, so fix them.
        filled = (self.reduced_cost[pairs] < -width - 1e-7) & (
            best is None or solution[pairs] == count
        )
        placed = (self.batch_dual > width + 1e-7) & (
            best is None or solution.sum(axis=1) == program.count
        )
        model = lp.integer_model(filled * count, wanted[pairs] * count)
        row_lower = np.array(model.row_lower_)
        row_lower[np.flatnonzero(placed)] = program.count[placed]
        model.row_lower_ = row_lower

        # The core is already reduced, so a restart would mostly repeat the work at the root.
        highs = configure(
            highspy.Highs(),
            seed,
            mip_rel_gap=0.0,
            mip_allow_restart=False,
            **({"mip_max_nodes": _TRIAL_NODES} if trial else {}),
            **({} if trial or best is None else NO_HEURISTICS),
        )
        highs.passModel(model)
        if best is not None:
            start = highspy.HighsSolution()
            artificials = np.zeros(lp.first_level - lp.aggregates)
            levels = program.side.levels(best)
            start.col_value = np.concatenate(
                [program.aggregate(best).ravel(), artificials, levels, solution[pairs]]
            )
            highs.setSolution(start)

        beyond = self.bound - width

        def overall(lower: float) -> float:
            return max(program.offset - lower, beyond)

        values, lower = run_mip(
            highs, lp.monitor, lambda found, lower: observe(program.offset - found, overall(lower))
        )
        return None if values is None else lp.choice(values[lp.first_pair :]), overall(lower)
