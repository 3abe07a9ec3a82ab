"""A first placement for cases with no scores, where every affiliate ties for the solver."""

from collections import Counter
from math import inf

import matching
from annie.affiliates.models import PEOPLE
from annie.placements.board.board import Board
from annie.placements.board.wishes import suits


def spread_unscored(board: Board, placements: matching.Placements) -> dict[str, str | None]:
    """Send each unscored, unplaced case where the greatest share of the year's places is left.

    A case with wishes takes the best of them that fits. The solver keeps such a start unless it
    can place more people or meet more wishes.
    """
    problem, result = board.problem, dict(placements)
    use = {place: Counter(used) for place, used in matching.check(problem, result).use.items()}

    def share_left(affiliate: matching.Affiliate, needs: Counter[str]) -> float:
        year = board.facts.balances[int(affiliate.id)][PEOPLE].ceiling or 1
        return (affiliate.upper[PEOPLE] - use[affiliate.id][PEOPLE] - needs[PEOPLE]) / year

    waiting = [case for case in problem.cases if int(case.id) not in board.facts.scores]
    waiting.sort(key=lambda c: (c.tied_to is None, int(c.id) not in board.wishes, -c.size))
    for case in waiting:
        group = problem.group(case.id)
        if any(result.get(each.id) or each.id in problem.locks for each in group):
            continue
        needs = sum((Counter(each.needs) for each in group), Counter())
        fitting = [
            affiliate
            for affiliate in problem.affiliates
            if suits(group, affiliate.id)
            and all(use[affiliate.id][s] + needs[s] <= most for s, most in affiliate.upper.items())
        ]
        if fitting:
            ranks = board.wishes.get(int(case.id), {})
            best = max(fitting, key=lambda a: (-ranks.get(int(a.id), inf), share_left(a, needs)))
            use[best.id].update(needs)
            result.update({each.id: best.id for each in group})
    return result
