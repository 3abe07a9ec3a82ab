"""Takes an engine up through the goals, holding what each one reached."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from matching.solution import SolverError
from matching.solver.goals import Floor, Goal, Outcome, goals_of, idle_goal, meets
from matching.solver.instance import NOWHERE, Instance
from matching.solver.polish import polish, trim
from matching.solver.watch import Watch

Engine = Callable[[Instance, Goal, Sequence[Floor], np.ndarray | None], Outcome]


@dataclass(frozen=True)
class Ascent:
    """The last goal's outcome. It is `settled` if all that came before it was proven."""

    instance: Instance
    goals: list[Goal]
    floors: Sequence[Floor]
    outcome: Outcome
    settled: bool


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
            trial = pursue(instance.forgiving(fewer), engine, idle_goal(instance), (), None, watch)
        if trial.choice is not None:
            forgiven = fewer
        elif not trial.infeasible:
            settled = False
    draft = ascent.outcome.draft
    ascent = _climb(instance.forgiving(forgiven), engine, gap, board, watch)
    return replace(
        ascent, outcome=ascent.outcome.drafted(draft), settled=ascent.settled and settled
    )


def _climb(
    instance: Instance, engine: Engine, gap: float, board: np.ndarray | None, watch: Watch
) -> Ascent:
    goals = goals_of(instance, gap)
    *earlier, last = goals
    draft = None
    placeable = instance.allowed.any(axis=1)
    if earlier and (instance.need[placeable].sum(axis=0) <= instance.upper.sum(axis=0)).all():
        # Usually everyone fits, which meets all the earlier goals at one stroke.
        floors = [Floor("everyone", placeable.astype(float), float(placeable.sum()))]
        with watch.on_trial(0.75):
            outcome = pursue(instance, engine, last, floors, board, watch)
        if outcome.choice is not None:
            return Ascent(instance, goals, floors, outcome, settled=True)
        draft = outcome.draft

    floors, best, settled = [], board, True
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
            return Ascent(instance, goals, floors, unknown, settled)
        best = outcome.choice
        settled = settled and goal.proven(goal.of(best), outcome.bound)
        floors.append(Floor.reached_by(goal, best))
    if board is not None and meets(instance, floors, board):
        best = board
    with watch.on_trial(1.0):
        outcome = pursue(instance, engine, last, floors, best, watch)
    return Ascent(instance, goals, floors, outcome, settled)


def pursue(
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
    if watch.over() or (best is not None and goal.of(best) >= bound - 1e-9):
        return Outcome(best, bound)

    outcome = engine(instance, goal, floors, hint)
    found = outcome.choice
    if found is not None and not meets(instance, floors, found):
        raise SolverError("The solver's answer breaks a rule, so it was thrown away.")
    if found is not None and (best is None or goal.of(found) > goal.of(best) + 1e-9):
        best = found
    if best is not None and outcome.bound < goal.of(best) - 1e-5 * max(1, abs(goal.of(best))):
        raise SolverError("The solver's bound is below a known answer, so it proves nothing.")
    return Outcome(best, min(bound, outcome.bound), outcome.draft)
