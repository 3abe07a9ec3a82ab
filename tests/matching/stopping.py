"""Cutting a solve short without a clock, and steering it down a chosen path."""

import numpy as np

from matching.solver import lexicographic
from matching.solver.fast import engine
from matching.solver.fast.engine import FastEngine
from matching.solver.goals import Outcome


def leave_unproven(monkeypatch, *names):
    """The search for these goals finds its answer, but ends before it has a bound."""
    search = FastEngine.__call__

    def without_bound(self, instance, goal, floors, hint):
        outcome = search(self, instance, goal, floors, hint)
        cut_short = goal.name in names and outcome.choice is not None
        return Outcome(outcome.choice, np.inf) if cut_short else outcome

    monkeypatch.setattr(FastEngine, "__call__", without_bound)


def treat_as_large(monkeypatch, lagrangian):
    """A small problem takes the steps of a year's caseload or, with `lagrangian`, of a nation's."""
    monkeypatch.setattr(engine, "FEW_PAIRS", 0)
    monkeypatch.setattr(lexicographic, "FEW_PAIRS", 0)
    if lagrangian:
        monkeypatch.setattr(engine, "_MANY_BATCHES", 0)
