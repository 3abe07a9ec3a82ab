"""The objectives in lexicographic order, and the constraints that keep what each one reached."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from matching.parties import Case
from matching.problem import Priority
from matching.solution import relative_gap
from matching.solver.instance import NOWHERE, Instance


@dataclass(frozen=True)
class Goal:
    """Maximise `offset` plus the `value[unit, affiliate]` of each placement.

    An earlier goal gives each unit one whole-number `weight`, wherever it goes.
    """

    name: str
    value: np.ndarray
    offset: float = 0.0
    gap: float = 0.0
    weight: np.ndarray | None = None

    def of(self, choice: np.ndarray) -> float:
        placed = np.flatnonzero(choice != NOWHERE)
        return float(self.value[placed, choice[placed]].sum() + self.offset)

    def trivial_bound(self, instance: Instance) -> float:
        """The bound that needs no solver: every unit at its best affiliate."""
        best = np.max(self.value, axis=1, where=instance.allowed, initial=0.0)
        return float(best.sum() + self.offset)

    def rounded(self, bound: float) -> float:
        return bound if self.weight is None else float(np.floor(bound + 1e-5))

    def proven(self, value: float, bound: float) -> bool:
        return relative_gap(value, self.rounded(bound)) <= self.gap + 1e-12

    def target(self, bound: float) -> float:
        """Return the least value that is within the gap of this bound."""
        bound = self.rounded(bound)
        return min(bound * (1 - self.gap), bound / (1 - self.gap))

    def proving_bound(self, value: float) -> float:
        """Return the highest bound that proves this value to be within the gap."""
        bound = max(value * (1 - self.gap), value / (1 - self.gap))
        return bound if self.weight is None else self.rounded(bound) + 0.99

    def cutoff(self, value: float) -> float:
        """What a relaxation must exceed to hold anything better than this value."""
        return value + (1e-7 if self.weight is None else 0.99)


@dataclass(frozen=True)
class GoalConstraint:
    """The `weight` of the placed units must come to at least `least`."""

    name: str
    weight: np.ndarray
    least: float

    @classmethod
    def reached_by(cls, goal: Goal, choice: np.ndarray) -> "GoalConstraint":
        assert goal.weight is not None
        return cls(goal.name, goal.weight, float(goal.weight[choice != NOWHERE].sum()))

    def holds(self, choice: np.ndarray) -> bool:
        return bool(self.weight[choice != NOWHERE].sum() >= self.least)


Constraints = Sequence[GoalConstraint]


@dataclass(frozen=True)
class Outcome:
    """An engine's best choice, and a bound on the goal: -inf proves that there is no choice.

    An engine that is cut short may leave a `draft`: a choice that can break rules, but is close.
    """

    choice: np.ndarray | None
    bound: float
    draft: np.ndarray | None = None

    def drafted(self, draft: np.ndarray | None) -> "Outcome":
        return self if self.draft is not None else Outcome(self.choice, self.bound, draft)

    @property
    def infeasible(self) -> bool:
        return self.choice is None and self.bound == -np.inf


def goals_of(instance: Instance, gap: float) -> list[Goal]:
    problem = instance.problem
    placeable = instance.allowed.any(axis=1)
    goals = []

    def add(name: str, weigh: Callable[[Case], int], gap: float = 0.0) -> None:
        weight = placeable * np.array([sum(map(weigh, unit)) for unit in instance.units], float)
        if weight.any():
            # Counting down from zero makes the gap a share of what is left out.
            value = np.broadcast_to(weight[:, None], instance.value.shape)
            goals.append(Goal(name, value, -weight.sum(), gap, weight))

    def is_tied(case: Case) -> bool:
        return any(c.tied_to is not None or c.id in problem.locks for c in problem.group(case.id))

    add("tied_people", lambda case: case.size * is_tied(case))
    priced = any(price for affiliate in problem.affiliates for price in affiliate.prices.values())
    if problem.priority is Priority.PEOPLE or priced:
        add("people", lambda case: case.size)
    if problem.priority is Priority.PEOPLE:
        if len({case.urgent for case in problem.cases}) > 1:
            add("urgent_people", lambda case: case.size * case.urgent)
        shortest = min((case.waiting_days for case in problem.cases), default=0)
        add("days_waited", lambda case: case.size * (case.waiting_days - shortest), gap)
    return [*goals, Goal("employment", instance.value, instance.locked_value, gap)]


def feasibility_goal(instance: Instance) -> Goal:
    """Return a zero objective, for asking only whether the instance is feasible."""
    return Goal("any", np.broadcast_to(0.0, instance.value.shape))


def is_feasible(instance: Instance, constraints: Constraints, choice: np.ndarray) -> bool:
    return instance.admits(choice) and all(constraint.holds(choice) for constraint in constraints)
