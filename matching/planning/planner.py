"""The entry point of planning. The solver is imported on first use."""

from collections.abc import Sequence

from matching.groups import Group, GroupResult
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
    recent_groups: Sequence[Group] = (),
    groups_so_far: Sequence[GroupResult] = (),
) -> Plan:
    """Price the places that are left in the year. The same arguments give the same plan.

    Parameters
    ----------
    problem
        This round's cases. Each affiliate's `upper` is what remains of its year, and its `lower` is
        what it still lacks for its floor. Its `groups` are all those that have a floor for the
        year, even if none of their cases is in this round, and its `capacity` is the whole year's.
    recent
        Earlier cases, oldest first and tied ones included. With this round's, they are the examples
        from which later cases are sampled.
    expected_people
        The people expected after this round, as `forecast` gives them.
    pacing
        How to limit each affiliate in this round, if at all.
    seed
        The seed for sampling and solving.
    recent_groups
        Which of the recent cases are in each of the problem's groups, matched by column and name.
    groups_so_far
        How the groups have fared among the year's cases that are not in this round, as `check`
        reports it.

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

    plan = price(problem, recent, expected_people, seed, recent_groups, groups_so_far)
    return plan if pacing is None else paced(problem, plan, pacing)
