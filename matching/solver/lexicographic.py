"""Lexicographic optimisation: each goal is maximised without giving up any of the earlier ones."""

from collections.abc import Iterator, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain

import numpy as np

from matching.solver.floors import Floors, WorstGroupsConstraint
from matching.solver.goals import (
    BLEND,
    Constraints,
    Goal,
    GoalConstraint,
    Outcome,
    WorstGroupsGoal,
    feasibility_goal,
    goals_of,
    is_feasible,
)
from matching.solver.instance import FEW_PAIRS, Instance
from matching.solver.monitor import SolveMonitor
from matching.solver.one_goal import Engine, attempts, attempts_keeping_board, find_feasible
from matching.solver.side_rows import typical
from matching.solver.stages import Reached, Stage, same_choice, solve_stages
from matching.solver.wishes import as_baseline, meet_wishes, wish_goal
from matching.unproven import in_goal_order

# One family is a far larger share of a group than of the whole, so floors are given a wider gap.
_FLOOR_GAPS = 10
_BLENDED_GAP = 0.02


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
    goals, floors, wishes = goals_of(instance, gap), Floors.of(instance), wish_goal(instance, gap)
    *earlier, last = goals
    # What a family is owed must not depend on the board, so the baseline for wishes ignores it.
    hint = None if wishes else board
    start = Reached("start", instance, (), Outcome(hint, np.inf), proven=True)
    employment = partial(_maximise, engine, last, hint, monitor)
    stages: list[Stage] = []
    draft = fallback = None

    if everyone := _everyone_fits(instance, earlier, floors):
        # Usually the earlier goals and the floors can all be met in full, which takes one solve.
        search = employment(replace(start, constraints=everyone))
        with monitor.tentatively(0.75), monitor.subproblem(0.5) if wishes else nullcontext():
            first = next(search)
        if first.outcome.choice is not None:
            stages = [lambda _: chain([first], search)]
        draft = first.outcome.draft
    if not stages:
        if earlier and instance.allowed.sum() >= FEW_PAIRS:
            fallback = _blend_goals(instance, engine, goals, hint, monitor)
        if fallback and (hint is None or not instance.admits(hint)):
            start = fallback
        # Floors are raised from a choice that keeps the rules, so something must come before them.
        before = earlier or ([feasibility_goal(instance)] if floors else [])
        stages = [partial(_maximise, engine, goal, None, monitor) for goal in before]
        stages += [partial(_raise_groups, engine, floors, gap, hint, monitor)] if floors else []
        stages.append(employment)
    if wishes:
        stages[-1] = partial(as_baseline, stages[-1], goals)
        stages.append(partial(meet_wishes, engine, wishes, earlier, board, monitor))
        stages.append(partial(_maximise, engine, last, board, monitor))

    reached = solve_stages(stages, start, fallback, monitor)
    bounds = {each.name: each.outcome.bound for each in reached}
    unproven = frozenset(["group_floors"] if floors else [])
    unproven |= {"kept_employment", "wishes"} if wishes else set()
    unproven -= {each.name for each in reached if each.proven}
    final, outcome = reached[-1], reached[-1].outcome
    if (choice := outcome.choice) is None:
        outcome = outcome.drafted(draft)
        if final.name not in (last.name, "kept_employment") and not outcome.infeasible:
            outcome = replace(outcome, bound=np.inf)
    else:
        bound = min(outcome.bound, bounds.get("kept_employment", np.inf))
        if fallback and (rough := fallback.outcome.choice) is not None:
            as_good = all(goal.of(choice) >= goal.of(rough) for goal in earlier)
            bound = min(bound, fallback.outcome.bound) if as_good else bound
        outcome = replace(outcome, bound=bound)
        if floors and floors.met(choice) == len(floors):
            unproven -= {"group_floors"}
    return LexicographicResult(
        final.instance, goals, final.constraints, outcome, bounds, unproven_stages=unproven
    )


