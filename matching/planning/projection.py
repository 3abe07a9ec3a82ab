"""Where each affiliate's year is heading, read from the futures that the prices sample."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from matching.parties import Case
from matching.planning.pricing import SampledYear
from matching.problem import Problem

# So few cases say little about a year, so people who fit anywhere make up the number.
_FEWEST_EXAMPLES = 10


@dataclass(frozen=True)
class Futures:
    """What each affiliate takes in the rest of the year. It holds totals, and describes no case."""

    affiliates: Sequence[str]
    # [rank, affiliate]: each affiliate's people, from its quietest future to its busiest.
    people: np.ndarray
    # How many of those expected find a place, which is all of them if room and supports allow.
    placeable: float
    # By affiliate id, the services other than people that run out in most futures.
    exhausted: Mapping[str, tuple[str, ...]]

    def still_to_come(self, held: Mapping[str, int]) -> dict[str, int]:
        """By affiliate id, the people beyond those of the expected whom rounds already hold there.

        Every affiliate is read at the same rank, the one at which they add up to the total. Unlike
        a mean, that leaves one that is usually steered to its floor or its ceiling exactly there.
        """
        floor = np.array([held.get(place, 0) for place in self.affiliates])
        ranks = np.vstack([np.zeros(len(floor)), np.maximum(self.people - floor, 0)])
        totals = ranks.sum(axis=1)
        total = min(max(0, self.placeable - sum(held.values())), totals[-1])
        exact = np.round([np.interp(total, totals, column) for column in ranks.T], 6)
        whole = np.floor(exact).astype(int)
        # The largest remainders are rounded up, so that the rows add up to the total.
        whole[np.argsort(whole - exact, kind="stable")[: round(total) - whole.sum()]] += 1
        return dict(zip(self.affiliates, whole.tolist(), strict=True))


def sample_futures(
    problem: Problem, expected_people: float, ceilings: Mapping[str, int]
) -> Futures:
    """Place `expected_people`, in families like the problem's cases, as the prices assume.

    The problem's bounds are what is left of the year, and `ceilings` the whole year's most people.
    """
    places, services = [each.id for each in problem.affiliates], problem.services
    anywhere = [
        Case(f"anywhere {index}", 1, dict.fromkeys(places, 0.0))
        for index in range(len(problem.cases), _FEWEST_EXAMPLES)
    ]
    empty = problem.replace(cases=[], cross_references=[], locks={}, groups=(), wishes={})
    year = SampledYear(empty, [*problem.cases, *anywhere], expected_people, seed=0)
    if not expected_people or not year.instance.allowed.any():
        return Futures(places, np.zeros((1, len(places))), 0.0, {})

    relaxation = year.relaxation()
    relaxation.prefer_even_fill(np.array([ceilings[place] for place in places]), year.unit)
    volumes, uses = [], []
    for counts in year.futures():
        volumes.append(counts @ year.instance.need[:, 0])
        uses.append(relaxation.use(counts))
    use = np.array(uses)
    used_up = np.median(use, axis=0) > year.instance.upper - 0.5
    used_up &= year.instance.upper > 0
    return Futures(
        affiliates=places,
        people=np.sort(use[:, :, 0], axis=0),
        placeable=float(np.interp(expected_people, volumes, use[:, :, 0].sum(axis=1))),
        exhausted={
            place: tuple(name for name, gone in zip(services[1:], row[1:], strict=True) if gone)
            for place, row in zip(places, used_up, strict=True)
        },
    )
