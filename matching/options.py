"""Where one case could go, and what stands in its way, while all the others stay put.

`case_obstacles` and `shortfall` decide the rules. They need no `Problem`, so that a caller can
judge a move outside any round by the same rules.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from matching.parties import Affiliate, Case
from matching.problem import Placements, Problem
from matching.wording import PEOPLE, listed, places


class ObstacleKind(StrEnum):
    """The rule that a move would break.

    Attributes
    ----------
    FULL
        The affiliate would pass its upper bound on a service.
    UNSUPPORTED
        The affiliate lacks a support that the case needs, and the group has no tie there.
    EXCLUDED
        The case must be kept from the affiliate.
    UNSCORED
        The case has no score at the affiliate.
    TIED_ELSEWHERE
        The case is tied to another affiliate.
    CROSS_REFERENCE
        A cross-referenced case is locked at another affiliate, or as unplaced.
    AVERAGE_SIZE
        The affiliate's average case size would be below its minimum.
    """

    FULL = "full"
    UNSUPPORTED = "unsupported"
    EXCLUDED = "excluded"
    UNSCORED = "unscored"
    TIED_ELSEWHERE = "tied_elsewhere"
    CROSS_REFERENCE = "cross_reference"
    AVERAGE_SIZE = "average_size"


@dataclass(frozen=True)
class Obstacle:
    """One reason why a case does not fit at an affiliate.

    Attributes
    ----------
    kind : ObstacleKind
        The rule that the move would break.
    message : str
        A sentence for people to read. It may name the case's needs.
    case_id : str or None
        The case at fault, which may be one cross-referenced with the case asked about. It is None
        for `FULL` and `AVERAGE_SIZE`, which concern the whole group.
    service : str or None
        For `FULL`, the service that runs out.
    short_by : int
        For `FULL`, how many more places of that service the affiliate would need.
    unmet : tuple of str
        For `UNSUPPORTED`, the supports that the affiliate lacks.
    """

    kind: ObstacleKind
    message: str
    case_id: str | None = None
    service: str | None = None
    short_by: int = 0
    unmet: tuple[str, ...] = ()


@dataclass(frozen=True)
class Option:
    """One affiliate, as seen by a case and the unlocked cases cross-referenced with it.

    Attributes
    ----------
    affiliate_id : str
        The affiliate.
    case_ids : tuple of str
        The cases that would move together.
    current : bool
        Whether the case is placed there now.
    score : float or None
        The case's expected number employed there, or None if it has no score there.
    group_score : float or None
        The sum of the scores of `case_ids`, or None if any of them is missing.
    price_cost : float
        What the group's needs cost at the affiliate's prices.
    value : float
        What the group would add to the objective, after `price_cost`.
    unmet : tuple of str
        The supports that the affiliate lacks, even where a tie keeps them from being an obstacle.
    obstacles : tuple of Obstacle
        Every rule that the move would break.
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
        """Whether the move would break no rule."""
        return not self.obstacles


def options_for(problem: Problem, placements: Placements, case_id: str) -> tuple[Option, ...]:
    """Judge a move of one case to each affiliate.

    The case's own lock is set aside. Unlocked cases that are cross-referenced with it move too.

    Parameters
    ----------
    problem : Problem
        The cases, affiliates and rules.
    placements : mapping of str to str or None
        The affiliate id of each case, by case id. A case that is left out is unplaced.
    case_id : str
        The case to move.

    Returns
    -------
    tuple of Option
        One option for each affiliate, in the problem's order.

    Raises
    ------
    ProblemError
        If `case_id` or `placements` names a case or affiliate that the problem does not have.
    """
    return Board(problem, placements).options(case_id)


def case_obstacles(case: Case, affiliate_id: str, *, waive_supports: bool) -> list[ObstacleKind]:
    """Find the rules that keep one case from an affiliate, wherever the other cases are.

    Parameters
    ----------
    case : Case
        The case, with its tie, exclusions, scores and unmet supports.
    affiliate_id : str
        The affiliate that it would go to.
    waive_supports : bool
        Whether unmet supports are allowed, as they are where the case's group has a tie.

    Returns
    -------
    list of ObstacleKind
        Those of `TIED_ELSEWHERE`, `EXCLUDED`, `UNSCORED` and `UNSUPPORTED` that apply.
    """
    broken = {
        ObstacleKind.TIED_ELSEWHERE: case.tied_to not in (None, affiliate_id),
        ObstacleKind.EXCLUDED: affiliate_id in case.excluded,
        ObstacleKind.UNSCORED: affiliate_id not in case.scores,
        ObstacleKind.UNSUPPORTED: affiliate_id in case.unmet and not waive_supports,
    }
    return [kind for kind, applies in broken.items() if applies]


def shortfall(need: int, remaining: int) -> int:
    """Count the places of one service that an affiliate lacks for some cases.

    Parameters
    ----------
    need : int
        How much of the service the cases need.
    remaining : int
        How much is left without them. It is negative where the affiliate is already over.

    Returns
    -------
    int
        Zero if they fit. Cases that need none of a service always fit, even where it has run out.
    """
    return max(0, need - remaining) if need else 0


class Board:
    """Placements with their totals, so that many cases can be asked about cheaply.

    It takes the `problem` and `placements` of `options_for`, and raises the same errors.
    """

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
        """Return what `options_for` does for this case."""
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
            obstacles=(
                *self._rule_obstacles(movers, affiliate),
                *self._bound_obstacles(movers, needs, affiliate),
            ),
        )

    def _rule_obstacles(self, movers: Sequence[Case], affiliate: Affiliate) -> Iterator[Obstacle]:
        problem, place = self.problem, affiliate.id
        group = problem.group(movers[0].id)
        tied_here = any(case.tied_to == place for case in group)
        for case in movers:
            for kind in case_obstacles(case, place, waive_supports=tied_here):
                unmet = case.unmet[place] if kind is ObstacleKind.UNSUPPORTED else ()
                yield Obstacle(kind, self._message(kind, case, affiliate), case.id, unmet=unmet)

        locked = [case for case in group if case not in movers]
        if locked and all(problem.locks[case.id] != place for case in locked):
            lock = problem.locks[locked[0].id]
            where = "as unplaced" if lock is None else f"at {problem.affiliate(lock).name}"
            message = f"Cross-referenced case {locked[0].name} is locked {where}."
            yield Obstacle(ObstacleKind.CROSS_REFERENCE, message, locked[0].id)

    def _message(self, kind: ObstacleKind, case: Case, affiliate: Affiliate) -> str:
        if kind is ObstacleKind.TIED_ELSEWHERE:
            return f"Case {case.name} is tied to {self.problem.affiliate(str(case.tied_to)).name}."
        if kind is ObstacleKind.EXCLUDED:
            return f"Case {case.name} is excluded from {affiliate.name}."
        if kind is ObstacleKind.UNSCORED:
            return f"Case {case.name} has no score at {affiliate.name}."
        unmet = listed(case.unmet[affiliate.id])
        return f"{affiliate.name} lacks support for case {case.name}: {unmet}."

    def _bound_obstacles(
        self, movers: Sequence[Case], needs: Mapping[str, int], affiliate: Affiliate
    ) -> Iterator[Obstacle]:
        use = self.use[affiliate.id]
        arriving = [case for case in movers if self.placements[case.id] != affiliate.id]
        for service, limit in affiliate.upper.items():
            need = needs.get(service, 0)
            already_here = need - sum(case.needs.get(service, 0) for case in arriving)
            if short := shortfall(need, limit - use[service] + already_here):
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
