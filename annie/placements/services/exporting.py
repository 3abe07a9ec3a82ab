from django.http import HttpResponse

from annie.placements.board.board import load_board
from annie.placements.display.tiles import tiles_of
from annie.placements.models import Round
from annie.placements.selectors import standing_overrides
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.transfers.downloads import export_table

_HEADER = (
    "Case Number",
    "People",
    "Affiliate",
    "Predicted Employed",
    "Recommended",
    "Override Reason",
    "Locked",
    "Notes",
    "Round",
    "Round State",
)


def export_placements(*, actor: Actor, round_: Round, format: str) -> HttpResponse:
    """This file is sent on to affiliates, so it names no need, whoever exports it."""
    board = load_board(actor, round_, personal=False)
    reasons = {row.case_id: row.reason or "None yet" for row in standing_overrides(round_)}
    rows = [
        (
            tile.number,
            tile.size,
            tile.place if tile.at else "",
            None if tile.score is None else round(tile.score, 4),
            tile.recommended,
            reasons.get(tile.id, ""),
            "Yes" if tile.locked else "No",
            tile.unplaced.message if tile.unplaced else tile.faults,
            round_.name,
            round_.get_state_display(),
        )
        for tile in tiles_of(board).values()
    ]
    return export_table(
        actor=actor,
        permission=Permission.VIEW_ROUNDS,
        subject=round_,
        name="the placements",
        format=format,
        header=_HEADER,
        rows=rows,
    )
