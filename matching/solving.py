"""The solver's entry points. The solver itself is imported on first use."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from matching.problem import Placements, Problem
from matching.solution import Progress, Solution

if TYPE_CHECKING:
    from matching.solver.monitor import SolveMonitor
    from matching.solver.one_goal import Engine


def solve(
    problem: Problem,
    *,
    gap: float = 0.001,
    time_limit: float = 60,
    seed: int = 0,
    start: Placements | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    solver: str | None = None,
) -> Solution:
    """Place the cases. The same arguments give the same placements unless the solve is cut short.

    Parameters
    ----------
    problem
        The problem to solve.
    gap
        The proven relative gap at which to stop.
    time_limit
        The seconds after which to stop with the best answer so far.
    seed
        The seed for the solver's random choices.
    start
        The board as it stands. No case leaves its place there for no gain.
    on_progress
        Called when the answer or its bound improves, on the caller's thread and about ten times a
        second at most.
    should_stop
        Polled as often. Returning True ends the solve as the time limit would.
    solver
        A PuLP solver, such as "HiGHS" or "CBC", to be given the plain model in place of Annie's own
        method.

    Returns
    -------
    Solution
        The answer. An infeasible problem or a time-out shows in its `status`, and is no error.

    Raises
    ------
    ValueError
        If the gap is not at least 0 and below 1, or the time limit is negative.
    ProblemError
        If `start` names an unknown case or affiliate.
    SolverError
        If the solver is not installed, fails, or gives an answer that the checker refuses.
    """
    if not 0 <= gap < 1:
        raise ValueError(f"The gap must be at least 0 and below 1, not {gap}.")
    if not time_limit >= 0:
        raise ValueError(f"The time limit cannot be {time_limit}.")

    from matching.solver.driver import run
    from matching.solver.monitor import SolveMonitor

    monitor = SolveMonitor(time_limit, on_progress, should_stop)
    return run(problem, _engine(solver, seed, monitor), gap, start, monitor)


def wish_trade_off(
    problem: Problem, keeps: Iterable[float] = (1, 0.99, 0.98, 0.95, 0.9), **solver_options: Any
) -> dict[float, Solution]:
    """Trace the curve between wishes and employment, with one solve for each share to keep.

    Parameters
    ----------
    problem
        The problem, with its wishes. Its own `keep` is ignored.
    keeps
        The shares of the best expected employment to try.
    **solver_options
        The options of each `solve`.

    Returns
    -------
    dict[float, Solution]
        The answers by share, highest share first. Each has its `expected_employed`, `wish_points`
        and `first_choices`.

    Raises
    ------
    ProblemError
        If a share is not from 0 to 1.
    SolverError
        If the solver fails.
    """
    problems = {keep: problem.replace(keep=keep) for keep in keeps}
    return {
        keep: solve(problems[keep], **solver_options) for keep in sorted(problems, reverse=True)
    }


def export_model(problem: Problem, path: Path | str, *, time_limit: float = 60) -> None:
    """Write the plain model for any solver to read.

    The goals that come before employment, floors and wishes among them, are solved first. They
    stand in the file as rows.

    Parameters
    ----------
    problem
        The problem to write.
    path
        The file, whose ending chooses LP or MPS.
    time_limit
        The seconds allowed for solving the goals.

    Raises
    ------
    ValueError
        If the path ends in neither .lp nor .mps.
    SolverError
        If the solver fails.
    OSError
        If the file cannot be written.
    """
    path = Path(path)
    if path.suffix.lower() not in (".lp", ".mps"):
        raise ValueError(f"{path} must end in .lp or .mps.")

    from matching.solver import refmatch
    from matching.solver.instance import Instance
    from matching.solver.lexicographic import solve_in_order
    from matching.solver.monitor import SolveMonitor

    monitor = SolveMonitor(time_limit)
    result = solve_in_order(Instance.of(problem), _engine(None, 0, monitor), 0.001, None, monitor)
    model = refmatch.build(result.instance, result.goals[-1], result.constraints).model
    if path.suffix.lower() == ".lp":
        model.writeLP(str(path))
    else:
        model.writeMPS(str(path), with_objsense=True)


def _engine(solver: str | None, seed: int, monitor: "SolveMonitor") -> "Engine":
    if solver:
        from matching.solver.plain import PlainEngine

        return PlainEngine(solver, seed, monitor)
    from matching.solver.fast.engine import FastEngine

    return FastEngine(seed, monitor)
