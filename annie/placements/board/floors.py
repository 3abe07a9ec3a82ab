"""What a run works out about group floors: how the year stands, and what the floors cost."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import Any

import matching
from annie.placements.board.board import Board
from annie.placements.board.year_groups import groups_in_year
from matching.groups import LARGEST_FLOOR

SoFar = Sequence[matching.GroupResult]


def groups_so_far(board: Board) -> SoFar | None:
    """How the groups have fared in the year's other rounds, if the floors hold for the year."""
    if not board.rules.plan_ahead or not board.problem.groups:
        return None
    if board.run and board.run.basis == board.basis:
        return stored_so_far(board)
    known, key = board.facts.groups_so_far, (repr(board.rules), frozenset(board.positions))
    if key not in known:
        known[key] = groups_in_year(board.facts, board.rules, apart_from=board.positions)
    return known[key]


def floor_summary(board: Board, cost: float | None) -> dict[str, Any]:
    """The part of a run's summary from which pages show the floors, without reading the year."""
    if not board.problem.groups:
        return {}
    so_far = groups_so_far(board)
    earlier = None if so_far is None else [asdict(group) for group in so_far]
    groupings = sorted(board.rules.floor_groupings)
    return {"floors": {"groupings": groupings, "so_far": earlier, "cost": cost}}


def stored_so_far(board: Board) -> SoFar | None:
    """What the last run read of the year, unless the rules have since changed what to read."""
    stored = board.run.summary.get("floors") if board.run and board.rules.plan_ahead else None
    if not stored or stored["so_far"] is None:
        return None
    if stored["groupings"] != sorted(board.rules.floor_groupings):
        return None
    return [matching.GroupResult(**group) for group in stored["so_far"]]


def with_what_is_owed(problem: matching.Problem, floor: float, so_far: SoFar) -> matching.Problem:
    """Set the floors at which the groups would end the year on `floor`, for its last round."""
    owed = {(g.column, g.group): floor * g.lottery - g.expected_employed for g in so_far}
    groups = []
    for group in problem.groups:
        lottery = sum(map(problem.lottery, group.case_ids))
        needed = floor + owed.get((group.column, group.name), 0) / (lottery or 1)
        groups.append(group.replace(floor=min(max(needed, 0), LARGEST_FLOOR), price=0))
    return problem.replace(groups=groups)


def floors_cost(
    problem: matching.Problem,
    solution: matching.Solution,
    solve: Callable[[matching.Problem, matching.Placements], matching.Solution],
) -> float | None:
    """Solve again without floors, and return the expected outcomes that they gave up.

    Places count at their prices, so it includes later families. None means that it is not known.
    """
    if not solution.found:
        return None
    if not any(group.floor or group.price for group in problem.groups):
        return 0.0
    free = solve(problem.replace(groups=()), solution.placements)
    if free.status != matching.Status.OPTIMAL:
        return None
    return max(0.0, _net_score(problem, free) - _net_score(problem, solution))


def _net_score(problem: matching.Problem, solution: matching.Solution) -> float:
    return sum(
        case.score(place) - problem.affiliate(place).cost(case.needs)
        for case in problem.cases
        if (place := solution.placements[case.id])
    )
