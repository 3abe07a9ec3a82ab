"""The objectives in lexicographic order, and the constraints that keep what each one reached."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from matching.groups import FLOOR_TOLERANCE
from matching.parties import Case
from matching.problem import Priority
from matching.solution import relative_gap
from matching.solver.floors import Floors, PairConstraint, WorstGroupsConstraint
from matching.solver.instance import NOWHERE, Instance, total

# The name of the goal that adds up all the others. An engine may decline it.
BLEND = "blend"


@dataclass(frozen=True)
class Goal:
    """Maximise `offset` plus the `value[unit, affiliate]` of each placement.

    An earlier goal gives each unit one whole-number `weight`, wherever it goes. A goal whose
    values are all multiples of one number has that as its `step`.
    """

    name: str
    value: np.ndarray
    offset: float = 0.0
    gap: float = 0.0
    weight: np.ndarray | None = None
    step: float = 0.0

    def of(self, choice: np.ndarray) -> float:
        return float(total(self.value, choice) + self.offset)

    def trivial_bound(self, instance: Instance) -> float:
        """The bound that needs no solver: every unit at its best affiliate."""
        best = np.max(self.value, axis=1, where=instance.allowed, initial=0.0)
        return float(best.sum() + self.offset)

    def rounded(self, bound: float) -> float:
        return float(np.floor(bound / self.step + 1e-5) * self.step) if self.step else bound

    def proven(self, value: float, bound: float) -> bool:
        return relative_gap(value, self.rounded(bound)) <= self.gap + 1e-12

    def target(self, bound: float) -> float:
        """Return the least value that is within the gap of this bound."""
        bound = self.rounded(bound)
        return min(bound * (1 - self.gap), bound / (1 - self.gap))

    def proving_bound(self, value: float) -> float:
        """Return the highest bound that proves this value to be within the gap."""
        bound = max(value * (1 - self.gap), value / (1 - self.gap))
        return self.rounded(bound) + 0.99 * self.step

    def cutoff(self, value: float) -> float:
        """What a relaxation must exceed to hold anything better than this value."""
        return value + (0.99 * self.step or 1e-7)


@dataclass(frozen=True)
class WorstGroupsGoal(Goal):
    """Maximise `offset` plus the shares of their floors that the `k` worst groups reach.

    The offset takes off what the groups before the last had reached, and the gap is absolute.
    """

    floors: Floors = field(kw_only=True)
    k: int = field(kw_only=True)

    def of(self, choice: np.ndarray) -> float:
        return self.floors.worst(self.k, choice) + self.offset

    def trivial_bound(self, instance: Instance) -> float:
        best = self.floors.locked + self.floors.share.max(axis=2, initial=0).sum(axis=1)
        return float(np.sort(np.minimum(best, 1))[: self.k].sum() + self.offset)

    def proven(self, value: float, bound: float) -> bool:
        return bound <= self.proving_bound(value) + FLOOR_TOLERANCE

    def target(self, bound: float) -> float:
        return bound - self.gap

    def proving_bound(self, value: float) -> float:
        # The gap never excuses missing a floor that may be within reach.
        return max(value, min(value + self.gap, 1 - 3 * FLOOR_TOLERANCE))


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


Constraint = GoalConstraint | PairConstraint | WorstGroupsConstraint
Constraints = Sequence[Constraint]


def unit_constraints(constraints: Constraints) -> list[GoalConstraint]:
    """The constraints that ask only who is placed, and not where."""
    return [each for each in constraints if isinstance(each, GoalConstraint)]


def pair_constraints(constraints: Constraints, choice: np.ndarray) -> list[PairConstraint]:
    """Rows that this choice meets, and that imply all the other constraints."""
    rows = [each for each in constraints if isinstance(each, PairConstraint)]
    for each in constraints:
        if isinstance(each, WorstGroupsConstraint):
            rows += each.floors.rows(each.floors.reached(choice))
    return rows


@dataclass(frozen=True)
class Outcome:
    """An engine's best choice, and a bound on the goal: -inf proves that there is no choice.

    An engine that is cut short may leave a `draft`: a choice that can break rules, but is close.
    One that pauses after its quick steps leaves `resume`, which takes the slow ones.
    """

    choice: np.ndarray | None
    bound: float
    draft: np.ndarray | None = None
    resume: "Callable[[], Outcome] | None" = None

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
            goals.append(Goal(name, value, -weight.sum(), gap, weight, step=1.0))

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
