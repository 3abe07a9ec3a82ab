"""Where one case could go, and what stands in its way, while all the others stay put."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from matching.parties import Affiliate, Case
from matching.problem import Placements, Problem
from matching.wording import PEOPLE, listed, places


class ObstacleKind(StrEnum):
    FULL = "full"
    UNSUPPORTED = "unsupported"
    EXCLUDED = "excluded"
    UNSCORED = "unscored"
    TIED_ELSEWHERE = "tied_elsewhere"
    CROSS_REFERENCE = "cross_reference"
    AVERAGE_SIZE = "average_size"


@dataclass(frozen=True)
class Obstacle:
    """`case_id` is the case at fault, which may be one cross-referenced with the case asked of."""

    kind: ObstacleKind
    message: str
    case_id: str | None = None
    service: str | None = None
    short_by: int = 0
    unmet: tuple[str, ...] = ()


@dataclass(frozen=True)
class Option:
    """One affiliate, as seen by a case and the unlocked cases cross-referenced with it.

    `score` is the case's expected number employed and `group_score` that of all of `case_ids`;
    either is None where a score is missing. `value` is what the group adds to the objective, after
    `price_cost`. `unmet` lists lacking supports even where a tie keeps them from being an obstacle.
    """

    affiliate_id: str
    case_ids: tuple[str, ...]
    current: bool
    score: float | None
    group_score: float | None
    price_cost: float
    value: float
    unmet: tuple[str, ...]
    obstacles: tuple[Obstacle, ...]

    @property
    def fits(self) -> bool:
        return not self.obstacles


def options_for(problem: Problem, placements: Placements, case_id: str) -> tuple[Option, ...]:
    """One option for each affiliate, in the problem's order. The case's own lock is set aside."""
    return Board(problem, placements).options(case_id)


class Board:
    """Placements with their totals, so that many cases can be asked about cheaply."""

    def __init__(self, problem: Problem, placements: Placements) -> None:
        self.problem = problem
        self.placements = problem.complete(placements)
        self.use: dict[str, Counter[str]] = {a.id: Counter() for a in problem.affiliates}
        self.count: Counter[str] = Counter()
        for case in problem.cases:
            if (place := self.placements[case.id]) is not None:
                self.count[place] += 1
                for service, need in case.needs.items():
                    self.use[place][service] += need

    def options(self, case_id: str) -> tuple[Option, ...]:
        case, locks = self.problem.case(case_id), self.problem.locks
        movers = [c for c in self.problem.group(case_id) if c is case or c.id not in locks]
        needs: Counter[str] = Counter()
        for mover in movers:
            needs.update(mover.needs)
        return tuple(self._option(case, movers, needs, a) for a in self.problem.affiliates)

    def _option(
        self, case: Case, movers: list[Case], needs: Mapping[str, int], affiliate: Affiliate
    ) -> Option:
        place = affiliate.id
        scored = all(place in mover.scores for mover in movers)
        unmet = (name for mover in movers for name in mover.unmet.get(place, ()))
        return Option(
            affiliate_id=place,
            case_ids=tuple(mover.id for mover in movers),
            current=self.placements[case.id] == place,
            score=case.scores.get(place),
            group_score=sum(mover.scores[place] for mover in movers) if scored else None,
            price_cost=affiliate.cost(needs),
            value=sum(self.problem.value(mover, affiliate) for mover in movers),
            unmet=tuple(dict.fromkeys(unmet)),
            obstacles=(*self._bars(movers, affiliate), *self._limits(movers, needs, affiliate)),
        )

    def _bars(self, movers: Sequence[Case], affiliate: Affiliate) -> Iterator[Obstacle]:
        problem, place = self.problem, affiliate.id
        group = problem.group(movers[0].id)
        tied_here = any(case.tied_to == place for case in group)
        for case in movers:
            if case.tied_to is not None and case.tied_to != place:
                message = f"Case {case.name} is tied to {problem.affiliate(case.tied_to).name}."
                yield Obstacle(ObstacleKind.TIED_ELSEWHERE, message, case.id)
            if place in case.excluded:
                message = f"Case {case.name} is excluded from {affiliate.name}."
                yield Obstacle(ObstacleKind.EXCLUDED, message, case.id)
            if place not in case.scores:
                message = f"Case {case.name} has no score at {affiliate.name}."
                yield Obstacle(ObstacleKind.UNSCORED, message, case.id)
            if (unmet := case.unmet.get(place)) and not tied_here:
                message = f"{affiliate.name} lacks support for case {case.name}: {listed(unmet)}."
                yield Obstacle(ObstacleKind.UNSUPPORTED, message, case.id, unmet=unmet)

        anchors = [case for case in group if case not in movers]
        if anchors and all(problem.locks[case.id] != place for case in anchors):
            lock = problem.locks[anchors[0].id]
            where = "as unplaced" if lock is None else f"at {problem.affiliate(lock).name}"
            message = f"Cross-referenced case {anchors[0].name} is locked {where}."
            yield Obstacle(ObstacleKind.CROSS_REFERENCE, message, anchors[0].id)

    def _limits(
        self, movers: Sequence[Case], needs: Mapping[str, int], affiliate: Affiliate
    ) -> Iterator[Obstacle]:
        use = self.use[affiliate.id]
        arriving = [case for case in movers if self.placements[case.id] != affiliate.id]
        for service, limit in affiliate.upper.items():
            short = use[service] + sum(case.needs.get(service, 0) for case in arriving) - limit
            if short > 0 and needs.get(service):
                message = f"{affiliate.name} would need {places(short, service, 'more')}."
                yield Obstacle(ObstacleKind.FULL, message, service=service, short_by=short)
        if least := affiliate.least_average:
            people = use[PEOPLE] + sum(case.size for case in arriving)
            count = self.count[affiliate.id] + len(arriving)
            # A group that is large enough itself can only help an average that is too low.
            if people < least * count and needs[PEOPLE] < least * len(movers):
                yield Obstacle(
                    ObstacleKind.AVERAGE_SIZE,
                    f"The average case size at {affiliate.name} would be {people / count:.3g}, "
                    f"below its minimum of {float(least):.3g}.",
                )
