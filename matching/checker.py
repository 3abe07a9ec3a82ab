"""Recomputes every rule and the objective from the placements alone. It shares no solver code."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from matching.frozen import FrozenDict
from matching.groups import FLOOR_TOLERANCE, Group, GroupResult
from matching.parties import Affiliate, Case
from matching.problem import Placements, Problem
from matching.wording import case_names, counted, listed, places, sentence


class BreachKind(StrEnum):
    """The rule that a `Breach` breaks."""

    OVERFILL = "overfill"
    UNDERFILL = "underfill"
    AVERAGE_SIZE = "average_size"
    UNSUPPORTED = "unsupported"
    EXCLUDED = "excluded"
    UNSCORED = "unscored"
    TIE = "tie"
    CROSS_REFERENCE = "cross_reference"
    LOCK = "lock"


@dataclass(frozen=True)
class Breach:
    """A broken rule.

    Attributes
    ----------
    kind
        Which rule is broken.
    message
        A sentence for the user.
    case_ids
        The cases involved. An underfill has none.
    affiliate_id
        The affiliate involved, if there is a single one. For a lock, it is where the case belongs.
    service
        The service that is overfilled or underfilled.
    amount
        The places used, or the average case size.
    limit
        The bound that `amount` breaks.
    unmet
        The supports that the affiliate lacks.
    excused
        Whether the breach follows from a lock or a tie, and so may stand.
    """

    kind: BreachKind
    message: str
    case_ids: tuple[str, ...] = ()
    affiliate_id: str | None = None
    service: str | None = None
    amount: float | None = None
    limit: float | None = None
    unmet: tuple[str, ...] = ()
    excused: bool = False


@dataclass(frozen=True)
class Report:
    """What `check` found.

    Attributes
    ----------
    expected_employed
        The sum of the placed cases' scores.
    objective
        The sum of their scores under the problem's `case_score`, less the prices of their needs.
    use
        The places used, as `use[affiliate id][service]`, for every affiliate and service.
    placed_people
        The people in placed cases.
    unplaced_people
        The people in all other cases.
    breaches
        Every broken rule, excused or not. A missed group floor is no breach.
    groups
        How each of the problem's groups fares, in the problem's order.
    wish_points
        The sum of 1/r over the cases that are placed at their choice of rank r.
    first_choices
        The number of cases that are placed at a first choice.
    """

    expected_employed: float
    objective: float
    use: Mapping[str, Mapping[str, int]]
    placed_people: int
    unplaced_people: int
    breaches: tuple[Breach, ...]
    groups: tuple[GroupResult, ...] = ()
    wish_points: float = 0.0
    first_choices: int = 0

    @property
    def feasible(self) -> bool:
        """Whether the solver would be allowed to give these placements."""
        return all(breach.excused for breach in self.breaches)


def check(problem: Problem, placements: Placements) -> Report:
    """Check any placements against every rule, and compute their objective.

    Parameters
    ----------
    problem
        The problem whose rules apply.
    placements
        An affiliate id or None, by case id. A case that is left out is unplaced.

    Returns
    -------
    Report
        The totals and the breaches.

    Raises
    ------
    ProblemError
        If the placements name an unknown case or affiliate.
    """
    placements = problem.complete(placements)
    residents: dict[str, list[Case]] = {affiliate.id: [] for affiliate in problem.affiliates}
    for case in problem.cases:
        if (place := placements[case.id]) is not None:
            residents[place].append(case)

    breaches: list[Breach] = []
    use, employed, values = {}, [], []
    for affiliate in problem.affiliates:
        cases = residents[affiliate.id]
        use[affiliate.id] = FrozenDict({s: _use(cases, s) for s in problem.services})
        breaches += _affiliate_breaches(problem, affiliate, cases, use[affiliate.id])
        for case in cases:
            breaches += _pair_breaches(problem, case, affiliate)
            employed.append(case.score(affiliate.id))
            values.append(problem.value(case, affiliate))
    breaches += _split_groups(problem, placements)
    breaches += _moved_locks(problem, placements)

    unplaced = sum(case.size for case in problem.cases if placements[case.id] is None)
    ranks = [r for c, each in problem.wishes.items() for a, r in each.items() if placements[c] == a]
    return Report(
        expected_employed=math.fsum(employed),
        objective=math.fsum(values),
        use=FrozenDict(use),
        placed_people=sum(case.size for case in problem.cases) - unplaced,
        unplaced_people=unplaced,
        breaches=tuple(breaches),
        groups=tuple(_group_result(problem, group, placements) for group in problem.groups),
        wish_points=math.fsum(1 / rank for rank in ranks),
        first_choices=ranks.count(1),
    )


def _group_result(problem: Problem, group: Group, placements: Placements) -> GroupResult:
    scores = [problem.case(c).score(place) for c in group.case_ids if (place := placements[c])]
    employed, lottery = math.fsum(scores), math.fsum(map(problem.lottery, group.case_ids))
    return GroupResult(
        column=group.column,
        group=group.name,
        cases=len(group.case_ids),
        unplaced=len(group.case_ids) - len(scores),
        expected_employed=employed,
        lottery=lottery,
        floor=group.floor,
        met=employed >= group.floor * lottery * (1 - FLOOR_TOLERANCE),
    )


def _use(cases: Sequence[Case], service: str) -> int:
    return sum(case.needs.get(service, 0) for case in cases)


def _shortfall(cases: Sequence[Case], affiliate: Affiliate) -> Fraction:
    return affiliate.least_average * len(cases) - sum(case.size for case in cases)


def _affiliate_breaches(
    problem: Problem, affiliate: Affiliate, cases: list[Case], use: Mapping[str, int]
) -> Iterator[Breach]:
    locked = [case for case in cases if problem.locks.get(case.id) == affiliate.id]
    for service, limit in affiliate.upper.items():
        if (used := use[service]) > limit:
            yield Breach(
                BreachKind.OVERFILL,
                f"{affiliate.name} has {places(limit, service)} and is {used - limit} over.",
                tuple(case.id for case in cases if case.needs.get(service)),
                affiliate.id,
                service,
                amount=used,
                limit=limit,
                excused=used == _use(locked, service),
            )
    for service, limit in affiliate.lower.items():
        if (used := use[service]) < limit:
            yield Breach(
                BreachKind.UNDERFILL,
                f"{affiliate.name} must fill {places(limit, service)} and is {limit - used} short.",
                affiliate_id=affiliate.id,
                service=service,
                amount=used,
                limit=limit,
            )
    if affiliate.min_avg_size and (shortfall := _shortfall(cases, affiliate)) > 0:
        people = sum(case.size for case in cases)
        yield Breach(
            BreachKind.AVERAGE_SIZE,
            f"{affiliate.name} has {counted(people, 'person', 'people')} in "
            f"{counted(len(cases), 'case')}, below its least average case size of "
            f"{affiliate.min_avg_size:.3g}.",
            tuple(case.id for case in cases),
            affiliate.id,
            amount=people / len(cases),
            limit=affiliate.min_avg_size,
            excused=shortfall <= _shortfall(locked, affiliate),
        )


def _pair_breaches(problem: Problem, case: Case, affiliate: Affiliate) -> Iterator[Breach]:
    ids, place = (case.id,), affiliate.id
    locked = problem.locks.get(case.id) == place
    if unmet := case.unmet.get(place):
        message = f"{affiliate.name} lacks support for case {case.name}: {listed(unmet)}."
        tied = any(other.tied_to == place for other in problem.group(case.id))
        yield Breach(
            BreachKind.UNSUPPORTED, message, ids, place, unmet=unmet, excused=locked or tied
        )
    if place in case.excluded:
        message = f"Case {case.name} is excluded from {affiliate.name}."
        yield Breach(BreachKind.EXCLUDED, message, ids, place, excused=locked)
    if place not in case.scores:
        message = f"Case {case.name} has no score at {affiliate.name}."
        yield Breach(BreachKind.UNSCORED, message, ids, place, excused=locked)
    if case.tied_to is not None and case.tied_to != place:
        home = problem.affiliate(case.tied_to).name
        message = f"Case {case.name} is tied to {home} but placed at {affiliate.name}."
        yield Breach(BreachKind.TIE, message, ids, place, excused=locked)


def _split_groups(problem: Problem, placements: Placements) -> Iterator[Breach]:
    for group in problem.cross_references:
        if len({placements[case_id] for case_id in group}) > 1:
            locked = {problem.locks[case_id] for case_id in group if case_id in problem.locks}
            others = {placements[case_id] for case_id in group if case_id not in problem.locks}
            names = case_names(problem.case(case_id).name for case_id in group)
            yield Breach(
                BreachKind.CROSS_REFERENCE,
                sentence(f"{names} are cross-referenced but not placed together"),
                tuple(group),
                excused=bool(locked) and len(others) <= 1 and others <= locked | {None},
            )


def _moved_locks(problem: Problem, placements: Placements) -> Iterator[Breach]:
    for case_id, place in problem.locks.items():
        if placements[case_id] != place:
            where = "as unplaced" if place is None else f"at {problem.affiliate(place).name}"
            message = f"Case {problem.case(case_id).name} is locked {where} but has been moved."
            yield Breach(BreachKind.LOCK, message, (case_id,), place)
