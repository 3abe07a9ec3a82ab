"""Overrides follow from the board's state; people add only the reasons."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from datetime import datetime
from typing import Any

from django.utils import timezone

from annie.audit.digests import canonical
from annie.audit.services import change
from annie.cases.services.common import require_listed_reason
from annie.common.errors import Stale
from annie.placements.board.board import Board
from annie.placements.board.state import Patch, limit_key, seat_key
from annie.placements.models import Override, Round
from annie.placements.rules import RoundRules
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission


def track_overrides(actor: Actor, board: Board, patch: Patch, *, undoing: bool) -> None:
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
    ended = [row for key, row in stored.items() if row.standing and key not in wanted]
    former_rules = next((row for row in ended if row.kind == Override.Kind.RULES), None)
    if ended:
        Override.objects.filter(pk__in=[row.pk for row in ended]).update(standing=False)
    for row in ended:
        if undoing and row.earlier_authors:
            _restore_author(row)
    for (key, choice), fields in wanted.items():
        row = stored.get((key, choice)) or Override(round=board.round, key=key, choice=choice)
        if row.pk and (row.standing or undoing):
            # Undoing brings back someone's earlier choice, which is still theirs.
            fields.update(standing=True)
        else:
            fields.update(standing=True, **_new_author(actor, row))
            if key == "rules":
                fields.update(rule_authors=_rule_authors(actor, board, former_rules))
        if any(getattr(row, name) != value for name, value in fields.items()):
            for name, value in fields.items():
                setattr(row, name, value)
            row.save()


def _new_author(actor: Actor, row: Override) -> dict[str, Any]:
    former = [[row.author_id, row.at.isoformat(), row.rule_authors]] if row.pk else []
    return {
        "author_id": actor.user and actor.user.pk,
        "at": timezone.now(),
        "earlier_authors": row.earlier_authors + former,
    }


def _restore_author(row: Override) -> None:
    row.author_id, at, row.rule_authors = row.earlier_authors.pop()
    row.at = datetime.fromisoformat(at)
    row.save(update_fields=["author", "at", "rule_authors", "earlier_authors"])


def _rule_authors(actor: Actor, board: Board, former: Override | None) -> dict[str, int | None]:
    """Who last set each rule that differs from those with which the round began."""
    first = RoundRules.from_json(board.round.first_rules)
    earlier = RoundRules.from_json(json.loads(former.choice)) if former else first
    authors = {}
    for name, value in asdict(board.rules).items():
        if value == getattr(first, name):
            continue
        if former and value == getattr(earlier, name):
            authors[name] = former.rule_authors.get(name, former.author_id)
        else:
            authors[name] = actor.user.pk if actor.user else None
    return authors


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
            require_listed_reason(actor, reason)
            before, changed = {"reason": row.reason}, True
            if not reason:
                row.explained_by = row.explained_at = None
            # The page's one-line field drops a note's line breaks, which must not count as an edit.
            elif reason != row.reason or "".join(note.split()) not in "".join(row.note.split()):
                row.explained_by, row.explained_at = actor.user, timezone.now()
            row.reason, row.note = reason, note
            row.save(update_fields=["reason", "note", "explained_by", "explained_at"])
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
    """Each override on the board, as its key in the state, its choice and its model's fields."""
    for case_id, position in board.positions.items():
        if position.is_override:
            score = board.score(case_id, position.affiliate)
            advice = board.score(case_id, position.recommended)
            comparable = position.advised and case_id in board.facts.scores
            fields: dict[str, Any] = {
                "kind": Override.Kind.PLACEMENT,
                "case_id": case_id,
                "affiliate_id": position.affiliate,
                "recommended_id": position.recommended,
                "score_change": score - advice if comparable else None,
            }
            yield seat_key(case_id), position.affiliate, fields
    for (affiliate_id, service_key), limit in board.limits.items():
        fields = {"kind": Override.Kind.CAPACITY, "affiliate_id": affiliate_id}
        yield limit_key(affiliate_id, service_key), limit, fields
    if board.state["rules"] != board.round.first_rules:
        yield "rules", board.rules.to_json(), {"kind": Override.Kind.RULES}
