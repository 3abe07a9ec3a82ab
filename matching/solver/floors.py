"""Group floors: each group's share of its floor, and the goals that raise the worst groups.

Where not every floor can be met, the shares are raised in leximin order: the worst first, then the
second worst, and so on. This is done by maximising the sum of the `k` worst for k = 1, 2, ...,
which needs no guess at which groups those are.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from matching.groups import FLOOR_TOLERANCE
from matching.solver.instance import Instance, total


@dataclass(frozen=True)
class PairConstraint:
    """The `weight[unit, affiliate]` of the placements must come to at least `least`."""

    name: str
    weight: np.ndarray
    least: float
    tolerance: float = 1e-6

    def holds(self, choice: np.ndarray) -> bool:
        return total(self.weight, choice) >= self.least - self.tolerance


@dataclass(frozen=True)
class Floors:
    """The groups whose floors the locked cases have not already met."""

    share: np.ndarray  # [group, unit, affiliate]: the share of the floor that a placement gives
    locked: np.ndarray  # [group]: the share that locked cases give

    @classmethod
    def of(cls, instance: Instance) -> "Floors | None":
        problem, shares, locked = instance.problem, [], []
        for group in problem.groups:
            if not (floor := group.floor * sum(map(problem.lottery, group.case_ids))):
                continue
            ids = set(group.case_ids)
            fixed = [(c, place) for c, place in problem.locks.items() if place and c in ids]
            if (given := sum(problem.case(c).score(place) for c, place in fixed)) < floor:
                shares.append(instance.table({c: problem.case(c).scores for c in ids}) / floor)
                locked.append(given / floor)
        return cls(np.array(shares), np.array(locked)) if shares else None

    def __len__(self) -> int:
        return len(self.locked)

    def reached(self, choice: np.ndarray) -> np.ndarray:
        """[group]: its share of its floor. Nothing is gained by going beyond 1."""
        return np.minimum(self.locked + [total(share, choice) for share in self.share], 1)

    def worst(self, k: int, choice: np.ndarray) -> float:
        return float(np.sort(self.reached(choice))[:k].sum())

    def met(self, choice: np.ndarray) -> int:
        return int((self.reached(choice) >= 1 - FLOOR_TOLERANCE).sum())

    def rows(self, shares: np.ndarray | float = 1.0) -> list[PairConstraint]:
        """The constraints that give each group at least these shares."""
        return [
            PairConstraint(f"floor_{index}", self.share[index], least, FLOOR_TOLERANCE)
            for index, least in enumerate(shares - self.locked)
        ]


@dataclass(frozen=True)
class WorstGroupsConstraint:
    """The shares of the `k` worst groups must come to at least `least[k]`."""

    floors: Floors
    least: Mapping[int, float]

    def holds(self, choice: np.ndarray) -> bool:
        sums = np.sort(self.floors.reached(choice)).cumsum()
        return all(sums[k - 1] >= least - FLOOR_TOLERANCE for k, least in self.least.items())
