"""One solve from start to end: solve the goals, post-process the answer, and check it."""

from dataclasses import replace

import numpy as np

from matching.checker import BreachKind, check
from matching.problem import Placements, Problem
from matching.solution import Solution, SolverError, Status, relative_gap
from matching.solver.diagnosis import diagnose
from matching.solver.fewest_moves import undo_small_moves
from matching.solver.floors import Floors
from matching.solver.goals import Outcome, pair_constraints
from matching.solver.instance import NOWHERE, Instance
from matching.solver.lexicographic import LexicographicResult, solve_in_order
from matching.solver.monitor import SolveMonitor
from matching.solver.one_goal import Engine, require_bound
from matching.solver.polish import polish, repair
from matching.solver.wishes import wish_goal
from matching.unplaced import explain_unplaced
from matching.unproven import in_goal_order


def run(
    problem: Problem, engine: Engine, gap: float, start: Placements | None, monitor: SolveMonitor
) -> Solution:
    instance = Instance.of(problem)
    board = instance.choice(problem.complete(start or {}))
    result = solve_in_order(instance, engine, gap, board if start else None, monitor)
    if result.outcome.infeasible:
        diagnosis = diagnose(problem, monitor)
        return replace(_without_answer(problem, Status.INFEASIBLE, monitor), diagnosis=diagnosis)
    if result.outcome.choice is not None:
        # Wishes can close places to the families that have none, so the board is read again.
        board = result.instance.choice(instance.placements(board))
        return _checked(
            result, _postprocess(result, result.outcome.choice, board, monitor), monitor
        )

    # The solve stopped without an answer. A repaired draft with its true gap is better than none.
    instance, (*earlier, last) = result.instance, result.goals
    stages = {"group_floors"} if Floors.of(instance) else set()
    stages |= {"kept_employment", "wishes"} if wish_goal(instance, gap) else set()
    drafts = [draft for draft in (board, result.outcome.draft) if draft is not None]
    drafts = [polish(instance, earlier, repair(instance, d), board) for d in drafts]
    if not (drafts := [draft for draft in drafts if instance.admits(draft)]):
        unproven = tuple(in_goal_order([*stages, *(goal.name for goal in result.goals)]))
        return replace(_without_answer(problem, Status.TIMEOUT, monitor), unproven=unproven)
    choice = max(drafts, key=lambda draft: [goal.of(draft) for goal in result.goals])
    bound = min(result.outcome.bound, last.trivial_bound(instance))
    # The earlier goals' bounds assume constraints that a repaired draft may not meet.
    rough = replace(result, constraints=(), outcome=Outcome(choice, bound), bounds={})
    return _checked(replace(rough, unproven_stages=frozenset(stages)), choice, monitor)


def _postprocess(
    result: LexicographicResult, choice: np.ndarray, board: np.ndarray, monitor: SolveMonitor
) -> np.ndarray:
    instance, (*earlier, goal) = result.instance, result.goals
    # A move must gain at least its share of the gap, since the caller accepts losing that much.
    typical = np.abs(instance.value).max(axis=1, initial=0).mean() if len(choice) else 0
    min_gain = max(goal.gap * typical, 1e-7)
    if (board != NOWHERE).any():
        choice = undo_small_moves(result, choice, board, min_gain, monitor)
    rows = pair_constraints(result.constraints, choice)
    return polish(instance, earlier, choice, board, min_gain, rows)


def _checked(result: LexicographicResult, choice: np.ndarray, monitor: SolveMonitor) -> Solution:
    goal = result.goals[-1]
    problem = result.instance.problem
    placements = result.instance.placements(choice)
    report = check(problem, placements)
    faults = [breach.message for breach in report.breaches if not breach.excused]
    if not np.isclose(report.objective, goal.of(choice), rtol=1e-9, atol=1e-6):
        faults.append("Its objective is not what the solver reported.")
    if not all(each.holds(choice) for each in result.constraints):
        faults.append("It gives up some of what an earlier goal had reached.")
    if faults:
        raise SolverError(f"The checker refused the solver's answer. {' '.join(faults)}")

    require_bound(result.outcome.bound, report.objective)
    bound = max(float(result.outcome.bound), report.objective)
    unproven = result.unproven(choice)
    low = {b.affiliate_id for b in report.breaches if b.kind is BreachKind.AVERAGE_SIZE}
    if low & result.unproven_waivers:
        unproven.insert(0, "average_sizes")
    monitor.record(report.objective, bound)
    monitor.flush()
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
        groups=report.groups,
        wish_points=report.wish_points,
        first_choices=report.first_choices,
        seconds=monitor.seconds,
    )


def _without_answer(problem: Problem, status: Status, monitor: SolveMonitor) -> Solution:
    report = check(problem, problem.locks)
    return Solution(
        status=status,
        placements=problem.complete(problem.locks),
        expected_employed=report.expected_employed,
        objective=report.objective,
        bound=None,
        gap=None,
        unplaced_people=report.unplaced_people,
        groups=report.groups,
        wish_points=report.wish_points,
        first_choices=report.first_choices,
        seconds=monitor.seconds,
    )
