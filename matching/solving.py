"""The way in to the solver, which loads on first use."""

from collections.abc import Callable

from matching.problem import Placements, Problem
from matching.solution import Progress, Solution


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
    """Place the cases, stopping at a proven relative `gap` or after `time_limit` seconds.

    `start` is the board as it stands: no case leaves its place there for no gain. `on_progress`
    and `should_stop` are called on the caller's thread, about ten times a second at most.
    `solver` names a PuLP solver, such as "HiGHS" or "CBC", to be given the plain model in place
    of Annie's own method. The same arguments give the same placements unless the solve is cut
    short.
    """
    if not 0 <= gap < 1:
        raise ValueError(f"The gap must be at least 0 and below 1, not {gap}.")
    if not time_limit >= 0:
        raise ValueError(f"The time limit cannot be {time_limit}.")

    from matching.solver.driver import run
    from matching.solver.plain import PlainEngine
    from matching.solver.watch import Watch

    watch = Watch(time_limit, on_progress, should_stop)
    return run(problem, PlainEngine(solver or "HiGHS", seed, watch), gap, start, watch)
