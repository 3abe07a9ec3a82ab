"""Placing a year one batch at a time. A policy is handed only the cases that have arrived."""

from collections import Counter
from collections.abc import Callable, Container, Mapping, Sequence
from enum import StrEnum
from itertools import accumulate, pairwise
from typing import Any

from matching.checker import check
from matching.groups import LARGEST_FLOOR, Group, GroupResult
from matching.parties import Affiliate, Case, ProblemError
from matching.planning import Pacing, forecast, plan_round
from matching.planning.forecast import WEEKS
from matching.problem import Problem, plain
from matching.solution import Solution, SolverError
from matching.solving import solve
from matching.unproven import in_goal_order
from matching.wording import PEOPLE


class Policy(StrEnum):
    """How `replay` places each batch.

    `PRICES` prices the places that later cases will need. `GREEDY` ignores later cases.
    `PROPORTIONAL` limits each affiliate to its share of the batch, as in the paper's appendix F.
    """

    PRICES = "prices"
    GREEDY = "greedy"
    PROPORTIONAL = "proportional"


class Stopped(Exception):
    """Raised in place of a result when `should_stop` returns True."""


def replay(
    problem: Problem,
    periods: int,
    policy: Policy | str,
    *,
    capacity: Mapping[str, int] | None = None,
    expected_people: float | None = None,
    history: Sequence[Case] = (),
    pacing: float | None = None,
    seed: int = 0,
    on_progress: Callable[[float], object] | None = None,
    should_stop: Callable[[], bool] | None = None,
    history_groups: Sequence[Group] = (),
    batches: Sequence[int] | None = None,
    **solver_options: Any,
) -> dict[str, Any]:
    """Place a year's cases in order, batch by batch. Unplaced cases carry over.

    Parameters
    ----------
    problem
        The year's cases in order of arrival, with the year's bounds. Under `Policy.PRICES` its
        group floors hold for the year, and otherwise for each batch. Wishes are met by batch.
    periods
        The number of batches, which are near-equal unless `batches` is given.
    policy
        How each batch is placed.
    capacity
        The people approved, by affiliate id. The default is the upper bounds.
    expected_people
        The people expected in the year. The default is the total capacity.
    history
        The cases of the months before, oldest first. Only `Policy.PRICES` uses them.
    pacing
        The lead that pacing allows, or None for no pacing. Only `Policy.PRICES` uses it.
    seed
        The seed for planning and solving.
    on_progress
        Called after each batch with the share done.
    should_stop
        Polled during the work. Returning True ends it.
    history_groups
        Which cases of the history are in each of the problem's groups, matched by column and name.
    batches
        The number of cases that arrive in each period, for a year in which they come unevenly.
    **solver_options
        The `gap`, `time_limit` and `solver` of each `solve`.

    Returns
    -------
    dict[str, Any]
        Plain JSON: `policy`, `periods`, `placements`, `expected_employed`, `unplaced_cases`,
        `unplaced_people`, `unproven`, `below_floor`, `people_by_period`, `groups`, `wish_points`
        and `first_choices`.

    Raises
    ------
    ValueError
        If the policy is unknown.
    ProblemError
        If `periods` is below 1, or `batches` does not share out the cases among the periods.
    SolverError
        If the solver fails, or finds no answer for a batch in time.
    Stopped
        If `should_stop` returns True.
    """
    policy = Policy(policy)
    if periods < 1:
        raise ProblemError(f"A year has at least one period, not {periods}.")
    ends = _batch_ends(len(problem.cases), periods, batches)
    history, history_groups = _apart_from(problem, history, history_groups)
    everyone = sum(case.size for case in problem.cases)
    if capacity is None:
        capacity = {a.id: a.upper[PEOPLE] for a in problem.affiliates if PEOPLE in a.upper}
    year_total = sum(capacity.values()) if expected_people is None else expected_people

    if problem.groups:
        # The lottery must not change as the affiliates fill.
        everywhere = {a.id: a.upper.get(PEOPLE, everyone) for a in problem.affiliates}
        problem = problem.replace(capacity={**everywhere, **problem.capacity})

    def solved(batch: Problem) -> Solution:
        return solve(batch, seed=seed, should_stop=should_stop, **solver_options)

    placed: dict[str, str] = {}
    taken: list[Counter[str]] = []
    unproven: list[str] = []
    arrivals = [sum(c.size for c in problem.cases[a:b]) for a, b in pairwise([0, *ends])]
    for period, end in enumerate(ends, start=1):
        arrived = problem.cases[:end]
        batch = _round(problem, arrived, placed)
        so_far = sum(taken, Counter[str]())
        solution, fared = None, _groups_so_far(problem, batch, placed)
        if period == periods and policy is Policy.PRICES:
            last_groups = _with_what_is_owed(batch, fared)
        else:
            last_groups = batch.groups
        if period == periods and any(any(a.lower.values()) for a in batch.affiliates):
            # Nobody comes later, so floors that can still be met are met.
            solution = solved(batch.replace(groups=last_groups))
        if solution is None or not solution.found:
            if policy is Policy.PRICES:
                gone = period / periods
                paced = None
                if pacing is not None:
                    paced = Pacing(gone, capacity, so_far, pacing, round_share=1 / periods)
                people, weeks = sum(arrivals[:period]), _by_week(arrivals[:period], periods)
                plan = plan_round(
                    batch,
                    recent=[*history, *arrived],
                    expected_people=forecast(year_total, people, gone, by_week=weeks),
                    pacing=paced,
                    seed=seed * periods + period,
                    recent_groups=[
                        *history_groups,
                        *_among(problem.groups, {c.id for c in arrived}),
                    ],
                    groups_so_far=fared,
                )
                batch = plan.apply(batch)
                if period == periods:
                    batch = batch.replace(groups=last_groups)
            else:
                batch = batch.replace(affiliates=[a.replace(lower={}) for a in batch.affiliates])
            if policy is Policy.PROPORTIONAL and periods > 1:
                batch = _in_proportion(batch, problem, capacity, so_far)
            solution = solved(batch)
        if should_stop and should_stop():
            raise Stopped
        if not solution.found:
            raise SolverError(f"Period {period} was not solved in time. Raise the time limit.")
        unproven += solution.unproven
        taken.append(Counter())
        for case_id, place in solution.placements.items():
            if place is not None and case_id not in placed:
                placed[case_id] = place
                taken[-1][place] += problem.case(case_id).size
        if on_progress:
            on_progress(period / periods)

    report = check(problem, placed)
    return {
        "policy": policy.value,
        "periods": periods,
        "placements": problem.complete(placed),
        "expected_employed": report.expected_employed,
        "unplaced_cases": len(problem.cases) - len(placed),
        "unplaced_people": everyone - report.placed_people,
        "unproven": in_goal_order(unproven),
        "below_floor": [
            {"affiliate": a.id, "people": report.use[a.id][PEOPLE], "floor": a.lower[PEOPLE]}
            for a in problem.affiliates
            if report.use[a.id][PEOPLE] < a.lower.get(PEOPLE, 0)
        ],
        "people_by_period": {a.id: [each[a.id] for each in taken] for a in problem.affiliates},
        "groups": plain(report.groups),
        "wish_points": report.wish_points,
        "first_choices": report.first_choices,
    }


