"""Finds the reason for a placement by checking the board. Nothing is solved, or assumed optimal."""

from collections.abc import Iterable
from dataclasses import replace

from matching.options import ObstacleKind
from matching.problem import Placements, Problem
from matching.reasons.full import FullAffiliates
from matching.reasons.kinds import Reason, ReasonKind, WhyNot
from matching.reasons.moves import ROUNDING, Families, Family, group_score
from matching.reasons.sentences import sentences_for

SMALL_DIFFERENCE = 0.01


def explain_placed(
    problem: Problem,
    placements: Placements,
    case_ids: Iterable[str] | None = None,
    *,
    chance_of: str = "work",
) -> dict[str, Reason]:
    """Say why placed cases are where they are, and why not at their best alternative.

    Every reason is checked against the placements as they are, so it is true of any board. A place
    that nothing speaks for is reported as such.

    Parameters
    ----------
    problem
        The problem whose rules apply, with its plan applied if it has one.
    placements
        An affiliate id or None, by case id. A case that is left out is unplaced.
    case_ids
        The cases to explain. The default is all of them.
    chance_of
        What the scores predict, in words that complete "the chance of".

    Returns
    -------
    dict[str, Reason]
        The reasons, by case id. Unplaced cases are left out: `explain_unplaced` has theirs.

    Raises
    ------
    ProblemError
        If an unknown case or affiliate is named.
    """
    board = Families(problem, placements)
    full, reasons = FullAffiliates(board), {}
    for case in problem.cases if case_ids is None else map(problem.case, case_ids):
        if family := board.by_case.get(case.id):
            reason = _reason(board, full, family, case.id)
            reasons[case.id] = replace(reason, sentences=sentences_for(reason, family, chance_of))
    return reasons


def _reason(board: Families, full: FullAffiliates, family: Family, case_id: str) -> Reason:
    here = family.here
    if kind := _without_choice(family, case_id):
        return Reason(case_id, here, kind)

    rivals = family.rivals
    # Of rivals with equal appeal, the one that comes nearest in the objective is compared.
    rival = max(rivals, key=lambda place: (family.appeal(place), family.value(place)), default=None)
    if rival and family.appeal(rival) > family.appeal(here):
        return Reason(case_id, here, _outweighs(board, family, rival), rival, WhyNot.OUTWEIGHED)

    scored = (each.id for each in family.problem.affiliates if each.id != here)
    scored = (place for place in scored if all(place in case.scores for case in family.cases))
    best = max(scored, key=family.appeal, default=None)
    passed_over = best is not None and family.appeal(best) > family.appeal(here)
    if family.wish_points(here):
        kind = ReasonKind.WISH
    elif not family.suitable:
        kind = ReasonKind.ONLY_PLACE
    elif not rival:
        lower = all(family.score(p) < family.score(here) - ROUNDING for p in family.suitable)
        kind = ReasonKind.BEST_SCORE if lower else ReasonKind.ONLY_ROOM
    elif any(family.appeal(place) != family.appeal(here) for place in rivals):
        kind = ReasonKind.BEST_SCORE
    elif kind := _by_price(family, rival):
        return Reason(case_id, here, kind, rival, WhyNot.OUTWEIGHED)
    else:
        kind = ReasonKind.EQUAL_SCORES

    if best and passed_over:
        return Reason(case_id, here, kind, best, _obstacle(full, family, best))
    if rival and kind is not ReasonKind.EQUAL_SCORES:
        return Reason(case_id, here, kind, rival, WhyNot.NO_BETTER)
    return Reason(case_id, here, kind)


def _without_choice(family: Family, case_id: str) -> ReasonKind | None:
    problem, here = family.problem, family.here
    if problem.case(case_id).tied_to == here:
        return ReasonKind.TIE
    if problem.locks.get(case_id) == here:
        return ReasonKind.LOCK
    if family.fixed:
        return ReasonKind.CROSS_REFERENCE
    moved = any(case.id in problem.locks for case in family.cases)
    if moved or family.obstacles(here) or len(family.cases) < len(family.group):
        return ReasonKind.AGAINST_RULES
    return None


def _outweighs(board: Families, family: Family, rival: str) -> ReasonKind:
    """What keeps a family from a better affiliate that could take it."""
    here = family.here
    if family.needed_for_least_fill:
        return ReasonKind.LEAST_FILL
    if family.lowers_average(here):
        return ReasonKind.AVERAGE_SIZE
    for ids, spare in board.floors:
        if group_score(ids, family, here) - group_score(ids, family, rival) > spare + ROUNDING:
            return ReasonKind.GROUP_FLOOR
    gain = family.score(rival) - family.score(here)
    if gain < -ROUNDING and family.value(rival) < family.value(here):
        return ReasonKind.SCORE_OVER_WISH
    if gain > ROUNDING and family.counted_score(rival) <= family.counted_score(here):
        return ReasonKind.CASE_SCORE
    if kind := _by_price(family, rival):
        return kind
    small = family.wish_points(rival) == family.wish_points(here) and gain < SMALL_DIFFERENCE
    return ReasonKind.SMALL_DIFFERENCE if small else ReasonKind.UNEXPLAINED


def _by_price(family: Family, rival: str) -> ReasonKind | None:
    """The larger of the two prices, if the rival would do as well without them and worse with."""
    here = family.here
    if family.weighted_score(rival) < family.weighted_score(here) - ROUNDING:
        return None
    if family.value(rival) >= family.value(here) - ROUNDING:
        return None
    scarce = family.cost(rival) > -family.cost(here)
    return ReasonKind.SAVES_PLACES if scarce else ReasonKind.NEEDS_ARRIVALS


def _obstacle(full: FullAffiliates, family: Family, place: str) -> WhyNot:
    obstacles = family.obstacles(place)
    if ObstacleKind.EXCLUDED in obstacles:
        return WhyNot.EXCLUDED
    if ObstacleKind.UNSUPPORTED in obstacles:
        return WhyNot.UNSUPPORTED
    return full.why_no_room(family, place) if family.short_by(place) else WhyNot.AVERAGE_SIZE
