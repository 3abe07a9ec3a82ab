"""Overrides follow from the board's state; people add only the reasons."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.utils import timezone

from annie.audit.digests import canonical
from annie.audit.services import change
from annie.placements.board.board import Board
from annie.placements.board.state import Patch, limit_key, seat_key
from annie.placements.models import Override, Round
from annie.tenancy.actor import Actor
from annie.tenancy.errors import Refused, Stale
from annie.tenancy.roles import Permission


def track_overrides(actor: Actor, board: Board, patch: Patch) -> None:
    """Bring the stored overrides into line with the board, inside the change that moved it."""
    # New scores change what every override costs; anything else touches only its own keys.
    every = "scoring" in patch or "run" in patch
    rows = Override.objects.filter(round=board.round)
    stored = {(row.key, row.choice): row for row in (rows if every else rows.filter(key__in=patch))}
    wanted = {
        (key, canonical(choice)): fields
        for key, choice, fields in _departures(board)
        if every or key in patch
    }
    if ended := [row.pk for key, row in stored.items() if row.standing and key not in wanted]:
        Override.objects.filter(pk__in=ended).update(standing=False)
    for (key, choice), fields in wanted.items():
        row = stored.get((key, choice)) or Override(round=board.round, key=key, choice=choice)
        if not (row.pk and row.standing):
            fields.update(standing=True, author_id=actor.user and actor.user.pk, at=timezone.now())
        if any(getattr(row, name) != value for name, value in fields.items()):
            for name, value in fields.items():
                setattr(row, name, value)
            row.save()


def explain_overrides(
    *, actor: Actor, round_: Round, reasons: Mapping[int, tuple[str, str]]
) -> None:
    """`reasons` gives a reason from the agency's list and free text, by override id."""
    with change(actor, Permission.WORK_BOARD, round_) as trail:
        if not Round.objects.get(pk=round_.pk).is_open:
            raise Stale("This round is no longer open, so its reasons cannot be changed.")
        standing = Override.objects.filter(round=round_, standing=True).in_bulk()
        changed = False
        for pk, (reason, note) in reasons.items():
            if pk not in standing:
                raise Stale("The board has changed. Check its overrides again.")
            row = standing[pk]
            if (row.reason, row.note) == (reason, note):
                continue
            if reason and reason not in actor.agency.override_reasons:
                raise Refused(f"“{reason}” is not one of your agency's reasons.")
            before, changed = {"reason": row.reason}, True
            row.reason, row.note = reason, note
            row.save(update_fields=["reason", "note"])
            trail.record(
                "round.override_explained",
                round_,
                before=before,
                after={
                    "kind": row.kind,
                    "case": row.case_id,
                    "affiliate": row.affiliate_id,
                    "reason": reason,
                },
                note=note,
                cases=[row.case_id] if row.case_id else [],
            )
        if not changed:
            trail.nothing_changed()


def _departures(board: Board) -> Iterator[tuple[str, Any, dict[str, Any]]]:
    for case_id, position in board.positions.items():
        if position.is_override:
            change_ = None
            if position.advised and case_id in board.facts.scores:
                change_ = board.score(case_id, position.affiliate) - board.score(
                    case_id, position.recommended
                )
            yield (
                seat_key(case_id),
                position.affiliate,
                {
                    "kind": Override.Kind.PLACEMENT,
                    "case_id": case_id,
                    "affiliate_id": position.affiliate,
                    "recommended_id": position.recommended,
                    "score_change": change_,
                },
            )
    for (affiliate_id, service_key), limit in board.limits.items():
        fields = {"kind": Override.Kind.CAPACITY, "affiliate_id": affiliate_id}
        yield limit_key(affiliate_id, service_key), limit, fields
    if board.state["rules"] != board.round.first_rules:
        yield "rules", board.rules.to_json(), {"kind": Override.Kind.RULES}
