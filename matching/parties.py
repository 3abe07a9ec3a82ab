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

from matching.frozen import FrozenDict, freeze, settle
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
    """One family. It cannot go to an affiliate that `scores` leaves out.

    `scores` is the expected number employed, and `member_scores` the chance of each working-age
    member. `needs` always holds the case's size under `PEOPLE`. `unmet` names the supports that
    each affiliate lacks.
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
        size = _whole(self.size, owner, "the size", least=1)
        _require_scores(self.scores.values(), owner)
        members = {place: tuple(scores) for place, scores in self.member_scores.items()}
        _require_scores([score for scores in members.values() for score in scores], owner)
        settle(
            self,
            size=size,
            scores=freeze(self.scores),
            member_scores=FrozenDict(members),
            needs=_counts({**self.needs, PEOPLE: size}, owner, "the need for"),
            unmet=FrozenDict({place: tuple(names) for place, names in self.unmet.items() if names}),
            excluded=frozenset(self.excluded),
            urgent=bool(self.urgent),
            waiting_days=_whole(self.waiting_days, owner, "the days waited"),
            name=self.name or self.id,
        )

    def score(self, affiliate_id: str, kind: CaseScore = CaseScore.SUM) -> float:
        """The case's score there, or zero where it has none."""
        members = None if kind is CaseScore.SUM else self.member_scores.get(affiliate_id)
        if not members:
            return self.scores.get(affiliate_id, 0.0)
        if kind is CaseScore.MEAN:
            return sum(members) / len(members)
        return max(members) if kind is CaseScore.MAX else min(members)

    def replace(self, **changes: Any) -> "Case":
        return dataclasses.replace(self, **changes)


@dataclass(frozen=True)
class Affiliate:
    """A local office. A service missing from `upper` is unlimited there."""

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
        settle(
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
        return dataclasses.replace(self, **changes)


# A board asks for the same few fills hundreds of times.
_exactly = lru_cache(maxsize=64)(Fraction)


def upper_bound(capacity: int, fill: float | Decimal | Fraction | str) -> int:
    """capacity × fill, rounded down exactly: in floats, 100 × 1.15 would round to 114."""
    return math.floor(capacity * _exactly(str(fill)))


def lower_bound(capacity: int, fill: float | Decimal | Fraction | str) -> int:
    """capacity × fill, rounded up exactly: in floats, 100 × 0.55 would round to 56."""
    return math.ceil(capacity * _exactly(str(fill)))


def _require_id(value: object, owner: str) -> None:
    if not isinstance(value, str) or not value:
        raise ProblemError(f"{owner} needs text as its id, not {value!r}.")


def _whole(value: Any, owner: str, what: str, least: int = 0) -> int:
    if not isinstance(value, int | Integral) or not least <= int(value) <= LARGEST:
        raise ProblemError(
            f"{owner}: {what} must be a whole number from {least} to {LARGEST:,}, not {value!r}."
        )
    return int(value)


def _counts(counts: Mapping[str, int], owner: str, what: str) -> FrozenDict:
    return FrozenDict({key: _whole(n, owner, f"{what} {key}") for key, n in counts.items()})


def _require_scores(scores: Iterable[float], owner: str) -> None:
    for score in scores:
        if not isinstance(score, float | int) or not 0 <= score <= LARGEST:
            raise ProblemError(
                f"{owner}: a score must be a number from 0 to {LARGEST:,}, not {score!r}."
            )
