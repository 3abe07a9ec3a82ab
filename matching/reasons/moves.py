"""What moving one family would change, while all the others stay put."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

from matching.groups import FLOOR_TOLERANCE
from matching.options import Board, ObstacleKind, case_obstacles, shortfall
from matching.parties import Case
from matching.wording import PEOPLE

# Sums that differ by less than this differ only by rounding.
ROUNDING = 1e-9


class Family:
    """A placed case with those cross-referenced that are beside it, which would move together."""

    def __init__(self, board: Board, cases: Sequence[Case], here: str) -> None:
        self.board, self.problem, self.cases, self.here = board, board.problem, cases, here
        self.needs: Counter[str] = sum((Counter(case.needs) for case in cases), Counter())
        self.group = self.problem.group(cases[0].id)
        self.ties = {case.tied_to for case in self.group}
        self.wishes = [self.problem.wishes[c.id] for c in cases if c.id in self.problem.wishes]

    @property
    def fixed(self) -> bool:
        """Whether a tie or a lock holds it where it is."""
        locks = self.problem.locks
        return any(self.here in (case.tied_to, locks.get(case.id)) for case in self.cases)

    def score(self, place: str) -> float:
        return sum(case.scores.get(place, 0.0) for case in self.cases)

    def counted_score(self, place: str) -> float:
        return sum(case.score(place, self.problem.case_score) for case in self.cases)

    def weighted_score(self, place: str) -> float:
        kind, weights = self.problem.case_score, self.problem.weights
        return sum(case.score(place, kind) * weights.get(case.id, 1) for case in self.cases)

    def cost(self, place: str) -> float:
        return self.problem.affiliate(place).cost(self.needs)

    def value(self, place: str) -> float:
        return self.weighted_score(place) - self.cost(place)

    def wish_points(self, place: str) -> float:
        return sum(1 / ranks[place] for ranks in self.wishes if place in ranks)

    def appeal(self, place: str) -> tuple[float, float]:
        """Orders affiliates as the family would: by its wishes, and then by score."""
        return round(self.wish_points(place), 9), round(self.score(place), 9)

    def obstacles(self, place: str) -> set[ObstacleKind]:
        """The rules that keep it from an affiliate, however much room there is."""
        waive = place in self.ties
        return {kind for c in self.cases for kind in case_obstacles(c, place, waive_supports=waive)}

    def short_by(self, place: str, freed: Mapping[str, int] | None = None) -> dict[str, int]:
        """The places that another affiliate lacks for it, by service, once some are `freed`."""
        use, freed = self.board.use[place], freed or {}
        return {
            service: short
            for service, limit in self.problem.affiliate(place).upper.items()
            if (
                short := shortfall(
                    self.needs[service], limit - use[service] + freed.get(service, 0)
                )
            )
        }

    @cached_property
    def suitable(self) -> list[str]:
        """The other affiliates that could take it if they had room."""
        others = (each.id for each in self.problem.affiliates if each.id != self.here)
        return [place for place in others if not self.obstacles(place)]

    @cached_property
    def with_room(self) -> list[str]:
        return [place for place in self.suitable if not self.short_by(place)]

    @cached_property
    def rivals(self) -> list[str]:
        """The other affiliates that could take it now."""
        return [place for place in self.with_room if not self.lowers_average(place)]

    def lowers_average(self, place: str) -> bool:
        """Whether arriving at an affiliate, or leaving its own, makes the average there too low."""
        if not (least := self.problem.affiliate(place).least_average):
            return False
        change = (self.needs[PEOPLE] - least * len(self.cases)) * (-1 if place == self.here else 1)
        surplus = self.board.use[place][PEOPLE] - least * self.board.count[place]
        return change < 0 and surplus + change < 0

    @property
    def needed_for_least_fill(self) -> bool:
        use, lower = self.board.use[self.here], self.problem.affiliate(self.here).lower
        return any(n and use[s] - n < lower.get(s, 0) for s, n in self.needs.items())


class Families(Board):
    """A board as families, with how much each group has above its floor."""

    @cached_property
    def by_case(self) -> dict[str, Family]:
        found: dict[str, Family] = {}
        for case_id, place in self.placements.items():
            if place is not None and case_id not in found:
                cases = [c for c in self.problem.group(case_id) if self.placements[c.id] == place]
                family = Family(self, cases, place)
                found.update((case.id, family) for case in cases)
        return found

    @cached_property
    def by_place(self) -> dict[str, list[Family]]:
        found = defaultdict(list)
        for family in dict.fromkeys(self.by_case.values()):
            found[family.here].append(family)
        return found

    @cached_property
    def floors(self) -> list[tuple[frozenset[str], float]]:
        """Each group that has a floor, as its cases and the score that it can spare."""
        problem, found = self.problem, []
        for group in problem.groups:
            if floor := group.floor and group.floor * sum(map(problem.lottery, group.case_ids)):
                placed = ((c, self.placements[c]) for c in group.case_ids)
                score = sum(problem.case(c).score(place) for c, place in placed if place)
                spare = max(score - floor * (1 - FLOOR_TOLERANCE), 0)
                found.append((frozenset(group.case_ids), spare))
        return found


def group_score(case_ids: frozenset[str], family: Family, place: str) -> float:
    return sum(case.score(place) for case in family.cases if case.id in case_ids)
