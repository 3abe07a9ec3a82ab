"""The entry point of planning. The solver is imported on first use."""

from collections.abc import Sequence

from matching.parties import Case
from matching.planning.forecast import require_people
from matching.planning.pacing import Pacing, paced
from matching.planning.plan import Plan
from matching.problem import Problem


def plan_round(
    problem: Problem,
    *,
    recent: Sequence[Case] = (),
    expected_people: float,
    pacing: Pacing | None = None,
    seed: int = 0,
) -> Plan:
    """Price the places that are left in the year. The same arguments give the same plan.

    Parameters
    ----------
    problem
        This round's cases. Each affiliate's `upper` is what remains of its year, and its `lower` is
        what it still lacks for its floor.
    recent
        Earlier cases, oldest first and tied ones included. With this round's, they are the examples
        from which later cases are sampled.
    expected_people
        The people expected after this round, as `forecast` gives them.
    pacing
        How to limit each affiliate in this round, if at all.
    seed
        The seed for sampling and solving.

    Returns
    -------
    Plan
        The plan. Solve `plan.apply(problem)` next.

    Raises
    ------
    ProblemError
        If `expected_people` is negative or not finite.
    SolverError
        If the solver fails.
    """
    require_people(expected_people, "The people still expected")

    from matching.planning.pricing import price

    plan = price(problem, recent, expected_people, seed)
    return plan if pacing is None else paced(problem, plan, pacing)
