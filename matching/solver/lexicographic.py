"""Lexicographic optimisation: each goal is maximised without giving up any of the earlier ones."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from matching.solution import SolverError
from matching.solver.floors import Floors, WorstGroupsConstraint
from matching.solver.goals import (
    Constraint,
    Constraints,
    Goal,
    GoalConstraint,
    Outcome,
    WorstGroupsGoal,
    feasibility_goal,
    goals_of,
    is_feasible,
)
from matching.solver.instance import NOWHERE, Instance
from matching.solver.monitor import SolveMonitor
from matching.solver.polish import polish, repair
from matching.unproven import in_goal_order

Engine = Callable[[Instance, Goal, Constraints, np.ndarray | None], Outcome]

# One family is a far larger share of a group than of the whole, so floors are given a wider gap.
_FLOOR_GAPS = 10


@dataclass(frozen=True)
class LexicographicResult:
    """The last goal's outcome, and the `bounds` that were found for the earlier goals, by name.

    `unproven_waivers` holds the ids of affiliates whose average-size deficit was waived without
    proof that it had to be. `unproven_stages` names the floors and wishes, if they are not proven.
    """

    instance: Instance
    goals: list[Goal]
    constraints: Constraints
    outcome: Outcome
    bounds: Mapping[str, float] = field(default_factory=dict)
    unproven_waivers: frozenset[str] = frozenset()
    unproven_stages: frozenset[str] = frozenset()

    def unproven(self, choice: np.ndarray) -> list[str]:
        """The goals on which no bound rules out a choice that is better by more than the gap."""
        bounds = {**self.bounds, self.goals[-1].name: self.outcome.bound}

        def bound(goal: Goal) -> float:
            return min(bounds.get(goal.name, np.inf), goal.trivial_bound(self.instance))

        names = [goal.name for goal in self.goals if not goal.proven(goal.of(choice), bound(goal))]
        return in_goal_order([*names, *self.unproven_stages])


def solve_in_order(
    instance: Instance, engine: Engine, gap: float, board: np.ndarray | None, monitor: SolveMonitor
) -> LexicographicResult:
    """Solve every goal, waiving average-size deficits only where no way to meet them is found."""
    result = _solve_goals(instance, engine, gap, board, monitor)
    in_deficit = np.flatnonzero(instance.deficit > 0).tolist()
    if result.outcome.choice is not None or not in_deficit:
        return result

    waived = in_deficit
    unproven_waivers = [] if len(in_deficit) > 1 or result.outcome.infeasible else list(in_deficit)
    for affiliate in in_deficit if len(in_deficit) > 1 else ():
        fewer = [other for other in waived if other != affiliate]
        with monitor.subproblem(0.25):
            trial = find_feasible(instance.waiving_deficits(fewer), engine, monitor)
        if trial.choice is not None:
            waived = fewer
        elif not trial.infeasible:
            unproven_waivers.append(affiliate)
    draft = result.outcome.draft
    result = _solve_goals(instance.waiving_deficits(waived), engine, gap, board, monitor)
    ids = frozenset(instance.problem.affiliates[affiliate].id for affiliate in unproven_waivers)
    return replace(result, outcome=result.outcome.drafted(draft), unproven_waivers=ids)


def _solve_goals(
    instance: Instance, engine: Engine, gap: float, board: np.ndarray | None, monitor: SolveMonitor
) -> LexicographicResult:
    goals = goals_of(instance, gap)
    *earlier, last = goals
    draft, floors = None, Floors.of(instance)
    weights = [goal.weight for goal in earlier if goal.weight is not None]
    counted = np.any([np.zeros(len(instance.units)), *weights], axis=0)
    constraints: list[Constraint]
    if (earlier or floors) and (
        instance.need[counted].sum(axis=0) <= instance.upper.sum(axis=0)
    ).all():
        # Usually all the units that the earlier goals count will fit, which meets those goals in
        # one solve. No other unit may be forced in, because that could cost employment.
        constraints = [GoalConstraint("earlier_goals", counted.astype(float), float(counted.sum()))]
        constraints += floors.rows() if floors else []
        with monitor.tentatively(0.4 if floors else 0.75):
            outcome = solve_goal(instance, engine, last, constraints, board, monitor)
        if outcome.choice is not None:
            return LexicographicResult(instance, goals, constraints, outcome)
        draft = outcome.draft

    constraints, best = [], board
    bounds: dict[str, float] = {}
    if draft is not None and (board is None or not instance.admits(board)):
        # The earlier goals ignore employment, so start them from something that does not.
        best = polish(instance, earlier, repair(instance, draft))
    for goal in earlier:
        with monitor.subproblem(0.5):
            outcome = solve_goal(instance, engine, goal, constraints, best, monitor)
        if outcome.choice is None and not outcome.infeasible:
            with monitor.subproblem():
                outcome = solve_goal(instance, engine, goal, constraints, best, monitor)
        if outcome.choice is None:
            unknown = Outcome(None, -np.inf if outcome.infeasible else np.inf, draft)
            return LexicographicResult(instance, goals, constraints, unknown, bounds)
        best, bounds[goal.name] = outcome.choice, outcome.bound
        constraints.append(GoalConstraint.reached_by(goal, best))
    unproven: frozenset[str] = frozenset()
    if floors:
        if not earlier and (best is None or not instance.admits(best)):
            with monitor.subproblem():
                outcome = find_feasible(instance, engine, monitor)
            if (best := outcome.choice) is None:
                unknown = Outcome(None, -np.inf if outcome.infeasible else np.inf, draft)
                return LexicographicResult(instance, goals, constraints, unknown)
        assert best is not None
        with monitor.subproblem(0.6):
            best, held, proven = _raise_groups(
                instance, engine, floors, gap, constraints, best, board, monitor
            )
        constraints += held
        unproven = frozenset(() if proven else ["group_floors"])
    if board is not None and is_feasible(instance, constraints, board):
        best = board
    with monitor.tentatively(1.0):
        outcome = solve_goal(instance, engine, last, constraints, best, monitor)
    if floors and outcome.choice is not None and floors.met(outcome.choice) == len(floors):
        unproven = frozenset()
    return LexicographicResult(
        instance, goals, constraints, outcome, bounds, unproven_stages=unproven
    )


def _raise_groups(
    instance: Instance,
    engine: Engine,
    floors: Floors,
    gap: float,
    constraints: Constraints,
    best: np.ndarray,
    board: np.ndarray | None,
    monitor: SolveMonitor,
) -> tuple[np.ndarray, Constraints, bool]:
    """Raise the groups, worst first. Gives a choice, what holds them there, and if it is proven."""
    least: dict[int, float] = {}
    nothing, all_proven = feasibility_goal(instance).value, True
    for k in range(1, len(floors) + 1):
        offset = -least.get(k - 1, 0.0)
        goal = WorstGroupsGoal(
            "group_floors", nothing, offset, _FLOOR_GAPS * gap, floors=floors, k=k
        )
        held = [*constraints, WorstGroupsConstraint(floors, dict(least))]
        with monitor.subproblem(max(1 / (len(floors) - k + 1), 1 / 3)):
            best, proven = solve_keeping_board(instance, engine, goal, held, best, board, monitor)
        all_proven &= proven
        if floors.met(best) == len(floors):
            return best, floors.rows(), True
        if floors.met(best) > len(floors) - k:
            break
        least[k] = floors.worst(k, best)
    least[len(floors)] = floors.worst(len(floors), best)
    return best, [WorstGroupsConstraint(floors, least)], all_proven


def solve_keeping_board(
    instance: Instance,
    engine: Engine,
    goal: Goal,
    constraints: Constraints,
    known: np.ndarray,
    board: np.ndarray | None,
    monitor: SolveMonitor,
) -> tuple[np.ndarray, bool]:
    """Improve on a known choice, and say if that is proven. A board within the gap is kept."""
    if board is not None and not is_feasible(instance, constraints, board):
        board = None
    hint = board if board is not None and goal.of(board) >= goal.of(known) else known
    outcome = solve_goal(instance, engine, goal, constraints, hint, monitor)
    if board is not None and goal.proven(goal.of(board), outcome.bound):
        return board, True
    best = known if outcome.choice is None else outcome.choice
    return best, goal.proven(goal.of(best), outcome.bound)


def solve_goal(
    instance: Instance,
    engine: Engine,
    goal: Goal,
    constraints: Constraints,
    hint: np.ndarray | None,
    monitor: SolveMonitor,
) -> Outcome:
    """Run the engine on one goal, and keep the hint if the engine finds nothing better."""
    best = hint if hint is not None and is_feasible(instance, constraints, hint) else None
    bound = goal.trivial_bound(instance)
    monitor.record(None if best is None else goal.of(best), bound)
    if not instance.allowed.any():
        nobody = np.full(len(instance.units), NOWHERE)
        possible = is_feasible(instance, constraints, nobody)
        return Outcome(nobody, bound) if possible else Outcome(None, -np.inf)
    if monitor.must_stop() or (best is not None and goal.of(best) >= bound - 1e-9):
        return Outcome(best, bound)

    outcome = engine(instance, goal, constraints, hint)
    found = outcome.choice
    if found is not None and not is_feasible(instance, constraints, found):
        raise SolverError("The solver's answer breaks a rule, so it was thrown away.")
    if found is not None and (best is None or goal.of(found) > goal.of(best) + 1e-9):
        best = found
    if best is not None:
        require_bound(outcome.bound, goal.of(best))
    return Outcome(best, min(bound, outcome.bound), outcome.draft)


def find_feasible(instance: Instance, engine: Engine, monitor: SolveMonitor) -> Outcome:
    """Look for any choice that keeps the rules, or a proof that there is none."""
    return solve_goal(instance, engine, feasibility_goal(instance), (), None, monitor)


def require_bound(bound: float, value: float) -> None:
    """Refuse a bound that a known answer beats by more than rounding error."""
    if bound < value - 1e-5 * max(1, abs(value)):
        raise SolverError("The solver's bound is below a known answer, so it proves nothing.")
