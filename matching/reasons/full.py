"""Who or what needs the places at an affiliate that has no room for a family.

Each finding rests on a lower bound for the cost of making room. The bound lets every family there
take its best free place, as if no two wanted the same one, so the true cost is never less.
"""

import math
from collections import Counter
from collections.abc import Callable
from functools import cache, partial

from matching.reasons.kinds import WhyNot
from matching.reasons.moves import ROUNDING, Families, Family, group_score

Measure = Callable[[Family, str], float]


class FullAffiliates:
    """Judges one board. It remembers each family's best free place, which many cases ask for."""

    def __init__(self, board: Families) -> None:
        self.board = board
        self._floors = [(partial(group_score, ids), spare) for ids, spare in board.floors]
        self._best_free = cache(_best_free)

    def why_no_room(self, family: Family, place: str) -> WhyNot:
        residents = self.board.by_place[place]
        movable = [each for each in residents if not each.fixed]
        if family.short_by(place, self.board.use[place]):
            return WhyNot.NO_PLACES
        if family.short_by(place, sum((each.needs for each in movable), Counter())):
            return WhyNot.FULL_OF_FIXED

        here, short = family.here, family.short_by(place)
        swaps = {e for e in movable if not (e.obstacles(here) or e.short_by(here, family.needs))}
        movable = [each for each in movable if each in swaps or each.with_room]

        def others_lose(measure: Measure) -> float:
            losses = {}
            for each in movable:
                swapped = measure(each, here) if each in swaps else -math.inf
                losses[each] = measure(each, place) - max(swapped, self._best_free(each, measure))
            return max(_least_loss(losses, service, n) for service, n in short.items())

        def gain(measure: Measure) -> float:
            return measure(family, place) - measure(family, here)

        def outweighed(measure: Measure) -> bool:
            return gain(measure) > ROUNDING and others_lose(measure) >= gain(measure) - ROUNDING

        problem = self.board.problem
        if others_lose(Family.score) == math.inf:
            return WhyNot.FULL_TO_PLACE_ALL
        if problem.wishes and others_lose(Family.wish_points) > ROUNDING:
            return WhyNot.FULL_FOR_WISHES
        if outweighed(Family.score):
            return WhyNot.FULL_FOR_SCORES
        if any(
            others_lose(score) - gain(score) > spare + ROUNDING for score, spare in self._floors
        ):
            return WhyNot.FULL_FOR_GROUP
        # A price is named only if the same sum without it shows no loss.
        if outweighed(Family.counted_score):
            return WhyNot.FULL
        if outweighed(Family.weighted_score):
            return WhyNot.FULL_FOR_GROUP
        priced = any(any(each.prices.values()) for each in problem.affiliates)
        if priced and others_lose(Family.value) >= gain(Family.value) - ROUNDING:
            return WhyNot.FULL_FOR_YEAR if gain(Family.weighted_score) > ROUNDING else WhyNot.FULL
        return WhyNot.FULL


def _best_free(family: Family, measure: Measure) -> float:
    return max((measure(family, place) for place in family.with_room), default=-math.inf)


def _least_loss(losses: dict[Family, float], service: str, short: int) -> float:
    """The least total loss of any families that together free enough places of one service."""
    least = {0: 0.0}  # by the places freed, counted no further than is needed
    for family, loss in losses.items():
        for freed, total in list(least.items()):
            more = min(short, freed + family.needs[service])
            least[more] = min(least.get(more, math.inf), total + loss)
    return least.get(short, math.inf)
