"""Takes an engine up through the goals, holding what each one reached."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from matching.solution import SolverError
from matching.solver.goals import Floor, Goal, Outcome, goals_of, idle_goal, meets
from matching.solver.instance import NOWHERE, Instance
from matching.solver.monitor import SolveMonitor
from matching.solver.polish import polish, trim

Engine = Callable[[Instance, Goal, Sequence[Floor], np.ndarray | None], Outcome]


@dataclass(frozen=True)
class LexicographicResult:
    """The last goal's outcome, and the `bounds` that were found for the earlier goals, by name.

    `doubted` holds the ids of affiliates whose average size was given up without proof.
    """

    instance: Instance
    goals: list[Goal]
    floors: Sequence[Floor]
    outcome: Outcome
    bounds: Mapping[str, float] = field(default_factory=dict)
    doubted: frozenset[str] = frozenset()

    def unproven(self, choice: np.ndarray) -> list[str]:
        """The goals on which no bound rules out a choice that is better by more than the gap."""
        bounds = {**self.bounds, self.goals[-1].name: self.outcome.bound}
        return [
            goal.name
            for goal in self.goals
            if not goal.proven(
                goal.of(choice), min(bounds.get(goal.name, np.inf), goal.ceiling(self.instance))
            )
        ]


def solve_in_order(
    instance: Instance, engine: Engine, gap: float, board: np.ndarray | None, watch: SolveMonitor
) -> LexicographicResult:
    """Meet every goal. Locks that pull an average size down are made up for where possible."""
    ascent = _climb(instance, engine, gap, board, watch)
    owing = np.flatnonzero(instance.owed > 0).tolist()
    if ascent.outcome.choice is not None or not owing:
        return ascent

    forgiven = owing
    doubted = [] if len(owing) > 1 or ascent.outcome.infeasible else list(owing)
    for affiliate in owing if len(owing) > 1 else ():
        fewer = [other for other in forgiven if other != affiliate]
        with watch.aside(0.25):
            trial = pursue(instance.forgiving(fewer), engine, idle_goal(instance), (), None, watch)
        if trial.choice is not None:
            forgiven = fewer
        elif not trial.infeasible:
            doubted.append(affiliate)
    draft = ascent.outcome.draft
    ascent = _climb(instance.forgiving(forgiven), engine, gap, board, watch)
    ids = frozenset(instance.problem.affiliates[affiliate].id for affiliate in doubted)
    return replace(ascent, outcome=ascent.outcome.drafted(draft), doubted=ids)


def _climb(
    instance: Instance, engine: Engine, gap: float, board: np.ndarray | None, watch: SolveMonitor
) -> LexicographicResult:
    goals = goals_of(instance, gap)
    *earlier, last = goals
    draft = None
    counted = np.any([goal.weight for goal in earlier if goal.weight is not None], axis=0)
    if earlier and (instance.need[counted].sum(axis=0) <= instance.upper.sum(axis=0)).all():
        # Usually all the units that the earlier goals count will fit, which meets those goals at
        # one stroke. No other unit may be forced in, because that could cost employment.
        floors = [Floor("earlier_goals", counted.astype(float), float(counted.sum()))]
        with watch.on_trial(0.75):
            outcome = pursue(instance, engine, last, floors, board, watch)
        if outcome.choice is not None:
            return LexicographicResult(instance, goals, floors, outcome)
        draft = outcome.draft

    floors, best = [], board
    bounds: dict[str, float] = {}
    if draft is not None and (board is None or not instance.admits(board)):
        # The earlier goals ignore employment, so start them from something that does not.
        best = polish(instance, earlier, trim(instance, draft))
    for goal in earlier:
        with watch.aside(0.5):
            outcome = pursue(instance, engine, goal, floors, best, watch)
        if outcome.choice is None and not outcome.infeasible:
            with watch.aside():
                outcome = pursue(instance, engine, goal, floors, best, watch)
        if outcome.choice is None:
            unknown = Outcome(None, -np.inf if outcome.infeasible else np.inf, draft)
            return LexicographicResult(instance, goals, floors, unknown, bounds)
        best, bounds[goal.name] = outcome.choice, outcome.bound
        floors.append(Floor.reached_by(goal, best))
    if board is not None and meets(instance, floors, board):
        best = board
    with watch.on_trial(1.0):
        outcome = pursue(instance, engine, last, floors, best, watch)
    return LexicographicResult(instance, goals, floors, outcome, bounds)


def pursue(
    instance: Instance,
    engine: Engine,
    goal: Goal,
    floors: Sequence[Floor],
    hint: np.ndarray | None,
    watch: SolveMonitor,
) -> Outcome:
    """The engine's outcome, unless the hint is as good."""
    best = hint if hint is not None and meets(instance, floors, hint) else None
    bound = goal.ceiling(instance)
    watch.note(None if best is None else goal.of(best), bound)
    if not instance.allowed.any():
        nobody = np.full(len(instance.units), NOWHERE)
        return Outcome(nobody, bound) if instance.admits(nobody) else Outcome(None, -np.inf)
    if watch.over() or (best is not None and goal.of(best) >= bound - 1e-9):
        return Outcome(best, bound)

    outcome = engine(instance, goal, floors, hint)
    found = outcome.choice
    if found is not None and not meets(instance, floors, found):
        raise SolverError("The solver's answer breaks a rule, so it was thrown away.")
    if found is not None and (best is None or goal.of(found) > goal.of(best) + 1e-9):
        best = found
    if best is not None:
        require_bound(outcome.bound, goal.of(best))
    return Outcome(best, min(bound, outcome.bound), outcome.draft)


def require_bound(bound: float, value: float) -> None:
    """Refuse a bound that a known answer beats by more than rounding error."""
    if bound < value - 1e-5 * max(1, abs(value)):
        raise SolverError("The solver's bound is below a known answer, so it proves nothing.")
