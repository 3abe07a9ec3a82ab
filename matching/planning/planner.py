"""The way in to planning, which loads the solver on first use."""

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
    """Price what is left of the year. Solve `plan.apply(problem)` afterwards.

    In `problem`, each affiliate's `upper` is what remains of its year, and its `lower` what it
    still lacks for its floor. `recent` holds earlier cases, oldest first and tied ones included:
    with this round's, they stand for the `expected_people` who come after this round. The same
    arguments give the same plan.
    """
    require_people(expected_people, "The people still expected")

    from matching.planning.pricing import price

    plan = price(problem, recent, expected_people, seed)
    return plan if pacing is None else paced(problem, plan, pacing)
