"""Prices as the mean dual values of the capacity rows, over samples of the rest of the year."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import NormalDist
from typing import TypeVar

import numpy as np

from matching.groups import Group, GroupResult
from matching.parties import Case
from matching.planning.group_floors import YearFloors
from matching.planning.last_places import chance_of_a_new_need, people_shut_out
from matching.planning.mix import example_weights
from matching.planning.plan import Outlook, Plan
from matching.planning.relaxation import Relaxation
from matching.problem import Problem
from matching.solver.instance import Instance

T = TypeVar("T")

_SAMPLES = 12
_MOST_EXAMPLES = 300
# The standard deviation of the logarithm of real arrivals over forecast ones.
_FORECAST_ERROR = 0.1
# These are in units of one person's mean best score, so the scale of the scores does not matter.
_WORTH_OF_A_PLACE = 2.0
_WORTH_OF_THE_FLOOR = 1.0
# Shutting a family out is worse than the fraction of one that the linear programme may leave out.
_WORTH_OF_A_LAST_PLACE = 10.0
_NOTICEABLE = 0.1
# The most that a group's price can be, which limits what a floor that is out of reach can cost.
_EARLY_GROUP_PRICE, _LATE_GROUP_PRICE = 1.0, 3.0


class SampledYear:
    """A round, and futures of families like the recent ones. Prices and projections read it."""

    def __init__(
        self, problem: Problem, recent: Sequence[Case], expected_people: float, seed: int
    ) -> None:
        self._random, self._expected = np.random.default_rng(abs(seed)), expected_people
        affiliates = [a.replace(prices={}) for a in problem.affiliates]
        problem = problem.replace(affiliates=affiliates, groups=())
        # The copies are kept by the id of the case that each was made from.
        self.examples = _examples(problem, recent, self._random)
        examples = list(self.examples.values())
        self.instance = year = Instance.of(problem.replace(cases=[*problem.cases, *examples]))
        self.later = np.arange(len(year.units)) >= len(year.units) - len(examples)
        best = year.value.max(axis=1, initial=0)
        self.unit = float(best.sum() / year.need[:, 0].sum()) if best.any() else 1.0
        later = self.later
        self._sizes = year.need[later, 0]
        self._weights = example_weights(self._sizes, year.value[later], year.allowed[later])
        self._room = max(0.0, year.upper[:, 0].sum() - year.need[~later, 0].sum())

    def relaxation(self) -> Relaxation:
        year = self.instance
        value = year.value + _WORTH_OF_A_PLACE * self.unit * year.need[:, [0]]
        return Relaxation(year, value, penalty=_WORTH_OF_THE_FLOOR * self.unit)

    def futures(self) -> Iterator[np.ndarray]:
        """How many there are of each of the instance's units, in years from quiet to busy."""
        sizes, weights = self._sizes, self._weights
        error = NormalDist(0, _FORECAST_ERROR)
        ranks = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
        volumes = self._expected * np.exp([error.inv_cdf(rank) for rank in ranks])
        # A forecast beyond all room would price places as if the best families could be picked.
        for people in np.minimum(volumes, self._room):
            # Drawing the shares first allows for how little a few examples say about the year.
            shares = self._random.dirichlet(weights / (weights @ weights))
            drawn = self._random.multinomial(max(1, round(people / (weights @ sizes))), shares)
            counts = np.ones(len(self.later))
            counts[self.later] = drawn * people / (drawn @ sizes)
            yield counts

    def last_place_premiums(self) -> np.ndarray:
        """[affiliate]: what its next place is worth to later families who have no other home."""
        homes, room = self.instance.allowed[self.later], self.instance.upper[:, 0]
        new = chance_of_a_new_need(self._sizes, homes, self._expected, room)
        families = self._weights * self._expected / (self._weights @ self._sizes)
        seen = people_shut_out(self._sizes, homes, families, room)
        # In a shortage, room that is kept for one family only shuts out another.
        worth = _WORTH_OF_A_LAST_PLACE if self._expected <= self._room else 0
        return self.unit * (_WORTH_OF_A_PLACE * new + worth * seen)


def price(
    problem: Problem,
    recent: Sequence[Case],
    expected_people: float,
    seed: int,
    recent_groups: Sequence[Group],
    groups_so_far: Sequence[GroupResult],
) -> Plan:
    sampled = SampledYear(problem, recent, expected_people, seed)
    year, unit = sampled.instance, sampled.unit
    prices = np.zeros_like(year.upper)
    floors = YearFloors(year, problem.groups, sampled.examples, recent_groups, groups_so_far)
    group_prices = np.zeros(len(floors.groups))
    if year.allowed.any():
        relaxation = sampled.relaxation()
        relaxation.add_group_floors(floors.scores, _most_group_price(problem, expected_people))
        for counts in sampled.futures():
            relaxation.require_of_groups(floors.needed(counts, sampled.later))
            prices += relaxation.prices(counts) / _SAMPLES
            group_prices += relaxation.group_prices() / _SAMPLES
        if expected_people:
            prices[:, 0] += sampled.last_place_premiums()
    if not expected_people:
        prices = np.minimum(prices, 0)
    prices[year.upper == 0] = 0

    by_place, outlooks = {}, {}
    for affiliate, row, left in zip(problem.affiliates, prices, year.upper, strict=True):
        each = list(zip(year.problem.services, row.tolist(), left.tolist(), strict=True))
        by_place[affiliate.id] = {s: round(p, 6) + 0.0 for s, p, _ in each}
        outlooks[affiliate.id] = {s: _outlook(p / unit, n) for s, p, n in each}
    by_group: dict[str, dict[str, float]] = {}
    for group, group_price in zip(floors.groups, group_prices.tolist(), strict=True):
        by_group.setdefault(group.column, {})[group.name] = round(group_price, 6)
    return Plan(
        by_place, outlooks, expected_people=expected_people, seed=seed, group_prices=by_group
    )


def _most_group_price(problem: Problem, expected_people: float) -> float:
    """It rises over the year's second half, as the time for a group to catch up runs out."""
    half = sum(problem.capacity.values()) / 2
    return float(np.interp(expected_people, [0, half], [_LATE_GROUP_PRICE, _EARLY_GROUP_PRICE]))


def _examples(
    problem: Problem, recent: Sequence[Case], random: np.random.Generator
) -> dict[str, Case]:
    """Copies of the cases that later ones will resemble, at the affiliates that exist now."""
    cases = list({case.id: case for case in (*recent, *problem.cases)}.values())
    known = {affiliate.id for affiliate in problem.affiliates}
    cases = [case for case in cases if case.tied_to is None or case.tied_to in known]
    if len(cases) > _MOST_EXAMPLES:
        drawn = random.choice(len(cases), _MOST_EXAMPLES, replace=False)
        cases = [cases[index] for index in sorted(drawn)]
    # The new ids are longer than every id in the round, so they cannot clash.
    prefix = "_" * max((len(case.id) for case in problem.cases), default=0)

    def here(values: Mapping[str, T]) -> dict[str, T]:
        return {place: value for place, value in values.items() if place in known}

    return {
        case.id: case.replace(
            id=f"{prefix}{index}",
            scores=here(case.scores),
            member_scores=here(case.member_scores),
            unmet=here(case.unmet),
            excluded=case.excluded & known,
        )
        for index, case in enumerate(cases)
    }


def _outlook(price: float, room: float) -> Outlook:
    if not room:
        return Outlook.FULL
    if abs(price) < _NOTICEABLE:
        return Outlook.PLENTY
    return Outlook.SCARCE if price > 0 else Outlook.BELOW_FLOOR
