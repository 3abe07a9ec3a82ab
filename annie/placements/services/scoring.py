"""A round's scores. It keeps the scorer that it was opened with until someone rescores it."""

from annie.affiliates.models import Affiliate
from annie.audit.services import Trail
from annie.cases.models import Case
from annie.common.errors import Refused
from annie.placements.board.board import Board, load_board
from annie.placements.models import Round, Seat
from annie.placements.services.board_editor import BoardChange, BoardEditor, edit_board
from annie.scoring.models import ScorerVersion
from annie.scoring.scores import member_scores
from annie.scoring.selectors import active_scorer
from annie.tenancy.actor import Actor


def newer_scorer(board: Board) -> ScorerVersion | None:
    """The active scorer, where rescoring with it would change anything."""
    if all(case.supplied_scores is not None for case in board.facts.cases.values()):
        return None
    active = active_scorer()
    return active if active and active.pk != board.round.scorer_id else None


def rescore(*, actor: Actor, round_: Round, key: str = "") -> BoardChange:
    with edit_board(actor, round_, key=key) as editor:
        if editor.already_done:
            return editor.unchanged()
        scorer = active_scorer()
        if scorer is None:
            raise Refused("Your agency has no active scorer.")
        return _commit(editor, scorer, score_seats(editor.board.round, scorer))


def refresh_scores(trail: Trail, round_: Round) -> None:
    """Score again, with the round's own scorer, where a case has changed or an affiliate is new."""
    if (scorer := round_.scorer) is None:
        return
    places = {str(pk) for pk in Affiliate.objects.values_list("pk", flat=True)}
    seats = Seat.objects.filter(round=round_)
    stale = [
        case_id
        for case_id, scored, revision, scores in seats.values_list(
            "case", "scored_revision", "case__revision", "member_scores"
        )
        if scored != revision or (scores is not None and scores.keys() != places)
    ]
    if stale:
        editor = BoardEditor(trail, load_board(trail.actor, round_))
        _commit(editor, scorer, score_seats(round_, scorer, only=stale))


def score_seats(round_: Round, scorer: ScorerVersion | None, only: list[int] | None = None) -> int:
    if scorer is None:
        return 0
    rows = Seat.objects.filter(round=round_)
    if only is not None:
        rows = rows.filter(case__in=only)
    cases = Case.objects.filter(pk__in=rows.values("case"))
    revisions = dict(cases.values_list("pk", "revision"))
    scores = member_scores(scorer, cases, list(Affiliate.objects.all()))
    seats = list(rows.only("case"))
    for seat in seats:
        seat.member_scores, seat.scored_revision = scores.get(seat.case_id), revisions[seat.case_id]
    Seat.objects.bulk_update(seats, ["member_scores", "scored_revision"], batch_size=200)
    return len(seats)


def _commit(editor: BoardEditor, scorer: ScorerVersion, count: int) -> BoardChange:
    patch = {"scoring": [scorer.pk, editor.board.round.scorings + 1]}
    return editor.commit("round.rescored", patch, undoable=False, count=count)
