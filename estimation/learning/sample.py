"""Training rows as arrays, and the ways of dividing them that keep families whole."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from estimation.design import Design
from estimation.features import Floats, Integers, Values, families
from estimation.models import Model, places_of, probability
from estimation.person import Person

Mask = NDArray[np.bool_]
FOLDS = 5


@dataclass(frozen=True, eq=False)
class Sample:
    design: Design
    named: tuple[str, ...]  # the affiliates that get a place of their own
    matrix: Floats
    place: Integers
    family: Integers
    employed: Floats

    @classmethod
    def of(
        cls, people: Sequence[Person], values: Values, design: Design, named: Sequence[str]
    ) -> Self:
        employed = np.array([person.employed for person in people], dtype=float)
        place = places_of([person.affiliate for person in people], named)
        return cls(design, tuple(named), design.matrix(values), place, families(people), employed)

    @property
    def places(self) -> int:
        return len(self.named) + 1

    def take(self, rows: Mask | Integers) -> Self:
        return replace(
            self,
            matrix=self.matrix[rows],
            place=self.place[rows],
            family=self.family[rows],
            employed=self.employed[rows],
        )

    def predicted_by(self, model: Model) -> Floats:
        """Each person's probability where they settled."""
        return probability(model.log_odds(self.matrix)[np.arange(len(self.place)), self.place])

    def split(self, fold: Integers) -> Iterator[tuple[Self, Self, Mask]]:
        """What to fit on, what to judge on, and where the latter's rows are. Fold -1 only fits."""
        for number in np.unique(fold[fold >= 0]):
            held = fold == number
            yield self.take(~held), self.take(held), held

    def resampled(self, random: np.random.Generator) -> Self:
        """A bootstrap sample of whole families."""
        count = self.family.max() + 1
        # A model cannot be fitted on one outcome, which a small history can draw.
        while True:
            drawn = np.bincount(random.integers(count, size=count), minlength=count)
            rows = np.repeat(np.arange(len(self.family)), drawn[self.family])
            if 0 < self.employed[rows].sum() < len(rows):
                return self.take(rows)


def assign_folds(family: Integers, employed: Floats, random: np.random.Generator) -> Integers:
    """Each row's fold. Families are dealt out in order of outcome, so that folds are alike."""
    _, family = np.unique(family, return_inverse=True)
    share = np.bincount(family, employed) / np.bincount(family)
    order = np.lexsort((random.random(len(share)), share))
    return (np.argsort(order) % FOLDS)[family]


def latest_period(family: Integers, days: Floats) -> Mask | None:
    """The last year, or the last fifth where a year is too much or too little to hold out.

    None when the dates cannot divide the history. Families with no date count as early.
    """
    latest = np.zeros(family.max() + 1)
    np.fmax.at(latest, family, days)
    day = latest[family]
    last_year = day > day.max() - 365
    if 0.1 <= last_year.mean() <= 0.3:
        return last_year
    cut = np.quantile(day, 0.8)
    return next((held for held in (day > cut, day >= cut) if 0.1 <= held.mean() <= 0.4), None)
