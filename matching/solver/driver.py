"""Takes an engine through the goals in order, and has the checker judge what comes back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from matching.checker import check
from matching.problem import Placements, Problem
from matching.solution import Diagnosis, Solution, SolverError, Status, relative_gap
from matching.solver.goals import Floor, Goal, Outcome, goals_of, idle_goal, meets
from matching.solver.instance import NOWHERE, Instance
from matching.solver.watch import Watch
from matching.unplaced import explain_unplaced

Engine = Callable[[Instance, Goal, Sequence[Floor], np.ndarray | None], Outcome]


@dataclass(frozen=True)
class Ascent:
    """The last goal's outcome. It is `settled` if all that came before it was proven."""

    instance: Instance
    goal: Goal
    floors: Sequence[Floor]
    outcome: Outcome
    settled: bool


def run(
    problem: Problem, engine: Engine, gap: float, start: Placements | None, watch: Watch
) -> Solution:
    instance = Instance.of(problem)
    board = None if start is None else instance.choice(problem.complete(start))
    ascent = ascend(instance, engine, gap, board, watch)
    choice = ascent.outcome.choice
    if choice is None:
        if ascent.outcome.infeasible:
            return _without_answer(problem, Status.INFEASIBLE, watch, Diagnosis((), ()))
        return _without_answer(problem, Status.TIMEOUT, watch)
    return _checked(ascent, choice, watch)


def ascend(
    instance: Instance, engine: Engine, gap: float, board: np.ndarray | None, watch: Watch
) -> Ascent:
    """Meet every goal. Locks that pull an average size down are made up for where possible."""
    ascent = _climb(instance, engine, gap, board, watch)
    owing = np.flatnonzero(instance.owed > 0).tolist()
    if ascent.outcome.choice is not None or not owing:
        return ascent

    forgiven, settled = owing, ascent.outcome.infeasible
    for affiliate in owing if len(owing) > 1 else ():
        fewer = [other for other in forgiven if other != affiliate]
        with watch.aside(0.25):
            trial = _pursue(instance.forgiving(fewer), engine, idle_goal(instance), (), None, watch)
        if trial.choice is not None:
            forgiven = fewer
        elif not trial.infeasible:
            settled = False
    ascent = _climb(instance.forgiving(forgiven), engine, gap, board, watch)
    return replace(ascent, settled=ascent.settled and settled)


def _climb(
    instance: Instance, engine: Engine, gap: float, board: np.ndarray | None, watch: Watch
) -> Ascent:
    *earlier, last = goals_of(instance, gap)
    floors: list[Floor] = []
    best, settled = board, True
    for goal in earlier:
        with watch.aside(0.5):
            outcome = _pursue(instance, engine, goal, floors, best, watch)
        if outcome.choice is None and not outcome.infeasible:
            with watch.aside():
                outcome = _pursue(instance, engine, goal, floors, best, watch)
        if outcome.choice is None:
            return Ascent(instance, last, floors, outcome, settled)
        best = outcome.choice
        settled = settled and goal.proven(goal.of(best), outcome.bound)
        floors.append(Floor.reached_by(goal, best))
    outcome = _pursue(instance, engine, last, floors, best, watch)
    return Ascent(instance, last, floors, outcome, settled)


def _pursue(
    instance: Instance,
    engine: Engine,
    goal: Goal,
    floors: Sequence[Floor],
    hint: np.ndarray | None,
    watch: Watch,
) -> Outcome:
    """The engine's outcome, unless the hint is as good."""
    best = hint if hint is not None and meets(instance, floors, hint) else None
    bound = goal.ceiling(instance)
    watch.note(None if best is None else goal.of(best), bound)
    if not instance.allowed.any():
        nobody = np.full(len(instance.units), NOWHERE)
        return Outcome(nobody, bound) if instance.admits(nobody) else Outcome(None, -np.inf)
    if watch.over() or (best is not None and goal.proven(goal.of(best), bound)):
        return Outcome(best, bound)

    outcome = engine(instance, goal, floors, hint)
    found = outcome.choice
    if found is not None and not meets(instance, floors, found):
        raise SolverError("The solver's answer breaks a rule, so it was thrown away.")
    if found is not None and (best is None or goal.of(found) > goal.of(best) + 1e-9):
        best = found
    if best is not None and outcome.bound < goal.of(best) - 1e-5 * max(1, abs(goal.of(best))):
        raise SolverError("The solver's bound is below a known answer, so it proves nothing.")
    return Outcome(best, min(bound, outcome.bound))


def _checked(ascent: Ascent, choice: np.ndarray, watch: Watch) -> Solution:
    problem = ascent.instance.problem
    placements = ascent.instance.placements(choice)
    report = check(problem, placements)
    faults = [breach.message for breach in report.breaches if not breach.excused]
    if not np.isclose(report.objective, ascent.goal.of(choice), rtol=1e-9, atol=1e-6):
        faults.append("Its objective is not what the solver reported.")
    if faults:
        raise SolverError(f"The checker refused the solver's answer. {' '.join(faults)}")

    bound = max(float(ascent.outcome.bound), report.objective)
    proven = ascent.settled and ascent.goal.proven(report.objective, bound)
    watch.note(report.objective, bound)
    watch.flush()
    return Solution(
        status=Status.OPTIMAL if proven else Status.FEASIBLE,
        placements=placements,
        expected_employed=report.expected_employed,
        objective=report.objective,
        bound=bound,
        gap=relative_gap(report.objective, bound),
        unplaced_people=report.unplaced_people,
        unplaced=explain_unplaced(problem, placements) if report.unplaced_people else {},
        breaches=report.breaches,
        seconds=watch.seconds,
    )


def _without_answer(
    problem: Problem, status: Status, watch: Watch, diagnosis: Diagnosis | None = None
) -> Solution:
    report = check(problem, problem.locks)
    return Solution(
        status=status,
        placements=problem.complete(problem.locks),
        expected_employed=report.expected_employed,
        objective=report.objective,
        bound=None,
        gap=None,
        unplaced_people=report.unplaced_people,
        seconds=watch.seconds,
        diagnosis=diagnosis,
    )
