"""Families' wishes as the solver is given them, and how far a placement meets them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import matching
from matching.options import case_obstacles

Wishes = Mapping[int, Mapping[int, int]]  # the rank, by case and affiliate id


@dataclass(frozen=True)
class WishFigures:
    """Counts among the cases that have wishes."""

    cases: int
    first_choices: int
    other_choices: int
    wish_points: float

    @property
    def unmet(self) -> int:
        return self.cases - self.first_choices - self.other_choices


def wish_figures(wishes: Wishes, placements: matching.Placements) -> WishFigures:
    met = [rank for pk in wishes if (rank := wishes[pk].get(int(placements[str(pk)] or 0)))]
    first = met.count(1)
    return WishFigures(len(wishes), first, len(met) - first, math.fsum(1 / rank for rank in met))


def problem_with_wishes(problem: matching.Problem, wishes: Wishes, keep: int) -> matching.Problem:
    """`keep` is in per cent."""
    usable = ((str(pk), usable_ranks(problem, pk, stated)) for pk, stated in wishes.items())
    given = {case_id: ranks for case_id, ranks in usable if ranks}
    return problem.replace(wishes=given, keep=keep / 100) if given else problem


def usable_ranks(problem: matching.Problem, pk: int, stated: Mapping[int, int]) -> dict[str, int]:
    """One case's wishes as the solver is given them.

    The solver protects the score of a case that has no wish. A case that can go to none of its
    wished places is therefore given to it as having none, or it would pay for nothing.
    """
    places = {affiliate.id for affiliate in problem.affiliates}
    ranks = {str(place): rank for place, rank in stated.items() if str(place) in places}
    return ranks if any(_is_open(problem, str(pk), place) for place in ranks) else {}


def suits(group: tuple[matching.Case, ...], place: str) -> bool:
    """Whether cases that move together could go there, if it had room."""
    tied = any(case.tied_to for case in group)
    return not any(case_obstacles(case, place, waive_supports=tied) for case in group)


def _is_open(problem: matching.Problem, case_id: str, place: str) -> bool:
    group = problem.group(case_id)
    room = problem.affiliate(place).upper.items()
    fits = all(sum(case.needs.get(service, 0) for case in group) <= most for service, most in room)
    return suits(group, place) and (fits or problem.locks.get(case_id) == place)
