"""Every affiliate as one case sees it: for "Why here?", "Move to" and the drag preview."""

from dataclasses import dataclass
from math import inf

import matching
from annie.affiliates.models import PEOPLE
from annie.placements.board.board import Board
from annie.placements.board.violations import blocking_reason
from annie.placements.display.lanes import outlook_at, scarce_at, standing_at
from annie.placements.projection import YearStatus
from matching import ObstacleKind

# Where there are several obstacles, the first one listed here gives the verdict.
_VERDICTS = {
    ObstacleKind.EXCLUDED: "Excluded",
    ObstacleKind.TIED_ELSEWHERE: "Tied",
    ObstacleKind.CROSS_REFERENCE: "Tied",
    ObstacleKind.UNSCORED: "No score",
    ObstacleKind.UNSUPPORTED: "Unsupported",
    ObstacleKind.FULL: "Full",
    ObstacleKind.AVERAGE_SIZE: "Too small",
}
_NOTICEABLE = 0.005


@dataclass(frozen=True)
class Choice:
    """One affiliate for one case. Its scores are those of all the cases that would move."""

    id: int
    name: str
    score: float | None
    change: float | None
    rank: int | None  # among the family's wishes
    current: bool
    recommended: bool
    fits: bool
    allowed: bool  # an officer may still choose one that does not fit
    verdict: str
    detail: str
    price: str


def choices_for(board: Board, case_id: int) -> list[Choice]:
    """One choice for each affiliate, with the best score first, and then the best wish."""
    position, group = board.position(case_id), board.group(case_id)
    scored = any(pk in board.facts.scores for pk in group)
    now = sum(board.score(pk, board.positions[pk].affiliate) for pk in group)
    choices = []
    for option in matching.options_for(board.problem, board.placements, str(case_id)):
        affiliate = board.facts.affiliates[int(option.affiliate_id)]
        kinds = {obstacle.kind for obstacle in option.obstacles}
        verdict = next((label for kind, label in _VERDICTS.items() if kind in kinds), "Fits")
        detail = " ".join(dict.fromkeys(_briefly(board, each) for each in option.obstacles))
        if board.round.is_open and not affiliate.takes_cases:
            verdict, detail = affiliate.get_status_display(), "It takes no cases at present."
        cost = _price(board, option)
        if verdict == "Fits" and _over_pacing_limit(board, option):
            verdict, detail = "Paced", "It has room, but is ahead of an even pace for the year."
        elif verdict == "Fits" and cost >= _NOTICEABLE:
            verdict = "Fits, scarce" if scarce_at(board, option.affiliate_id) else verdict
        score = None
        if scored and option.group_score is not None:
            score = sum(board.score(pk, affiliate.pk) for pk in group)
        allowed = not any(blocking_reason(board, pk, affiliate.pk) for pk in group)
        choices.append(
            Choice(
                id=affiliate.pk,
                name=affiliate.name,
                score=score,
                change=None if score is None else score - now,
                rank=board.rank(case_id, affiliate.pk),
                current=option.current,
                recommended=position.advised and position.recommended == affiliate.pk,
                fits=option.fits and allowed,
                allowed=allowed,
                verdict=verdict,
                detail=detail,
                price=_price_in_words(board, option, cost) if option.fits or option.current else "",
            )
        )
    return sorted(
        choices,
        key=lambda c: (c.score is None, -(c.score or 0), c.rank or inf, not c.current, not c.fits),
    )


def _briefly(board: Board, obstacle: matching.Obstacle) -> str:
    """A shorter message, since the page already names the affiliate and the case."""
    if obstacle.kind == ObstacleKind.UNSUPPORTED:
        return f"No support for {', '.join(obstacle.unmet)}."
    if obstacle.kind == ObstacleKind.FULL and board.hides_services:
        return "It has too little room."
    if obstacle.kind == ObstacleKind.FULL:
        service = "" if obstacle.service == PEOPLE else f" ({obstacle.service})"
        return f"It needs {obstacle.short_by} more place{'s' * (obstacle.short_by > 1)}{service}."
    return obstacle.message


def _price(board: Board, option: matching.Option) -> float:
    prices = board.plan.prices.get(option.affiliate_id, {}) if board.plan else {}
    needs = [board.problem.case(case_id).needs for case_id in option.case_ids]
    return sum(price * need.get(service, 0) for service, price in prices.items() for need in needs)


def _price_in_words(board: Board, option: matching.Option, cost: float) -> str:
    """The year's outlook comes before the price only where it explains that price."""
    outlook = outlook_at(board, option.affiliate_id)
    lead = f"{outlook}. " if outlook else ""
    short = standing_at(board, option.affiliate_id) is YearStatus.SHORT
    if cost >= _NOTICEABLE:
        return f"{'' if short else lead}Cost to later families: {cost:.2f}."
    if cost <= -_NOTICEABLE:
        favour = f"To help it fill its places, Annie accepts a score up to {-cost:.2f} lower here."
        return f"{lead if short else ''}{favour}"
    return lead


def _over_pacing_limit(board: Board, option: matching.Option) -> bool:
    limit = board.plan.limits.get(option.affiliate_id) if board.plan else None
    if limit is None or option.current:
        return False
    people = sum(board.problem.case(case_id).size for case_id in option.case_ids)
    return bool(board.report.use[option.affiliate_id][PEOPLE] + people > limit)
