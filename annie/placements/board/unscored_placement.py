"""A first placement for cases with no scores, where every affiliate ties for the solver."""

from collections import Counter

import matching
from annie.affiliates.models import PEOPLE
from annie.placements.board.board import Board
from matching.options import case_obstacles


def spread_unscored(board: Board, placements: matching.Placements) -> dict[str, str | None]:
    """Send each unscored, unplaced case where the greatest share of the year's places is left.

    The solver keeps such a start unless it can place more people.
    """
    problem, result = board.problem, dict(placements)
    use = {place: Counter(used) for place, used in matching.check(problem, result).use.items()}

    def share_left(affiliate: matching.Affiliate, needs: Counter[str]) -> float:
        year = board.facts.balances[int(affiliate.id)][PEOPLE].ceiling or 1
        return (affiliate.upper[PEOPLE] - use[affiliate.id][PEOPLE] - needs[PEOPLE]) / year

    waiting = [case for case in problem.cases if int(case.id) not in board.facts.scores]
    for case in sorted(waiting, key=lambda each: (each.tied_to is None, -each.size)):
        group = problem.group(case.id)
        if any(result.get(each.id) or each.id in problem.locks for each in group):
            continue
        needs = sum((Counter(each.needs) for each in group), Counter())
        fitting = [
            affiliate
            for affiliate in problem.affiliates
            if all(_suits(each, affiliate.id) for each in group)
            and all(use[affiliate.id][s] + needs[s] <= most for s, most in affiliate.upper.items())
        ]
        if fitting:
            best = max(fitting, key=lambda affiliate: share_left(affiliate, needs))
            use[best.id].update(needs)
            result.update({each.id: best.id for each in group})
    return result


def _suits(case: matching.Case, place: str) -> bool:
    return not case_obstacles(case, place, waive_supports=bool(case.tied_to))
