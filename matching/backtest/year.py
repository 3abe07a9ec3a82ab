"""A past year, and the placement that others are compared with."""

import random
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from matching.checker import check
from matching.frozen import freeze, set_fields
from matching.options import options_for
from matching.parties import Affiliate, ProblemError, lower_bound, upper_bound
from matching.problem import Placements, Problem
from matching.wording import PEOPLE

OBSERVED = "observed"


@dataclass(frozen=True)
class Year:
    """Made by `of`. Cases are in order of arrival, and each `upper` is a capacity at 100%."""

    problem: Problem
    baseline: Placements
    actual: bool  # whether the baseline really happened, or is random

    def __post_init__(self) -> None:
        set_fields(self, baseline=freeze(self.problem.complete(self.baseline)))

    @classmethod
    def of(cls, problem: Problem, actual: Placements | None = None, *, seed: int = 0) -> "Year":
        """With `actual` placements, capacity is the people that each affiliate really took."""
        affiliates = [a.replace(lower={}, prices={}, min_avg_size=None) for a in problem.affiliates]
        problem = problem.replace(affiliates=affiliates, locks={})
        if actual and any(actual.values()):
            use = check(problem, actual).use
            observed = [a.replace(upper={**a.upper, PEOPLE: use[a.id][PEOPLE]}) for a in affiliates]
            return cls(problem.replace(affiliates=observed), actual, actual=True)
        for affiliate in affiliates:
            if PEOPLE not in affiliate.upper:
                raise ProblemError(f"{affiliate.name} has neither a capacity nor past placements.")
        return cls(problem, _at_random(problem, seed), actual=False)

    @property
    def capacity(self) -> dict[str, int]:
        return {affiliate.id: affiliate.upper[PEOPLE] for affiliate in self.problem.affiliates}

    def scenario(
        self,
        max_fill: float = 1,
        min_fill: float = 0,
        min_avg_size: float | str | None = None,
        support: bool = True,
    ) -> Problem:
        """`min_avg_size` may be "observed": the baseline's own, at each affiliate."""
        sizes = average_sizes(self.problem, self.baseline)

        def bounded(affiliate: Affiliate) -> Affiliate:
            return affiliate.replace(
                upper={service: upper_bound(n, max_fill) for service, n in affiliate.upper.items()},
                lower={PEOPLE: lower_bound(affiliate.upper[PEOPLE], min_fill)},
                min_avg_size=sizes.get(affiliate.id) if min_avg_size == OBSERVED else min_avg_size,
            )

        cases = self.problem.cases
        return self.problem.replace(
            cases=cases if support else [case.replace(unmet={}) for case in cases],
            affiliates=[bounded(affiliate) for affiliate in self.problem.affiliates],
        )

    def to_dict(self) -> dict[str, Any]:
        problem = self.problem.to_dict()
        return {"problem": problem, "baseline": dict(self.baseline), "actual": self.actual}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Year":
        return cls(Problem.from_dict(data["problem"]), data["baseline"], data["actual"])


def average_sizes(problem: Problem, placements: Placements) -> dict[str, float]:
    """At each affiliate that has a case."""
    cases = Counter(place for place in placements.values() if place is not None)
    use = check(problem, placements).use
    return {place: use[place][PEOPLE] / count for place, count in cases.items()}


def _at_random(problem: Problem, seed: int) -> dict[str, str | None]:
    """Blind to scores. The hardest families draw first, and each free place is equally likely."""
    draw = random.Random(seed)
    room = {affiliate.id: affiliate.upper[PEOPLE] for affiliate in problem.affiliates}
    groups = list({problem.group(c.id)[0].id: problem.group(c.id) for c in problem.cases}.values())
    homes = {g[0].id: sum(o.fits for o in options_for(problem, {}, g[0].id)) for g in groups}
    draw.shuffle(groups)
    groups.sort(key=lambda group: (homes[group[0].id], -sum(case.size for case in group)))
    placements: dict[str, str | None] = {}
    for group in groups:
        fitting = [o.affiliate_id for o in options_for(problem, placements, group[0].id) if o.fits]
        if fitting:
            (place,) = draw.choices(fitting, [room[each] for each in fitting])
            room[place] -= sum(case.size for case in group)
            placements.update((case.id, place) for case in group)
    return placements
