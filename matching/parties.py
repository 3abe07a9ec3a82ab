"""The two sides of a matching: cases and affiliates."""

import dataclasses
import math
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from functools import cached_property, lru_cache
from numbers import Integral
from typing import Any

from matching.frozen import FrozenDict, freeze, set_fields
from matching.wording import PEOPLE

# Far above any real figure, and far below where a solver's tolerances blur whole numbers.
LARGEST = 10**9


class ProblemError(ValueError):
    """The input contradicts itself. The message names the case or affiliate."""


class CaseScore(StrEnum):
    """How the working-age members' scores become one score for the case."""

    SUM = "sum"
    MAX = "max"
    MIN = "min"
    MEAN = "mean"


@dataclass(frozen=True)
class Case:
    """One family to be placed.

    Parameters
    ----------
    id
        Text that is unique among the problem's cases.
    size
        The number of people, at least 1.
    scores
        The expected number employed, by affiliate id. The case cannot go to an affiliate that is
        left out, unless it is locked there.
    member_scores
        Each working-age member's probability of employment, by affiliate id.
    needs
        The places used of each service. The size is always stored under `PEOPLE`.
    unmet
        The supports that the case needs and an affiliate lacks, by affiliate id.
    excluded
        The ids of affiliates to which the case must not go.
    tied_to
        The id of the only affiliate to which it may go. A tie overrides `unmet` there.
    urgent
        Whether it comes first when not everyone fits, under `Priority.PEOPLE`.
    waiting_days
        The days waited so far, which rank cases after urgency.
    name
        What messages call it. The default is the id.

    Raises
    ------
    ProblemError
        If the id is empty or not text, or a count or score is out of range.
    """

    id: str
    size: int
    scores: Mapping[str, float]
    _: KW_ONLY
    member_scores: Mapping[str, tuple[float, ...]] = field(default_factory=FrozenDict)
    needs: Mapping[str, int] = field(default_factory=FrozenDict)
    unmet: Mapping[str, tuple[str, ...]] = field(default_factory=FrozenDict)
    excluded: frozenset[str] = frozenset()
    tied_to: str | None = None
    urgent: bool = False
    waiting_days: int = 0
    name: str = ""

    def __post_init__(self) -> None:
        _require_id(self.id, "A case")
        owner = f"Case {self.name or self.id}"
        size = whole_number(self.size, owner, "the size", least=1)
        _require_scores(self.scores.values(), owner)
        members = {place: tuple(scores) for place, scores in self.member_scores.items()}
        _require_scores([score for scores in members.values() for score in scores], owner)
        set_fields(
            self,
            size=size,
            scores=freeze(self.scores),
            member_scores=FrozenDict(members),
            needs=_counts({**self.needs, PEOPLE: size}, owner, "the need for"),
            unmet=FrozenDict({place: tuple(names) for place, names in self.unmet.items() if names}),
            excluded=frozenset(self.excluded),
            urgent=bool(self.urgent),
            waiting_days=whole_number(self.waiting_days, owner, "the days waited"),
            name=self.name or self.id,
        )

    def score(self, affiliate_id: str, kind: CaseScore = CaseScore.SUM) -> float:
        """Return the case's score at one affiliate.

        Parameters
        ----------
        affiliate_id
            The affiliate to score it at.
        kind
            How to combine the members' scores. Without member scores there, `scores` is used.

        Returns
        -------
        float
            The score, or zero where the case has none.
        """
        members = None if kind is CaseScore.SUM else self.member_scores.get(affiliate_id)
        if not members:
            return self.scores.get(affiliate_id, 0.0)
        if kind is CaseScore.MEAN:
            return sum(members) / len(members)
        return max(members) if kind is CaseScore.MAX else min(members)

    def replace(self, **changes: Any) -> "Case":
        """Copy the case with some fields changed.

        Parameters
        ----------
        **changes
            New values, by field name.

        Returns
        -------
        Case
            The copy.

        Raises
        ------
        ProblemError
            If a new value is not valid.
        """
        return dataclasses.replace(self, **changes)


