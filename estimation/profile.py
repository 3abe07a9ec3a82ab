"""What a scorer remembers of its training data: counts, and nothing about any one person."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from estimation import stored
from estimation.catalogue import BUILT_IN, Catalogue, Feature
from estimation.features import Floats, Integers, Values, families
from estimation.person import Person


@dataclass(frozen=True, eq=False)
class Profile:
    people: int
    independent_people: float
    outcomes: dict[str, int]  # by affiliate
    counts: dict[str, Floats]  # for each feature in use, rows of (value, people)

    @classmethod
    def of(
        cls,
        people: Sequence[Person],
        values: Values,
        used: Collection[str],
        catalogue: Catalogue = BUILT_IN,
    ) -> Self:
        counts: dict[str, Any] = {
            key: _counted(feature, values[key])
            for key, feature in catalogue.features.items()
            if key in used
        }
        outcomes = dict(sorted(Counter(person.affiliate for person in people).items()))
        return cls(len(people), independent_people(families(people)), outcomes, counts)

    def typical(self, feature: str, count: int, *, gaps: bool = False) -> Floats:
        """Evenly spaced quantiles of the feature: `count` values that stand for everyone."""
        values, people = self.counts[feature].T
        if gaps:
            unrecorded = max(self.people - people.sum(), 0)
            values, people = np.append(values, np.nan), np.append(people, unrecorded)
        return values[
            np.searchsorted(people.cumsum() / people.sum(), (np.arange(count) + 0.5) / count)
        ]

    def to_dict(self) -> dict[str, Any]:
        counts = {feature: rows.tolist() for feature, rows in self.counts.items()}
        return vars(self) | {"outcomes": dict(self.outcomes), "counts": counts}

    @classmethod
    def from_dict(cls, data: Any, catalogue: Catalogue) -> Self:
        people = int(stored.numbers(data, "people"))
        independent = float(stored.numbers(data, "independent_people"))
        outcomes = {
            str(key): int(stored.numbers(data["outcomes"], key)) for key in data["outcomes"]
        }
        # A database may hand keys back in any order.
        counts = {
            f: stored.numbers(data["counts"], f, None, 2)
            for f in catalogue.features
            if f in data["counts"]
        }
        if min(people, independent, *(rows[:, 1].min() for rows in counts.values())) <= 0:
            raise ValueError("a count of people is not positive")
        return cls(people, independent, dict(sorted(outcomes.items())), counts)


def _counted(feature: Feature, values: Floats) -> Floats:
    found = values[~np.isnan(values)]
    if feature.points:
        found = np.array(feature.points)[np.searchsorted(feature.points, found, side="right") - 1]
    return np.column_stack(np.unique(found, return_counts=True))


def independent_people(family: Integers) -> float:
    """How many unrelated people these are worth if relatives were exactly alike (Kish)."""
    return len(family) ** 2 / float((np.bincount(family) ** 2).sum())