def _everyone_fits(instance: Instance, earlier: list[Goal], floors: Floors | None) -> Constraints:
    """Constraints that meet the earlier goals and the floors in full. None if there is no room."""
    weights = [goal.weight for goal in earlier if goal.weight is not None]
    # No other unit may be forced in, because that could cost employment.
    counted = np.any([np.zeros(len(instance.units)), *weights], axis=0)
    fit = (instance.need[counted].sum(axis=0) <= instance.upper.sum(axis=0)).all()
    if not (fit and (earlier or floors)):
        return []
    placed = GoalConstraint("earlier_goals", counted.astype(float), float(counted.sum()))
    return [placed, *(floors.rows() if floors else [])]


def _blend_goals(
    instance: Instance,
    engine: Engine,
    goals: list[Goal],
    hint: np.ndarray | None,
    monitor: SolveMonitor,
) -> Reached | None:
    """Find a rough answer that is good on all these goals at once, by adding them up.

    Each counts twice as much as the next. An earlier goal alone would leave employment to chance.
    """
    *earlier, last = goals
    bonus = np.zeros(len(instance.units))
    for goal in earlier:
        assert goal.weight is not None
        bonus = 2 * (bonus + typical(last.value) * goal.weight / typical(goal.weight))
    blend = Goal(BLEND, last.value + bonus[:, None], last.offset, _BLENDED_GAP)
    with monitor.subproblem(0.5):
        outcome = next(attempts(instance, engine, blend, (), hint, monitor))
    if (choice := outcome.choice) is None:
        return None
    # Any choice that does as well on the earlier goals earns this bonus too.
    bound = outcome.bound - (blend.of(choice) - last.of(choice))
    return Reached(last.name, instance, (), Outcome(choice, bound), proven=False)


def _maximise(
    engine: Engine, goal: Goal, board: np.ndarray | None, monitor: SolveMonitor, before: Reached
) -> Iterator[Reached]:
    """The stage of one goal. It starts from the board, if that meets the constraints so far."""
    instance, constraints, hint = before.instance, before.constraints, before.outcome.choice
    if board is not None and is_feasible(instance, constraints, board):
        hint = board
    for outcome in attempts(instance, engine, goal, constraints, hint, monitor):
        best, held = outcome.choice, constraints
        if best is not None and goal.weight is not None:
            held = [*constraints, GoalConstraint.reached_by(goal, best)]
        proven = best is not None and goal.proven(goal.of(best), outcome.bound)
        kept = same_choice(best, before.outcome.choice)
        blind = before.blind if kept else goal.name != "employment"
        yield Reached(goal.name, instance, held, outcome, proven, blind)


def _raise_groups(
    engine: Engine,
    floors: Floors,
    gap: float,
    board: np.ndarray | None,
    monitor: SolveMonitor,
    before: Reached,
) -> Iterator[Reached]:
    """The stage that raises the groups, worst first. Its first pass takes only quick answers."""
    instance, best, groups = before.instance, before.outcome.choice, len(floors)
    assert best is not None
    nothing, quick = feasibility_goal(instance).value, True
    while True:
        least: dict[int, float] = {}
        all_proven, cut_short = True, quick
        for k in range(1, groups + 1):
            offset = -least.get(k - 1, 0.0)
            goal = WorstGroupsGoal(
                "group_floors", nothing, offset, _FLOOR_GAPS * gap, floors=floors, k=k
            )
            held = [*before.constraints, WorstGroupsConstraint(floors, dict(least))]
            with monitor.subproblem(max(1 / (groups - k + 1), 1 / 3)):
                search = attempts_keeping_board(instance, engine, goal, held, best, board, monitor)
                best, proven = next(search)
                while not (quick or monitor.must_stop()) and (better := next(search, None)):
                    best, proven = better
                cut_short |= monitor.must_stop()
            all_proven &= proven
            if floors.met(best) > groups - k:
                break
            least[k] = floors.worst(k, best)

        sums = {k: floors.worst(k, best) for k in (*least, groups)}
        all_met = floors.met(best) == groups
        rows: Constraints = floors.rows() if all_met else [WorstGroupsConstraint(floors, sums)]
        held, outcome = [*before.constraints, *rows], Outcome(best, np.inf)
        blind = before.blind or not same_choice(best, before.outcome.choice)
        yield Reached("group_floors", instance, held, outcome, all_met or all_proven, blind)
        if not cut_short:
            return
        quick = False
