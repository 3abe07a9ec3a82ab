"""Every claim of a solution, judged by a model that shares no code with the solver."""

import random
from functools import cache
from itertools import count

import numpy as np
import pytest

from matching import Status, solve
from matching.solver import monitor
from tests.matching.reference_model import ReferenceModel
from tests.matching.samples import random_problem, snug_problem
from tests.matching.stopping import treat_as_large

TOLERANCE = 1e-5


class Judge:
    def __init__(self, problem):
        self.model = ReferenceModel(problem.to_dict())
        self.excused = self.model.least_excused()
        self.best = cache(self._best)

    def _best(self, name, excused, held):
        rows = [(self.model.goals[goal], least, most) for goal, least, most in held]
        return self.model.best(self.model.goals[name], rows + self.model.average_rows(excused))

    def confirm(self, solution, gap):
        """Each goal is judged among the placements that do equally well on those before it."""
        model = self.model
        if solution.status is Status.TIMEOUT:
            return
        assert (solution.status is Status.INFEASIBLE) == (self.excused is None)
        if self.excused is None:
            return
        unproven = solution.unproven
        assert (solution.status is Status.OPTIMAL) == (not unproven)

        placed = model.read(solution.placements)
        excused = frozenset(model.below_average(placed))
        assert excused <= model.below_average(model.locked)
        assert model.keeps(placed, model.average_rows(excused))
        assert excused == self.excused or "average_sizes" in unproven

        held = ()
        for name, goal in model.goals.items():
            value = (goal * placed).sum()
            if name == "employment":
                # The best under equalities can take minutes to find, so ask only if it is too high.
                too_high = (*held, (name, solution.bound + TOLERANCE, np.inf))
                assert solution.objective == pytest.approx(value, abs=TOLERANCE)
                best = self.best(name, excused, too_high)
                assert best is None or solution.bound >= best - TOLERANCE
                allowed = gap * max(abs(value), abs(solution.bound)) + TOLERANCE
                assert (solution.bound - value > allowed) == (name in unproven)
            elif name not in unproven:
                left_out = goal[:, 0].sum() - value
                allowed = gap * left_out if name == "days_waited" else 0
                assert not left_out or self.best(name, excused, held) - value <= allowed, name
            held += ((name, value, value if name in unproven else np.inf),)


def sized_problem(seed):
    """From 10 to 80 cases. Every four seeds cover both generators under both priorities."""
    make = (random_problem, snug_problem)[seed % 2]
    cases = random.Random(f"size {seed}").choice([13, 13, 16, 20, 25, 30, 40, 60, 80])
    problem = make(seed, cases=cases, affiliates=3 + seed % 5)
    return problem.replace(priority=("people", "employment")[seed // 2 % 2])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(600))
def test_every_goal_and_bound_is_confirmed_by_a_separate_model(seed, monkeypatch):
    problem, rng = sized_problem(seed), random.Random(seed)
    judge = Judge(problem)
    if seed % 3 == 0:
        treat_as_large(monkeypatch, lagrangian=seed % 9 == 0)
    places = [None, *(affiliate.id for affiliate in problem.affiliates)]
    board = {case.id: rng.choice(places) for case in problem.cases}

    for gap, start in (0, None), (rng.choice([0.001, 0.05]), board):
        reports = []
        solution = solve(problem, gap=gap, start=start, time_limit=600, on_progress=reports.append)
        assert solution.status in (Status.OPTIMAL, Status.INFEASIBLE)
        judge.confirm(solution, gap)
        bounds = [report.bound for report in reports if report.bound is not None]
        assert not solution.found or min(bounds) >= solution.objective - TOLERANCE

    # The stop comes after a count of checks, so it is the same on a busy machine.
    monkeypatch.setattr(monitor, "_POLL_SECONDS", 0)
    checks, last = count(), rng.choice([0, 3, 10, 20, 40, 80])
    judge.confirm(solve(problem, gap=0, should_stop=lambda: next(checks) >= last), 0)
