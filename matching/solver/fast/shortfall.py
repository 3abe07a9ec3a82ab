"""The placement that misses the lower bounds by the fewest places in all."""

import highspy
import numpy as np

from matching.solver.fast.aggregation import AggregatedProgram
from matching.solver.fast.lagrangian import estimate
from matching.solver.fast.master import RestrictedMaster
from matching.solver.goals import feasibility_goal
from matching.solver.highs import configure, run_mip
from matching.solver.instance import NOWHERE, Instance
from matching.solver.monitor import SolveMonitor

_MOST_PAIRS = 20_000


def least_shortfall(instance: Instance, monitor: SolveMonitor) -> tuple[np.ndarray, bool]:
    """Return that choice, and whether it is proven least. No `deficit` may be positive."""
    nobody = np.full(len(instance.units), NOWHERE)
    if not instance.allowed.any():
        return nobody, True

    # With nothing else to gain, the master's artificial variables are the shortfalls.
    program = AggregatedProgram.of(instance, feasibility_goal(instance), ())
    lp = RestrictedMaster(program, monitor)
    possible = np.isfinite(program.value)
    all_columns = possible.sum() <= _MOST_PAIRS
    rng = np.random.default_rng(0)
    lp.add_columns(possible if all_columns else estimate(program, rng).columns(rng))
    least = 0.0
    while not monitor.must_stop() and lp.solve():
        least = -lp.price()
        if -lp.value - least < 1e-6 or not lp.add_priced_columns():
            break

    model = lp.highs.getLp()
    model.integrality_ = [highspy.HighsVarType.kInteger] * model.num_col_
    highs = configure(highspy.Highs(), mip_rel_gap=0.0)
    highs.passModel(model)
    values, bound = run_mip(highs, monitor, lambda found, _: found < least + 0.999 * lp.penalty)
    if values is None:
        return nobody, False
    least = max(least, bound) if all_columns else least
    missed = values[lp.aggregates : lp.first_pair].sum()
    return lp.choice(values[lp.first_pair :]), bool(missed < least / lp.penalty + 0.999)
