"""Hands the PuLP model, as it stands, to any solver that PuLP can drive."""

import time

import highspy
import numpy as np
import pulp

from matching.solution import SolverError
from matching.solver import refmatch
from matching.solver.goals import BLEND, Constraints, Goal, Outcome
from matching.solver.highs import configure, run_mip
from matching.solver.instance import Instance
from matching.solver.monitor import SolveMonitor


class PlainEngine:
    def __init__(self, name: str, seed: int, monitor: SolveMonitor) -> None:
        self.name, self.seed, self.monitor = _installed(name), seed, monitor

    def __call__(
        self, instance: Instance, goal: Goal, constraints: Constraints, hint: np.ndarray | None
    ) -> Outcome:
        if goal.name == BLEND:  # It is no part of the plain model.
            return Outcome(None, np.inf)
        formulation = refmatch.build(instance, goal, constraints)
        if self.name == "HiGHS":
            return self._with_highs(formulation, goal)
        return self._with_other(formulation, goal)

    def _with_highs(self, formulation: refmatch.RefMatch, goal: Goal) -> Outcome:
        # PuLP calls a time-out "Optimal", so it only loads the model. It negates the objective.
        highs = formulation.model.solverModel = configure(
            highspy.Highs(), self.seed, mip_rel_gap=goal.gap
        )
        pulp.HiGHS().buildSolverModel(formulation.model)
        values, bound = run_mip(highs, self.monitor, self._observe)
        if values is None:
            return Outcome(None, -bound)
        for variable in formulation.z.values():
            variable.varValue = values[variable.index]
        return Outcome(formulation.choice(), -bound)

    def _observe(self, best: float, bound: float) -> None:
        self.monitor.record(-best if best < np.inf else None, -bound)

    def _with_other(self, formulation: refmatch.RefMatch, goal: Goal) -> Outcome:
        """PuLP passes on no bound, so all that is proven is the gap that was asked for."""
        limit, began = max(self.monitor.remaining, 0.01), time.monotonic()
        options = {"msg": False, "timeLimit": limit if limit < np.inf else None, "gapRel": goal.gap}
        try:
            formulation.model.solve(pulp.getSolver(self.name, **options))
        except (pulp.PulpSolverError, TypeError) as error:
            raise SolverError(f"The solver {self.name} failed: {error}") from error
        # Solvers stop a little short of their limit, and some then claim to have finished.
        finished = time.monotonic() - began < 0.9 * limit
        state = formulation.model.sol_status
        if state not in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible):
            infeasible = finished and formulation.model.status == pulp.LpStatusInfeasible
            return Outcome(None, -np.inf if infeasible else np.inf)
        choice = formulation.choice()
        if not finished or state != pulp.LpSolutionOptimal:
            return Outcome(choice, np.inf)
        value = goal.of(choice)
        return Outcome(choice, max(value / (1 - goal.gap), value * (1 - goal.gap)))


def _installed(name: str) -> str:
    wanted = {"cbc": "pulp_cbc_cmd"}.get(name.lower(), name.lower())
    if wanted == "highs":
        return "HiGHS"
    installed = pulp.listSolvers(onlyAvailable=True)
    for known in installed:
        if known.lower() == wanted:
            return str(known)
    raise SolverError(f"The solver {name} is not installed. PuLP finds: {', '.join(installed)}.")
