"""The spreadsheet of a round's placements."""

from collections import defaultdict

from django.http import HttpResponse
from django.utils import timezone
from django.utils.text import capfirst

from annie.imports.downloads import export_table
from annie.placements.board.board import load_board
from annie.placements.display.tiles import tiles_of
from annie.placements.models import Override, Round
from annie.placements.selectors import standing_overrides
from annie.placements.transfers import Transfer, places_now, transfers_in
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

_AFTER_THE_SCORE = (
    "Recommended",
    "Override Reason",
    "Locked",
    "Notes",
    "Round",
    "Round State",
    "Self-approved",
    "Now At",
    "Transferred To",
    "Transfer Reason",
    "Transferred On",
)


def export_placements(*, actor: Actor, round_: Round, format: str) -> HttpResponse:
    """This file is sent on to affiliates, so it names no need and no member of staff."""
    board = load_board(actor, round_, personal=False)
    overrides = {row.case_id: row for row in standing_overrides(round_)}
    reasons = {case_id: row.reason or "None yet" for case_id, row in overrides.items()}
    now_at, transfers = places_now(round_), defaultdict(list)
    for each in transfers_in(round_):
        transfers[each.case.pk].append(each)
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
            _self_approved(overrides.get(tile.id)),
            now_at.get(tile.id, ""),
            *_transfer_cells(transfers[tile.id]),
        )
        for tile in tiles_of(board).values()
    ]
    predicted = f"Predicted {capfirst(round_.outcome.counted)}"
    return export_table(
        actor=actor,
        permission=Permission.VIEW_ROUNDS,
        subject=round_,
        name="the placements",
        format=format,
        header=("Case Number", "People", "Affiliate", predicted, *_AFTER_THE_SCORE),
        rows=rows,
    )


def _self_approved(row: Override | None) -> str:
    if row is None:
        return ""
    return "Yes" if row.self_approved else "No"


def _transfer_cells(transfers: list[Transfer]) -> tuple[str, ...]:
    """A case has one row, so each cell lists its transfers in order."""
    columns = (
        [each.to.name for each in transfers],
        [each.shown_reason for each in transfers],
        [timezone.localdate(each.at).isoformat() for each in transfers],
    )
    return tuple("; ".join(values) for values in columns)
