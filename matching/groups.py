"""Groups of cases that are compared with a lottery, and how each one fares."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from matching.frozen import set_fields
from matching.parties import Case, ProblemError

# A group that lacks no more than this share of its floor has met it. Solvers round by less.
FLOOR_TOLERANCE = 1e-5
LARGEST_FLOOR = 100


@dataclass(frozen=True)
class Group:
    """Cases that together should do no worse than by lottery. A case may be in several groups.

    Parameters
    ----------
    column
        The way of grouping, such as "family size".
    name
        The group within that column, such as "6 or more".
    case_ids
        The cases in the group. There may be none.
    floor
        The multiple of its lottery that the group's expected employment should reach. At 0 the
        group is only reported.
    price
        The share by which its cases' scores count for more in the objective. A plan sets this in
        place of the floor.

    Raises
    ------
    ProblemError
        If the column or name is empty or not text, the case ids are one text, or the floor or the
        price is not from 0 to 100.
    """

    column: str
    name: str
    case_ids: Sequence[str]
    _: KW_ONLY
    floor: float = 1.0
    price: float = 0.0

    def __post_init__(self) -> None:
        for text in (self.column, self.name):
            if not isinstance(text, str) or not text:
                raise ProblemError(f"A group needs text as its column and name, not {text!r}.")
        owner = f"Group {self.column}: {self.name}"
        if isinstance(self.case_ids, str):
            raise ProblemError(f"{owner} needs a list of case ids, not {self.case_ids!r}.")
        for what, number in (("floor", self.floor), ("price", self.price)):
            if not isinstance(number, int | float) or not 0 <= number <= LARGEST_FLOOR:
                raise ProblemError(
                    f"{owner} needs a {what} from 0 to {LARGEST_FLOOR}, not {number!r}."
                )
        ids = tuple(dict.fromkeys(self.case_ids))
        set_fields(self, case_ids=ids, floor=float(self.floor), price=float(self.price))

    def replace(self, **changes: Any) -> "Group":
        """Copy the group with some fields changed.

        Parameters
        ----------
        **changes
            New values, by field name.

        Returns
        -------
        Group
            The copy.

        Raises
        ------
        ProblemError
            If a new value is not valid.
        """
        return dataclasses.replace(self, **changes)


@dataclass(frozen=True)
class GroupResult:
    """How one group fares under some placements.

    Attributes
    ----------
    column
        The way of grouping.
    group
        The group's name.
    cases
        The number of its cases.
    unplaced
        The number of those that have no place.
    expected_employed
        The sum of its placed cases' scores.
    lottery
        The sum of all its cases' lottery scores, as `Problem.lottery` gives them.
    floor
        The multiple of the lottery that was asked for.
    met
        Whether the expected employment reaches that multiple.
    """

    column: str
    group: str
    cases: int
    unplaced: int
    expected_employed: float
    lottery: float
    floor: float
    met: bool


def lottery_score(case: Case, linked: Sequence[Case], weights: Mapping[str, int]) -> float:
    """Its weighted mean score where it can go. A tie of any `linked` case binds it too."""
    ties = {other.tied_to for other in linked if other.tied_to}
    chances = {
        place: weights[place]
        for place in case.scores
        if place not in case.excluded and (ties == {place} if ties else place not in case.unmet)
    }
    scores = sum(case.scores[place] * chance for place, chance in chances.items())
    return scores / (sum(chances.values()) or 1)
