"""RefMatch recast for speed: interchangeable units are counted instead of listed.

A *batch* is a set of units that the goal and the rules cannot tell apart. A *kind* is a set of
batches with the same needs, which an affiliate's rules cannot tell apart. A *plan* says how many
of each batch go to each affiliate.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from matching.solver.goals import Floor, Goal
from matching.solver.instance import NOWHERE, Instance


@dataclass(frozen=True)
class Program:
    batch: np.ndarray  # [unit]
    count: np.ndarray  # [batch]
    kind: np.ndarray  # [batch]
    value: np.ndarray  # [batch, affiliate]; -inf where it may not go
    offset: float
    required: np.ndarray  # [batch]: the floors cannot be met without all of it
    # Each affiliate's rules, in whole numbers: the sum of `load` over its units is at most `limit`.
    load: np.ndarray  # [affiliate, rule, kind]
    limit: np.ndarray  # [affiliate, rule]; inf where the affiliate has no such rule
    weight: np.ndarray  # [floor, batch]
    least: np.ndarray  # [floor]

    @classmethod
    def of(cls, instance: Instance, goal: Goal, floors: Sequence[Floor]) -> "Program":
        shapes = np.column_stack([instance.need, instance.cases])
        kinds, first_of_kind = _alike(shapes)
        value = np.where(instance.allowed, goal.value, -np.inf)

        required = np.zeros(len(value), dtype=bool)
        for floor in floors:
            required |= floor.weight > floor.weight.sum() - floor.least
        floors = [floor for floor in floors if floor.weight[required].sum() < floor.least]
        weight = np.array([floor.weight for floor in floors]).reshape(len(floors), len(value))

        batch, first = _alike(np.column_stack([value, kinds, required, weight.T]))
        load, limit = _rules(instance, shapes[first_of_kind])
        return cls(
            batch=batch,
            count=np.bincount(batch).astype(float),
            kind=kinds[first],
            value=value[first],
            offset=goal.offset,
            required=required[first],
            load=load,
            limit=limit,
            weight=weight[:, first],
            least=np.array([floor.least for floor in floors]),
        )

    @property
    def kinds(self) -> int:
        return self.load.shape[2]

    @cached_property
    def unit(self) -> float:
        """What a typical placement is worth: the scale for every tolerance and penalty."""
        values = np.abs(self.value[np.isfinite(self.value)])
        return float(values.mean()) if values.any() else 1.0

    @property
    def nearly(self) -> float:
        """A difference in value that is too small to steer by."""
        return 0.01 * self.unit

    @cached_property
    def worst(self) -> float:
        """No plan is worth less, so a lower bound than this proves that there is none."""
        least = np.min(self.value, axis=1, where=np.isfinite(self.value), initial=0.0)
        return float(self.offset + least @ self.count)

    def tally(self, choice: np.ndarray) -> np.ndarray:
        """[affiliate, kind]: how many units the choice puts there."""
        tally, placed = np.zeros((len(self.load), self.kinds)), choice != NOWHERE
        np.add.at(tally, (choice[placed], self.kind[self.batch[placed]]), 1)
        return tally

    def choice(
        self, batches: np.ndarray, affiliates: np.ndarray, amounts: np.ndarray
    ) -> np.ndarray:
        """Hand each batch's places to its units, earliest first."""
        order = np.lexsort((affiliates, batches))
        times = np.rint(amounts[order]).astype(int)
        batches, affiliates = np.repeat(batches[order], times), np.repeat(affiliates[order], times)
        rank = np.arange(len(batches)) - np.searchsorted(batches, batches)
        units = np.argsort(self.batch, kind="stable")
        choice = np.full(len(self.batch), NOWHERE)
        choice[units[np.searchsorted(self.batch[units], batches) + rank]] = affiliates
        return choice

    def plan(self, choice: np.ndarray) -> np.ndarray:
        plan, placed = np.zeros(self.value.shape), choice != NOWHERE
        np.add.at(plan, (self.batch[placed], choice[placed]), 1)
        return plan


def _alike(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A label for each row, shared by equal rows, and the first row that has each label."""
    labels: dict[bytes, int] = {}
    label = np.array([labels.setdefault(row.tobytes(), len(labels)) for row in rows])
    return label, np.unique(label, return_index=True)[1]


def _rules(instance: Instance, shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    *needs, cases = shapes.T
    rules: list[tuple[np.ndarray, np.ndarray]] = []
    for need, upper, lower in zip(needs, instance.upper.T, instance.lower.T, strict=True):
        rules += [(need, upper), (-need, np.where(lower > 0, -lower, np.inf))]

    scale = np.array([a.least_average.denominator for a in instance.problem.affiliates])
    lack = np.rint(scale[:, None] * (instance.least_average[:, None] * cases - needs[0]))
    rules.append(
        (lack, np.where(instance.least_average > 0, np.rint(-scale * instance.owed), np.inf))
    )
    rules.append((cases, instance.most_cases()))

    rules = [rule for rule in rules if np.isfinite(rule[1]).any()] or rules[:1]
    load = np.stack([np.broadcast_to(load, lack.shape) for load, _ in rules], axis=1)
    return load, np.column_stack([limit for _, limit in rules])
