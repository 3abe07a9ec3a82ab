"""The placement that misses the lower bounds by the fewest places in all."""

import highspy
import numpy as np

from matching.solver.fast.program import Program
from matching.solver.fast.relaxation import Relaxation
from matching.solver.fast.shortlist import shortlist
from matching.solver.goals import idle_goal
from matching.solver.highs import configure, run_mip
from matching.solver.instance import NOWHERE, Instance
from matching.solver.monitor import SolveMonitor

_MOST_PAIRS = 20_000


def least_shortfall(instance: Instance, watch: SolveMonitor) -> tuple[np.ndarray, bool]:
    """That choice, and whether it is proven least. No affiliate may be `owed` anything."""
    nobody = np.full(len(instance.units), NOWHERE)
    if not instance.allowed.any():
        return nobody, True

    # With nothing else to gain, the relaxation's penalised slacks are the shortfalls.
    program = Program.of(instance, idle_goal(instance), ())
    lp = Relaxation(program, watch)
    possible = np.isfinite(program.value)
    whole = possible.sum() <= _MOST_PAIRS
    lp.add_pairs(possible if whole else shortlist(program, np.random.default_rng(0)))
    least = 0.0
    while not watch.over() and lp.solve():
        least = -lp.price()
        if -lp.value - least < 1e-6 or not lp.add_promising_pairs():
            break

    model = lp.highs.getLp()
    model.integrality_ = [highspy.HighsVarType.kInteger] * model.num_col_
    highs = configure(highspy.Highs(), mip_rel_gap=0.0)
    highs.passModel(model)
    values, bound = run_mip(highs, watch, lambda found, _: found < least + 0.999 * lp.penalty)
    if values is None:
        return nobody, False
    least = max(least, bound) if whole else least
    missed = values[lp.tallies : lp.first_pair].sum()
    return lp.choice(values[lp.first_pair :]), bool(missed < least / lp.penalty + 0.999)
