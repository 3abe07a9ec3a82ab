"""Every affiliate as one case sees it: for "Why here?", "Move to" and the drag preview."""

from dataclasses import dataclass

import matching
from annie.placements.board.board import Board
from annie.placements.board.faults import bar_to

_VERDICTS = {
    matching.ObstacleKind.EXCLUDED: "Excluded",
    matching.ObstacleKind.TIED_ELSEWHERE: "Tied elsewhere",
    matching.ObstacleKind.CROSS_REFERENCE: "Relatives elsewhere",
    matching.ObstacleKind.UNSCORED: "No score",
    matching.ObstacleKind.UNSUPPORTED: "Unsupported",
    matching.ObstacleKind.FULL: "Full",
    matching.ObstacleKind.AVERAGE_SIZE: "Too small",
}


@dataclass(frozen=True)
class Choice:
    """Scores are those of all the cases that would move together."""

    id: int
    name: str
    score: float | None
    change: float | None
    current: bool
    recommended: bool
    fits: bool
    allowed: bool  # an officer may still choose one that does not fit
    verdict: str
    detail: str


def choices_for(board: Board, case_id: int) -> list[Choice]:
    """Best first."""
    position, group = board.position(case_id), board.group(case_id)
    scored = any(pk in board.facts.scores for pk in group)
    now = sum(board.score(pk, board.positions[pk].affiliate) for pk in group)
    choices = []
    for option in matching.options_for(board.problem, board.placements, str(case_id)):
        affiliate = board.facts.affiliates[int(option.affiliate_id)]
        bar = next(filter(None, (bar_to(board, pk, affiliate.pk) for pk in group)), "")
        if not board.round.is_open and not any(o.kind == "excluded" for o in option.obstacles):
            bar = ""
        kinds = {obstacle.kind for obstacle in option.obstacles}
        verdict = next((label for kind, label in _VERDICTS.items() if kind in kinds), "Fits")
        score = None
        if scored and option.group_score is not None:
            score = sum(board.score(pk, affiliate.pk) for pk in group)
        choices.append(
            Choice(
                id=affiliate.pk,
                name=affiliate.name,
                score=score,
                change=None if score is None else score - now,
                current=option.current,
                recommended=position.advised and position.recommended == affiliate.pk,
                fits=option.fits and not bar,
                allowed=not bar,
                verdict=affiliate.get_status_display()
                if bar and not affiliate.takes_cases
                else verdict,
                detail=bar or " ".join(obstacle.message for obstacle in option.obstacles),
            )
        )
    return sorted(
        choices, key=lambda c: (c.score is None, -(c.score or 0), not c.current, not c.fits)
    )
