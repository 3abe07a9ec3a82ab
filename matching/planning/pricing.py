"""Prices as the mean dual values of the capacity rows, over samples of the rest of the year."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import NormalDist
from typing import TypeVar

import numpy as np

from matching.groups import Group, GroupResult
from matching.parties import Case
from matching.planning.group_floors import YearFloors
from matching.planning.plan import Outlook, Plan
from matching.planning.relaxation import Relaxation
from matching.problem import Problem
from matching.solver.instance import Instance

T = TypeVar("T")

_SAMPLES = 12
_MOST_EXAMPLES = 300
# The standard deviation of the logarithm of real arrivals over forecast ones.
_FORECAST_ERROR = 0.15
# These are in units of one person's mean best score, so the scale of the scores does not matter.
_WORTH_OF_A_PLACE = 2.0
_WORTH_OF_THE_FLOOR = 1.0
_NOTICEABLE = 0.1
_FEW_HOMES = 3
# The most that a group's price can be, which limits what a floor that is out of reach can cost.
_EARLY_GROUP_PRICE, _LATE_GROUP_PRICE = 1.0, 3.0
# This is a prior, which recent cases soon outweigh.
_CASES_TO_A_NEW_NEED = 50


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

    def relaxation(self) -> Relaxation:
        year = self.instance
        value = year.value + _WORTH_OF_A_PLACE * self.unit * year.need[:, [0]]
        return Relaxation(year, value, penalty=_WORTH_OF_THE_FLOOR * self.unit)

    def futures(self) -> Iterator[np.ndarray]:
        """How many there are of each of the instance's units, in years from quiet to busy."""
        people = self.instance.need[:, 0]
        # A forecast beyond all room would price places as if the best families could be picked.
        room = max(0.0, self.instance.upper[:, 0].sum() - people[~self.later].sum())
        for future in _futures(people[self.later], self._expected, room, self._random):
            counts = np.ones(len(people))
            counts[self.later] = future
            yield counts


def price(
    problem: Problem,
    recent: Sequence[Case],
    expected_people: float,
    seed: int,
    recent_groups: Sequence[Group],
    groups_so_far: Sequence[GroupResult],
) -> Plan:
    sampled = SampledYear(problem, recent, expected_people, seed)
    year, later, unit = sampled.instance, sampled.later, sampled.unit
    prices = np.zeros_like(year.upper)
    floors = YearFloors(year, problem.groups, sampled.examples, recent_groups, groups_so_far)
    group_prices = np.zeros(len(floors.groups))
    if year.allowed.any():
        relaxation = sampled.relaxation()
        relaxation.add_group_floors(floors.scores, _most_group_price(problem, expected_people))
        for counts in sampled.futures():
            relaxation.require_of_groups(floors.needed(counts))
            prices += relaxation.prices(counts) / _SAMPLES
            group_prices += relaxation.group_prices() / _SAMPLES
        prices[:, 0] += _WORTH_OF_A_PLACE * unit * _chance_needed(year, later, expected_people)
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
        cases = [cases[index] for index in random.choice(len(cases), _MOST_EXAMPLES, replace=False)]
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


def _futures(
    sizes: np.ndarray, expected: float, room: float, random: np.random.Generator
) -> Iterator[np.ndarray]:
    """How many families like each example arrive, in years from quiet to busy."""
    error = NormalDist(0, _FORECAST_ERROR)
    for index in range(_SAMPLES):
        people = min(room, expected * np.exp(error.inv_cdf((index + 0.5) / _SAMPLES)))
        # Drawing the shares first allows for how little a few examples say about the year.
        shares = random.dirichlet(np.ones(len(sizes)))
        counts = random.multinomial(max(1, round(people / sizes.mean())), shares)
        yield counts * people / (counts @ sizes)


def _chance_needed(year: Instance, later: np.ndarray, expected: float) -> np.ndarray:
    """[affiliate]: roughly, the chance that a family with no other home needs its next place.

    The samples hold only needs that have been seen. As in Good-Turing estimation, those seen just
    once say how often a new one turns up, and it may point to any affiliate.
    """
    sizes, room = year.need[later, 0], year.upper[:, 0]
    homes, seen = np.unique(year.allowed[later], axis=0, return_counts=True)
    choices = homes.sum(axis=1)
    rare = (seen == 1) & (choices >= 1) & (choices <= _FEW_HOMES)
    share = (1 + (1 / choices[rare]).sum()) / (len(sizes) + _CASES_TO_A_NEW_NEED)
    families = share * expected / sizes.mean() / len(room)
    usual_size = sizes @ sizes / sizes.sum()
    return -np.expm1(-families) * np.exp(-np.maximum(room - 1, 0) / usual_size)


def _outlook(price: float, room: float) -> Outlook:
    if not room:
        return Outlook.FULL
    if abs(price) < _NOTICEABLE:
        return Outlook.PLENTY
    return Outlook.SCARCE if price > 0 else Outlook.BELOW_FLOOR
