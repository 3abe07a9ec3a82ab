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
    """A past year, and the placements that others are compared with. Make one with `of`.

    Attributes
    ----------
    problem
        The cases in order of arrival. Each affiliate's `upper` is its capacity at 100%.
    baseline
        An affiliate id or None for every case.
    actual
        Whether the baseline really happened. If not, it is random.
    """

    problem: Problem
    baseline: Placements
    actual: bool

    def __post_init__(self) -> None:
        set_fields(self, baseline=freeze(self.problem.complete(self.baseline)))

    @classmethod
    def of(cls, problem: Problem, actual: Placements | None = None, *, seed: int = 0) -> "Year":
        """Make a year from a problem, dropping its locks, prices, lower bounds and least averages.

        Parameters
        ----------
        problem
            The cases in order of arrival, and the affiliates.
        actual
            Where the cases really went. If any is placed, each capacity becomes the people that the
            affiliate really took. Otherwise the baseline is a random feasible placement.
        seed
            The seed for a random baseline.

        Returns
        -------
        Year
            The year.

        Raises
        ------
        ProblemError
            If `actual` names an unknown case or affiliate, or a random baseline is needed and an
            affiliate has no capacity.
        """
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
        """The people that each affiliate takes at 100%, by its id."""
        return {affiliate.id: affiliate.upper[PEOPLE] for affiliate in self.problem.affiliates}

    def scenario(
        self,
        max_fill: float = 1,
        min_fill: float = 0,
        min_avg_size: float | str | None = None,
        support: bool = True,
    ) -> Problem:
        """Make the year's problem under one set of rules.

        Parameters
        ----------
        max_fill
            The share of each capacity that may be filled.
        min_fill
            The share of the capacity for people that must be filled.
        min_avg_size
            The least average case size, or "observed" for the baseline's own at each affiliate.
        support
            Whether cases may go only where their supports are offered.

        Returns
        -------
        Problem
            The problem.

        Raises
        ------
        ProblemError
            If a bound or the average is out of range.
        """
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
        """Convert the year for storage.

        Returns
        -------
        dict[str, Any]
            Plain JSON, which `from_dict` reads.
        """
        problem = self.problem.to_dict()
        return {"problem": problem, "baseline": dict(self.baseline), "actual": self.actual}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Year":
        """Read a stored year.

        Parameters
        ----------
        data
            What `to_dict` returned.

        Returns
        -------
        Year
            The year.

        Raises
        ------
        KeyError
            If one of its three parts is missing.
        ProblemError
            If its problem is damaged, or its baseline names an unknown case or affiliate.
        """
        return cls(Problem.from_dict(data["problem"]), data["baseline"], data["actual"])


def average_sizes(problem: Problem, placements: Placements) -> dict[str, float]:
    """At each affiliate that has a case."""
    cases = Counter(place for place in placements.values() if place is not None)
    use = check(problem, placements).use
    return {place: use[place][PEOPLE] / count for place, count in cases.items()}


def _at_random(problem: Problem, seed: int) -> dict[str, str | None]:
    """Place cases at random, ignoring scores, with the hardest families first."""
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
