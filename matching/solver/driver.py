"""One solve from start to end: climb the goals, tidy the answer, and have the checker judge it."""

from dataclasses import replace

import numpy as np

from matching.checker import BreachKind, check
from matching.problem import Placements, Problem
from matching.solution import Diagnosis, Solution, SolverError, Status, relative_gap
from matching.solver.diagnosis import diagnose
from matching.solver.fewest_moves import put_back
from matching.solver.goals import Outcome
from matching.solver.instance import NOWHERE, Instance
from matching.solver.lexicographic import Engine, LexicographicResult, require_bound, solve_in_order
from matching.solver.monitor import SolveMonitor
from matching.solver.polish import polish, trim
from matching.unplaced import explain_unplaced


def run(
    problem: Problem, engine: Engine, gap: float, start: Placements | None, watch: SolveMonitor
) -> Solution:
    instance = Instance.of(problem)
    board = instance.choice(problem.complete(start or {}))
    ascent = solve_in_order(instance, engine, gap, board if start else None, watch)
    if ascent.outcome.infeasible:
        diagnosis = diagnose(problem, watch)
        return _without_answer(problem, Status.INFEASIBLE, watch, diagnosis=diagnosis)
    if ascent.outcome.choice is not None:
        return _checked(ascent, _tidied(ascent, ascent.outcome.choice, board, watch), watch)

    # Cut short with no answer: a rough one, with its true gap, is of more use than none.
    instance, (*earlier, last) = ascent.instance, ascent.goals
    drafts = [draft for draft in (board, ascent.outcome.draft) if draft is not None]
    drafts = [polish(instance, earlier, trim(instance, d), board) for d in drafts]
    if not (drafts := [draft for draft in drafts if instance.admits(draft)]):
        unproven = tuple(goal.name for goal in ascent.goals)
        return _without_answer(problem, Status.TIMEOUT, watch, unproven=unproven)
    choice = max(drafts, key=lambda draft: [goal.of(draft) for goal in ascent.goals])
    bound = min(ascent.outcome.bound, last.ceiling(instance))
    # The earlier goals' bounds rest on floors that a rough answer may not meet.
    rough = replace(ascent, floors=(), outcome=Outcome(choice, bound), bounds={})
    return _checked(rough, choice, watch)


def _tidied(
    ascent: LexicographicResult, choice: np.ndarray, board: np.ndarray, watch: SolveMonitor
) -> np.ndarray:
    instance, (*earlier, goal) = ascent.instance, ascent.goals
    value = goal.of(choice)
    # A move has to gain its share of the gap: less than that is beneath what was asked for.
    typical = np.abs(instance.value).max(axis=1, initial=0).mean() if len(choice) else 0
    inertia = max(goal.gap * typical, 1e-7)
    if (board != NOWHERE).any():
        least = min(value, goal.enough(ascent.outcome.bound) + 1e-8)
        choice = put_back(
            instance, goal, ascent.floors, choice, board, least=least, inertia=inertia, watch=watch
        )
    return polish(instance, earlier, choice, board, inertia)


def _checked(ascent: LexicographicResult, choice: np.ndarray, watch: SolveMonitor) -> Solution:
    goal = ascent.goals[-1]
    problem = ascent.instance.problem
    placements = ascent.instance.placements(choice)
    report = check(problem, placements)
    faults = [breach.message for breach in report.breaches if not breach.excused]
    if not np.isclose(report.objective, goal.of(choice), rtol=1e-9, atol=1e-6):
        faults.append("Its objective is not what the solver reported.")
    if faults:
        raise SolverError(f"The checker refused the solver's answer. {' '.join(faults)}")

    require_bound(ascent.outcome.bound, report.objective)
    bound = max(float(ascent.outcome.bound), report.objective)
    unproven = ascent.unproven(choice)
    low = {b.affiliate_id for b in report.breaches if b.kind is BreachKind.AVERAGE_SIZE}
    if low & ascent.doubted:
        unproven.insert(0, "average_sizes")
    watch.note(report.objective, bound)
    watch.flush()
    return Solution(
        status=Status.FEASIBLE if unproven else Status.OPTIMAL,
        placements=placements,
        expected_employed=report.expected_employed,
        objective=report.objective,
        bound=bound,
        gap=relative_gap(report.objective, bound),
        unplaced_people=report.unplaced_people,
        unplaced=explain_unplaced(problem, placements) if report.unplaced_people else {},
        breaches=report.breaches,
        unproven=tuple(unproven),
        seconds=watch.seconds,
    )


def _without_answer(
    problem: Problem,
    status: Status,
    watch: SolveMonitor,
    *,
    diagnosis: Diagnosis | None = None,
    unproven: tuple[str, ...] = (),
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
        unproven=unproven,
    )
