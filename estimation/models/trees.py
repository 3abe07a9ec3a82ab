"""Boosted trees, each padded to a full binary tree and stored level by level."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from estimation import stored
from estimation.features import Floats, Integers

_PEOPLE_AT_ONCE = 1000


@dataclass(frozen=True, eq=False)
class Trees:
    base: float
    places: int
    # Trees × nodes. Below `places`, a split asks "is it this place?". From there on, it
    # reads that column of the matrix. A value above the threshold goes right.
    splits: Integers
    thresholds: Floats
    leaves: Floats  # trees × (nodes + 1)

    def log_odds(self, matrix: Floats) -> Floats:
        """People × places.

        A split asks about the person or the place, never both. So a pair lands in the one leaf
        that each could reach alone, and the sum over trees is a matrix product.
        """
        on_place = self.splits < self.places
        at_place = np.eye(self.places)[:, np.where(on_place, self.splits, 0)]
        worth = self._reached(at_place, on_place) * self.leaves.ravel()
        padded = np.hstack([np.zeros((len(matrix), self.places)), matrix])
        parts = np.array_split(padded, 1 + len(matrix) // _PEOPLE_AT_ONCE)
        reached = (self._reached(part[:, self.splits], ~on_place) for part in parts)
        return self.base + np.vstack([leaves.astype(float) @ worth.T for leaves in reached])

    def _reached(self, values: Floats, answered: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Rows × all leaves. A split that these rows cannot answer lets them go both ways."""
        above = values > self.thresholds
        left, right = ~above | ~answered, above | ~answered
        rows, trees, nodes = values.shape
        reached = np.ones((rows, trees, 1), dtype=bool)
        while (width := reached.shape[2]) <= nodes:
            level = slice(width - 1, 2 * width - 1)
            children = np.stack([reached & left[..., level], reached & right[..., level]], axis=3)
            reached = children.reshape(rows, trees, 2 * width)
        return reached.reshape(rows, self.leaves.size)

    def to_dict(self) -> dict[str, Any]:
        return {
            "type": "trees",
            "base": self.base,
            "splits": self.splits.tolist(),
            "thresholds": self.thresholds.tolist(),
            "leaves": self.leaves.tolist(),
        }

    @classmethod
    def from_dict(cls, data: Any, width: int, places: int) -> Self:
        splits = stored.indices(data, "splits", places + width, None, None)
        trees, nodes = splits.shape
        if (nodes + 1).bit_count() != 1:
            raise ValueError("a tree is incomplete")
        thresholds = stored.numbers(data, "thresholds", trees, nodes)
        leaves = stored.numbers(data, "leaves", trees, nodes + 1)
        return cls(float(stored.numbers(data, "base")), places, splits, thresholds, leaves)