@dataclass(frozen=True)
class Affiliate:
    """A local office that receives cases.

    Parameters
    ----------
    id
        Text that is unique among the problem's affiliates.
    upper
        The most places of each service. A service that is left out is unlimited.
    lower
        The fewest places of each service that must be filled.
    min_avg_size
        The least average size of the cases placed here, if there is one.
    prices
        What each place used of a service takes off the objective.
    name
        What messages call it. The default is the id.

    Raises
    ------
    ProblemError
        If the id is empty or not text, or a bound, price or average is out of range.
    """

    id: str
    upper: Mapping[str, int] = field(default_factory=FrozenDict)
    _: KW_ONLY
    lower: Mapping[str, int] = field(default_factory=FrozenDict)
    min_avg_size: float | None = None
    prices: Mapping[str, float] = field(default_factory=FrozenDict)
    name: str = ""

    def __post_init__(self) -> None:
        _require_id(self.id, "An affiliate")
        owner = self.name or self.id
        least = None if self.min_avg_size is None else float(self.min_avg_size)
        if least is not None and not 0 <= least <= LARGEST:
            raise ProblemError(f"{owner}: the least average case size cannot be {least}.")
        prices = FrozenDict({service: float(price) for service, price in self.prices.items()})
        for service, price in prices.items():
            if not abs(price) <= LARGEST:
                raise ProblemError(f"{owner}: the price of {service} cannot be {price}.")
        set_fields(
            self,
            upper=_counts(self.upper, owner, "the upper bound on"),
            lower=_counts(self.lower, owner, "the lower bound on"),
            min_avg_size=least,
            prices=prices,
            name=owner,
        )

    @cached_property
    def least_average(self) -> Fraction:
        """`min_avg_size` as an exact ratio, so that 7 people in 3 cases meet a minimum of 7 / 3."""
        return Fraction(self.min_avg_size or 0).limit_denominator(1000)

    def cost(self, needs: Mapping[str, int]) -> float:
        return sum((price * needs.get(service, 0) for service, price in self.prices.items()), 0.0)

    def replace(self, **changes: Any) -> "Affiliate":
        """Copy the affiliate with some fields changed.

        Parameters
        ----------
        **changes
            New values, by field name.

        Returns
        -------
        Affiliate
            The copy.

        Raises
        ------
        ProblemError
            If a new value is not valid.
        """
        return dataclasses.replace(self, **changes)


# A board asks for the same few fills hundreds of times.
_fraction = lru_cache(maxsize=64)(Fraction)


def upper_bound(capacity: int, fill: float | Decimal | Fraction | str) -> int:
    """Multiply a capacity by a fill exactly, and round down.

    In floating point, 100 × 1.15 would round down to 114.

    Parameters
    ----------
    capacity
        The places at 100%.
    fill
        The share that may be filled, such as 1.1.

    Returns
    -------
    int
        The most places.

    Raises
    ------
    ValueError
        If the fill is not a finite number.
    """
    return math.floor(capacity * _fraction(str(fill)))


def lower_bound(capacity: int, fill: float | Decimal | Fraction | str) -> int:
    """Multiply a capacity by a fill exactly, and round up.

    In floating point, 100 × 0.55 would round up to 56.

    Parameters
    ----------
    capacity
        The places at 100%.
    fill
        The share that must be filled, such as 0.9.

    Returns
    -------
    int
        The fewest places.

    Raises
    ------
    ValueError
        If the fill is not a finite number.
    """
    return math.ceil(capacity * _fraction(str(fill)))


def _require_id(value: object, owner: str) -> None:
    if not isinstance(value, str) or not value:
        raise ProblemError(f"{owner} needs text as its id, not {value!r}.")


def whole_number(value: Any, owner: str, what: str, least: int = 0) -> int:
    if not isinstance(value, int | Integral) or not least <= int(value) <= LARGEST:
        raise ProblemError(
            f"{owner}: {what} must be a whole number from {least} to {LARGEST:,}, not {value!r}."
        )
    return int(value)


def _counts(counts: Mapping[str, int], owner: str, what: str) -> FrozenDict:
    return FrozenDict({key: whole_number(n, owner, f"{what} {key}") for key, n in counts.items()})


def _require_scores(scores: Iterable[float], owner: str) -> None:
    for score in scores:
        if not isinstance(score, float | int) or not 0 <= score <= LARGEST:
            raise ProblemError(
                f"{owner}: a score must be a number from 0 to {LARGEST:,}, not {score!r}."
            )
