"""Spreading each affiliate's arrivals over the year, without keeping anyone waiting."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from matching.checker import check
from matching.planning.forecast import require_people, require_share
from matching.planning.plan import Plan
from matching.problem import Placements, Problem
from matching.solution import Solution
from matching.solving import solve
from matching.wording import PEOPLE

_SECONDS = 10
_CATCH_UP = 3


@dataclass(frozen=True)
class Pacing:
    """Settings that keep each affiliate from running far ahead of the calendar.

    An affiliate that is behind catches up at three times its even pace, or with one family a round.

    Parameters
    ----------
    share_gone
        The share of the year gone by the end of this round.
    capacity
        The year's capacity in people, by affiliate id. An affiliate that is left out is not paced.
    taken
        The people placed before this round, by affiliate id.
    lead
        The share of a year by which an affiliate may be ahead.
    round_share
        The share of the year that this round covers.

    Raises
    ------
    ProblemError
        If a share is not from 0 to 1, or a number of people is negative or not finite.
    """

    share_gone: float
    capacity: Mapping[str, int]
    taken: Mapping[str, int]
    lead: float = 1 / 6
    round_share: float = 1 / 52

    def __post_init__(self) -> None:
        require_share(self.share_gone, "The share of the year gone")
        require_share(self.lead, "The lead that pacing allows")
        require_share(self.round_share, "The round's share of the year")
        for place, people in (*self.capacity.items(), *self.taken.items()):
            require_people(people, f"The people counted at {place}")


def paced(problem: Problem, plan: Plan, pacing: Pacing) -> Plan:
    """The plan with limits, raised wherever they would leave out a family that fits."""
    limits = _limits(problem, pacing)
    if not limits:
        return plan
    strict = _solved(problem, plan.replace(limits=limits))
    placements = strict.placements
    if strict.unplaced_people:
        free = _solved(problem, plan)
        if free.unplaced_people < strict.unplaced_people:
            kept = {case: place for case, place in placements.items() if place is not None}
            eased = _solved(problem.replace(locks={**kept, **problem.locks}), plan)
            enough = eased.unplaced_people <= free.unplaced_people
            placements = (eased if enough else free).placements
    return plan.replace(limits=_raised_to_fit(limits, problem, placements))


def pacing_cost(problem: Problem, plan: Plan) -> float:
    """Estimate what this round's pacing limits cost over the whole year, by solving twice.

    Parameters
    ----------
    problem
        The round's problem, before the plan is applied.
    plan
        The round's plan.

    Returns
    -------
    float
        The expected number employed that is given up, counting the places saved for later families
        at their prices. It is never negative.

    Raises
    ------
    SolverError
        If the solver fails.
    """
    if not plan.limits:
        return 0.0
    free, limited = _solved(problem, plan.replace(limits={})), _solved(problem, plan)
    return max(0.0, free.objective - limited.objective)


def _limits(problem: Problem, pacing: Pacing) -> dict[str, int]:
    due = pacing.share_gone + pacing.lead
    largest = max((sum(c.size for c in problem.group(k.id)) for k in problem.cases), default=0)
    limits = {}
    for affiliate in problem.affiliates:
        if (capacity := pacing.capacity.get(affiliate.id)) is not None:
            limit = max(largest, math.ceil(round(_CATCH_UP * pacing.round_share * capacity, 6)))
            if due < 1:
                allowed = math.ceil(round(capacity * due, 6)) - pacing.taken.get(affiliate.id, 0)
                limit = min(limit, max(0, allowed))
            if limit < affiliate.upper.get(PEOPLE, math.inf):
                limits[affiliate.id] = limit
    return limits


def _raised_to_fit(
    limits: Mapping[str, int], problem: Problem, placements: Placements
) -> dict[str, int]:
    """Raise each limit as far as is needed to admit these placements."""
    use = check(problem, placements).use
    return {place: max(limit, use[place][PEOPLE]) for place, limit in limits.items()}


def _solved(problem: Problem, plan: Plan) -> Solution:
    return solve(plan.apply(problem), seed=plan.seed, time_limit=_SECONDS)
