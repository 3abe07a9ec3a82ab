"""RefMatch with aggregated variables, which count interchangeable units to remove symmetry.

A *batch* is a set of units that the goal and the rules cannot tell apart. A *kind* is a set of
batches with the same needs, which an affiliate's rules cannot tell apart. A *pair* is a batch and
an affiliate, and a *solution* gives each pair a number of units. An *aggregate* is the number of
units of one kind at one affiliate.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from matching.solver.goals import Constraints, Goal, unit_constraints
from matching.solver.instance import NOWHERE, Instance
from matching.solver.side_rows import SideRows, typical

PENALTY = 200.0  # for each unit by which a relaxation misses a row, in typical placements


@dataclass(frozen=True)
class AggregatedProgram:
    batch: np.ndarray  # [unit]
    count: np.ndarray  # [batch]
    kind: np.ndarray  # [batch]
    value: np.ndarray  # [batch, affiliate]; -inf where it may not go
    offset: float
    required: np.ndarray  # [batch]: the goal constraints cannot be met without all of it
    # Each affiliate's rules, in whole numbers: the sum of `load` over its units is at most `limit`.
    load: np.ndarray  # [affiliate, rule, kind]
    limit: np.ndarray  # [affiliate, rule]; inf where the affiliate has no such rule
    weight: np.ndarray  # [goal constraint, batch]
    least: np.ndarray  # [goal constraint]
    side: SideRows  # by batch, not by unit

    @classmethod
    def of(cls, instance: Instance, goal: Goal, constraints: Constraints) -> "AggregatedProgram":
        shapes = np.column_stack([instance.need, instance.cases])
        kinds, first_of_kind = _label_equal_rows(shapes)
        value = np.where(instance.allowed, goal.value, -np.inf)

        side, counted = SideRows.of(goal, constraints), unit_constraints(constraints)
        required = np.zeros(len(value), dtype=bool)
        for constraint in counted:
            required |= constraint.weight > constraint.weight.sum() - constraint.least
        counted = [each for each in counted if each.weight[required].sum() < each.least]
        weight = np.array([each.weight for each in counted]).reshape(len(counted), len(value))

        batch, first = _label_equal_rows(np.column_stack([value, kinds, required, weight.T]))
        # The side rows are large, so they are read only for the units that are alike so far.
        if len(side.on_pairs) and len(alike := np.flatnonzero(np.bincount(batch)[batch] > 1)):
            on_side = np.zeros_like(batch)
            on_side[alike] = _label_equal_rows(np.hstack([*side.on_pairs[:, alike]]))[0]
            batch, first = _label_equal_rows(np.column_stack([batch, on_side]))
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
            least=np.array([constraint.least for constraint in counted]),
            side=replace(side, on_pairs=side.on_pairs[:, first]),
        )

    @property
    def kinds(self) -> int:
        return self.load.shape[2]

    @cached_property
    def scale(self) -> float:
        """What a typical placement is worth: the scale for every tolerance and penalty."""
        if self.side.floors and self.side.value.any():
            return typical(self.side.floors.share)
        values = np.abs(self.value[np.isfinite(self.value)])
        return float(values.mean()) if values.any() else 1.0

    @property
    def epsilon(self) -> float:
        """A difference in value that is too small to steer by."""
        return 0.01 * self.scale

    @cached_property
    def typical_load(self) -> np.ndarray:
        """[affiliate, rule]: the root mean square of a unit's load, or 1 if that is less."""
        share = np.bincount(self.kind, self.count) / self.count.sum()
        return np.maximum(np.sqrt(self.load**2 @ share), 1)

    @cached_property
    def finite_limit(self) -> np.ndarray:
        return np.where(np.isfinite(self.limit), self.limit, 0)

    @cached_property
    def unplaced_value(self) -> np.ndarray:
        """[batch]: what a relaxation gives a unit that is left out."""
        return np.where(self.required, -PENALTY * self.scale, 0.0)

    @cached_property
    def row_weights(self) -> list[np.ndarray]:
        """[batch, affiliate] for each goal constraint, and then each side row that has pairs."""
        by_pair = (np.broadcast_to(weight[:, None], self.value.shape) for weight in self.weight)
        return [*by_pair, *self.side.on_pairs]

    @cached_property
    def row_least(self) -> np.ndarray:
        return np.concatenate([self.least, self.side.least])

    @cached_property
    def worst(self) -> float:
        """The least value of any solution. A bound below it proves infeasibility."""
        least = np.min(self.value, axis=1, where=np.isfinite(self.value), initial=0.0)
        return float(self.offset + least @ self.count)

    def aggregate(self, choice: np.ndarray) -> np.ndarray:
        """[affiliate, kind]: how many units the choice puts there."""
        aggregate, placed = np.zeros((len(self.load), self.kinds)), choice != NOWHERE
        np.add.at(aggregate, (choice[placed], self.kind[self.batch[placed]]), 1)
        return aggregate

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

    def solution(self, choice: np.ndarray) -> np.ndarray:
        """[batch, affiliate]: how many units the choice puts there."""
        solution, placed = np.zeros(self.value.shape), choice != NOWHERE
        np.add.at(solution, (self.batch[placed], choice[placed]), 1)
        return solution


def _label_equal_rows(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A label for each row, shared by equal rows, and the first row that has each label."""
    labels: dict[bytes, int] = {}
    label = np.array([labels.setdefault(row.tobytes(), len(labels)) for row in rows])
    return label, np.unique(label, return_index=True)[1]


def _rules(instance: Instance, shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Write each affiliate's bounds and least average size as integer rows `load <= limit`."""
    *needs, cases = shapes.T
    rules: list[tuple[np.ndarray, np.ndarray]] = []
    for need, upper, lower in zip(needs, instance.upper.T, instance.lower.T, strict=True):
        rules += [(need, upper), (-need, np.where(lower > 0, -lower, np.inf))]

    scale = np.array([a.least_average.denominator for a in instance.problem.affiliates])
    lack = np.rint(scale[:, None] * (instance.least_average[:, None] * cases - needs[0]))
    rules.append(
        (lack, np.where(instance.least_average > 0, np.rint(-scale * instance.deficit), np.inf))
    )
    rules.append((cases, instance.most_cases()))

    rules = [rule for rule in rules if np.isfinite(rule[1]).any()] or rules[:1]
    load = np.stack([np.broadcast_to(load, lack.shape) for load, _ in rules], axis=1)
    return load, np.column_stack([limit for _, limit in rules])
