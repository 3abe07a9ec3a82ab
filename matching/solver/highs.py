"""Running HiGHS so that it can be stopped, and reading what it really proved."""

from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

from matching.solution import SolverError
from matching.solver.monitor import SolveMonitor

_State = highspy.HighsModelStatus
_INFEASIBLE = (_State.kInfeasible, _State.kUnboundedOrInfeasible)
_CUT_SHORT = (_State.kTimeLimit, _State.kInterrupt, _State.kSolutionLimit, _State.kIterationLimit)
# With a good incumbent, HiGHS's primal heuristics cost more time than the proof does.
NO_HEURISTICS: dict[str, Any] = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_find_analytic_centre": False,
}


def configure(highs: highspy.Highs, seed: int = 0, **options: Any) -> highspy.Highs:
    # One thread keeps answers repeatable, and HiGHS allows only one setting in a process.
    defaults = {
        "output_flag": False,
        "threads": 1,
        "random_seed": seed % 2**31,
        "mip_abs_gap": 1e-7,
    }
    for name, value in (defaults | options).items():
        if highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise SolverError(f"HiGHS refused the option {name} = {value}.")
    return highs


def run(
    highs: highspy.Highs,
    monitor: SolveMonitor,
    hook: Any = None,
    enough: Callable[[Any], object] = lambda _: False,
) -> None:
    """Run until done or out of time. At each call of `hook`, stop if asked to or if `enough`."""
    failures: list[BaseException] = []

    def poll(event: Any) -> None:
        try:
            event.interrupt(bool(enough(event.data_out) or monitor.must_stop()))
        except BaseException as failure:  # such as Ctrl-C, which must not unwind through C++
            failures.append(failure)
            event.interrupt()

    # HiGHS counts its time limit from its first run.
    highs.setOptionValue("time_limit", highs.getRunTime() + monitor.remaining)
    if hook is None:
        highs.run()
        return
    hook.subscribe(poll)
    highs.run()
    hook.unsubscribe(poll)
    if failures:
        raise failures[0]


def run_mip(
    highs: highspy.Highs, monitor: SolveMonitor, observe: Callable[[float, float], bool | None]
) -> tuple[np.ndarray | None, float]:
    """Minimise. Returns the best values found, and a lower bound: +inf if there are none.

    `observe` is told the best objective and the bound so far, and may return True to stop.
    """
    run(
        highs,
        monitor,
        highs.cbMipInterrupt,
        lambda out: observe(out.mip_primal_bound, out.mip_dual_bound),
    )
    state, info = highs.getModelStatus(), highs.getInfo()
    if state in _INFEASIBLE:
        return None, np.inf
    if state != _State.kOptimal and state not in _CUT_SHORT:
        raise SolverError(f"HiGHS failed: {highs.modelStatusToString(state)}.")
    found = info.primal_solution_status == highspy.kSolutionStatusFeasible
    return np.array(highs.getSolution().col_value) if found else None, info.mip_dual_bound
