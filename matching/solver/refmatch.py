"""RefMatch in PuLP: the statement of the model, numbered as in the paper.

It is what `annie match --export` writes and `--solver` solves, and the fast path is tested
against it. Locked cases appear only as the room and value they have already taken.
"""

from dataclasses import dataclass

import numpy as np
import pulp

from matching.solver.goals import Constraints, Goal, unit_constraints
from matching.solver.instance import NOWHERE, Instance
from matching.solver.side_rows import SideRows


@dataclass(frozen=True)
class RefMatch:
    model: pulp.LpProblem
    z: dict[tuple[int, int], pulp.LpVariable]
    units: int

    def choice(self) -> np.ndarray:
        choice = np.full(self.units, NOWHERE)
        for (unit, affiliate), variable in self.z.items():
            if (variable.varValue or 0) > 0.5:
                choice[unit] = affiliate
        return choice


def build(instance: Instance, goal: Goal, constraints: Constraints = ()) -> RefMatch:
    model = pulp.LpProblem("RefMatch", pulp.LpMaximize)

    # (1d), (1e): z[i, a] is 1 if unit i goes to affiliate a, and exists only where it may.
    pairs = [(i, a) for i, a in np.argwhere(instance.allowed).tolist()]
    z = {(i, a): model.add_variable(f"z_{i}_{a}", cat=pulp.LpBinary) for i, a in pairs}
    # LP and MPS files have no portable way to write a constant, or a row without a variable.
    one = model.add_variable("one", lowBound=1, upBound=1)

    def total(terms: list[tuple[pulp.LpVariable, float]]) -> pulp.LpAffineExpression:
        return pulp.LpAffineExpression(terms or [(one, 0)])

    def at(a: int, amount: np.ndarray) -> pulp.LpAffineExpression:
        return total([(z[i, a], amount[i]) for i in _where(instance.allowed[:, a])])

    # Only floors that cannot all be met need levels, which `side_rows` explains.
    side = SideRows.of(goal, constraints)
    levels = [model.add_variable(f"level_{n}", 0, 1) for n in range(len(side.value))]

    def of_levels(amount: np.ndarray) -> list[tuple[pulp.LpVariable, float]]:
        return [(levels[n], amount[n]) for n in _where(amount)]

    # (1a): the value of all placements.
    values = [(z[pair], goal.value[pair]) for pair in pairs]
    model += total([*values, *of_levels(side.value), (one, goal.offset)])

    # (1b): each unit goes to at most one affiliate.
    for i, allowed in enumerate(instance.allowed):
        if allowed.any():
            model += pulp.lpSum(z[i, a] for a in _where(allowed)) <= 1, f"once_{i}"

    # (1c): every service stays within its bounds.
    for (a, k), upper in np.ndenumerate(instance.upper):
        if upper < np.inf:
            model += at(a, instance.need[:, k]) <= upper, f"upper_{a}_{k}"
        if instance.lower[a, k] > 0:
            model += at(a, instance.need[:, k]) >= instance.lower[a, k], f"lower_{a}_{k}"

    # Section 5: the least average case size. The second row follows from the first for whole
    # cases, but the relaxation is far weaker without it.
    most_cases = instance.most_cases()
    for a in _where(instance.least_average):
        surplus = instance.need[:, 0] - instance.least_average[a] * instance.cases
        model += at(a, surplus) >= instance.deficit[a], f"average_{a}"
        if most_cases[a] < np.inf:
            model += at(a, instance.cases) <= most_cases[a], f"cases_{a}"

    # What the earlier goals reached, such as the number of people placed, is kept.
    for constraint in unit_constraints(constraints):
        reached = total([(z[i, a], constraint.weight[i]) for i, a in pairs])
        model += reached >= constraint.least, constraint.name

    # So are the group floors, the share of employment that wishes must keep, and the wish points.
    for row, least in enumerate(side.least):
        terms = of_levels(side.on_levels[row])
        if row < len(side.on_pairs):
            terms += [(z[pair], weight) for pair in pairs if (weight := side.on_pairs[row][pair])]
        model += total(terms) >= least, f"floors_and_wishes_{row}"

    return RefMatch(model, z, len(instance.units))


def _where(mask: np.ndarray) -> list[int]:
    return np.flatnonzero(mask).tolist()
