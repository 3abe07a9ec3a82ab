"""The names that `Solution.unproven` can hold, and what each means in plain words."""

from collections.abc import Iterable, Mapping
from typing import Any

from matching.solution import Status

# These are in the order in which the solver meets the goals.
_CLAIMS = {
    "average_sizes": "that the low average size of locked cases cannot be made up for",
    "tied_people": "that as many people with ties as possible are placed",
    "people": "that as many people as possible are placed",
    "urgent_people": "that urgent cases come first",
    "days_waited": "that those who have waited longest come first",
    "group_floors": "that the groups below their floors are raised as far as they can be",
    "kept_employment": "that the share of employment to keep was taken from the best total score",
    "wishes": "that wishes are met as far as they can be",
    "employment": "that the total score is as high as it can be",
}


def in_goal_order(names: Iterable[str]) -> list[str]:
    """Each name once, for gathering what several solves left unproven."""
    return sorted(set(names), key=list(_CLAIMS).index)


def recorded_unproven(result: Mapping[str, Any]) -> list[str] | None:
    """The names in a stored result, or None if it may have stopped early without recording them."""
    finished = result.get("status") in (Status.OPTIMAL, Status.INFEASIBLE)
    names: list[str] | None = result.get("unproven", [] if finished else None)
    return names


def unproven_claims(names: Iterable[str], gap: float | None = None) -> str:
    """The words that follow "It is not proven". The gap is given beside the one goal it covers."""
    claims = dict(_CLAIMS)
    if gap is not None:
        claims["employment"] += f" (it may fall short by up to {gap:.2%})"
    return ", or ".join(claims[name] for name in names)