def _batch_ends(cases: int, periods: int, batches: Sequence[int] | None) -> list[int]:
    """The number of cases that have arrived by the end of each period."""
    if batches is None:
        return [period * cases // periods for period in range(1, periods + 1)]
    if len(batches) != periods or sum(batches) != cases or min(batches) < 0:
        raise ProblemError(
            f"The batches must be {periods} numbers of 0 or more that add up to {cases} cases."
        )
    return list(accumulate(batches))


def _by_week(arrivals: Sequence[int], periods: int) -> list[int]:
    """The people of these periods by whole week, counted back from the end of the last."""
    weeks = [0] * (len(arrivals) * WEEKS // periods)
    for age, people in enumerate(reversed(arrivals)):
        if (week := age * WEEKS // periods) < len(weeks):
            weeks[week] += people
    return weeks[::-1]


def _apart_from(
    year: Problem, history: Sequence[Case], groups: Sequence[Group]
) -> tuple[list[Case], list[Group]]:
    """The history under ids that the year does not use, since each year may count from 1."""
    prefix = "_" * max((len(case.id) for case in year.cases), default=0)
    return (
        [case.replace(id=prefix + case.id) for case in history],
        [group.replace(case_ids=[prefix + each for each in group.case_ids]) for group in groups],
    )


def _among(groups: Sequence[Group], ids: Container[str]) -> list[Group]:
    return [group.replace(case_ids=[c for c in group.case_ids if c in ids]) for group in groups]


def _groups_so_far(
    year: Problem, batch: Problem, placed: Mapping[str, str]
) -> Sequence[GroupResult]:
    """How each group has fared among the placed cases that have left the batch."""
    if not year.groups:
        return ()
    gone = placed.keys() - {case.id for case in batch.cases}
    return check(year.replace(groups=_among(year.groups, gone)), placed).groups


def _with_what_is_owed(batch: Problem, fared: Sequence[GroupResult]) -> Sequence[Group]:
    """The last batch's groups, with the floors at which they would end the year on theirs."""
    groups = []
    for group, past in zip(batch.groups, fared, strict=True):
        lottery = sum(map(batch.lottery, group.case_ids))
        owed = group.floor * (past.lottery + lottery) - past.expected_employed
        groups.append(group.replace(floor=min(max(owed / (lottery or 1), 0), LARGEST_FLOOR)))
    return groups


def _round(year: Problem, arrived: Sequence[Case], placed: Mapping[str, str]) -> Problem:
    """The waiting cases and what is left for them.

    Placed cases stay in, locked, only where they still bind: through a cross-reference, or
    through an average size, which holds for the year so far.
    """
    averaged = any(affiliate.min_avg_size for affiliate in year.affiliates)
    here = {case.id for case in arrived}
    groups = [[each for each in group if each in here] for group in year.cross_references]
    groups = [group for group in groups if not all(each in placed for each in group)]
    linked = {each for group in groups for each in group}
    cases = [case for case in arrived if averaged or case.id in linked or case.id not in placed]
    kept = {case.id for case in cases}
    spent = check(year, {case: place for case, place in placed.items() if case not in kept}).use

    def left(affiliate: Affiliate) -> Affiliate:
        use = spent[affiliate.id]
        return affiliate.replace(
            upper={service: max(0, n - use[service]) for service, n in affiliate.upper.items()},
            lower={service: max(0, n - use[service]) for service, n in affiliate.lower.items()},
        )

    # Cases that were placed before have had their share of what wishes may cost.
    keep = year.keep
    if year.wishes and (scores := sum(year.lottery(case.id) for case in cases)):
        keep += (1 - keep) * sum(year.lottery(c.id) for c in cases if c.id in placed) / scores
    return year.replace(
        groups=_among(year.groups, kept),
        wishes={case: ranks for case, ranks in year.wishes.items() if case in kept},
        keep=min(keep, 1),
        cases=cases,
        affiliates=[left(affiliate) for affiliate in year.affiliates],
        cross_references=groups,
        locks={case: place for case, place in {**year.locks, **placed}.items() if case in kept},
    )


def _in_proportion(
    batch: Problem, year: Problem, capacity: Mapping[str, int], taken: Mapping[str, int]
) -> Problem:
    """The paper's appendix F: each affiliate gets its share of the people waiting.

    The shares of full affiliates are spread evenly over the others.
    """
    locked = check(batch, batch.locks)
    total = sum(capacity.values())
    if not total:
        return batch
    full = {
        place
        for place in capacity
        if taken[place] >= year.affiliate(place).upper.get(PEOPLE, capacity[place])
    }
    spare = sum(capacity[place] for place in full) / max(1, len(capacity) - len(full))

    def rationed(affiliate: Affiliate) -> Affiliate:
        if affiliate.id not in capacity:
            return affiliate
        share = (capacity[affiliate.id] + spare) / total
        most = locked.use[affiliate.id][PEOPLE] + int(locked.unplaced_people * share + 0.5)
        most = min(most, affiliate.upper.get(PEOPLE, most))
        return affiliate.replace(upper={**affiliate.upper, PEOPLE: most})

    return batch.replace(affiliates=[rationed(affiliate) for affiliate in batch.affiliates])
