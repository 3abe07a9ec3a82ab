"""The one path by which a board changes: store the patch, track overrides, write the entry."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from annie.audit.services import Trail, change
from annie.cases.outcome_kinds import outcome_for_trail
from annie.common.errors import Refused, Stale
from annie.placements.board.board import Board, load_board
from annie.placements.board.state import Patch, case_ids_in, effective, positions_in, write_patch
from annie.placements.board.violations import blocking_reason
from annie.placements.models import Act, Round
from annie.placements.services.overrides import track_overrides
from annie.tenancy.actor import Actor
from annie.tenancy.models import AgencyOwned
from annie.tenancy.roles import Permission


@dataclass(frozen=True)
class BoardChange:
    before: Board
    after: Board


class BoardEditor:
    """Applies patches to a round's board, which was read under the agency's lock."""

    def __init__(self, trail: Trail, board: Board, key: str = "") -> None:
        self.trail = trail
        self.board = board
        self._key = key

    @property
    def already_done(self) -> bool:
        """Whether this very request has been here before, as after a dropped connection."""
        acts = Act.objects.filter(round=self.board.round, key=self._key)
        return bool(self._key) and acts.exists()

    def unchanged(self) -> BoardChange:
        self.trail.nothing_changed()
        return BoardChange(self.board, self.board)

    def commit(
        self, action: str, patch: Patch, *, undoable: bool = True, note: str = "", **details: Any
    ) -> BoardChange:
        before, round_ = self.board, self.board.round
        patch = effective(before.state, patch)
        if not patch:
            return self.unchanged()
        for case_id, position in positions_in(patch).items():
            origin, to = before.positions.get(case_id, position).affiliate, position.affiliate
            if to and to != origin and (reason := blocking_reason(before, case_id, to)):
                raise Refused(reason)

        write_patch(round_, before.state, patch)
        joined = any(case_id not in before.facts.cases for case_id in case_ids_in(patch))
        reload = joined or "scoring" in patch
        after = load_board(self.trail.actor, round_) if reload else before.after(patch)
        undo = {key: before.state.get(key) for key in patch}
        self._store_act(action, undo, patch, undoable)
        track_overrides(self.trail.actor, after, patch, undoing=action == "round.undone")
        self.trail.record(
            action,
            round_,
            before={"board": undo},
            after={"board": patch, **details, **_effect(before, after)},
            note=note,
            cases=case_ids_in(patch),
        )
        self.board = after
        return BoardChange(before, after)

    def _store_act(self, action: str, undo: Patch, patch: Patch, undoable: bool) -> None:
        mine = {"round": self.board.round, "user": self.trail.actor.user}
        if undoable:
            Act.objects.filter(**mine, standing=Act.Standing.UNDONE).update(
                standing=Act.Standing.FINAL
            )
        Act.objects.create(
            **mine,
            action=action,
            key=self._key,
            before=undo if undoable else {},
            after=patch if undoable else {},
            standing=Act.Standing.DONE if undoable else Act.Standing.FINAL,
        )


@contextmanager
def edit_board(
    actor: Actor, round_: Round, *rows: AgencyOwned | None, key: str = ""
) -> Iterator[BoardEditor]:
    with change(actor, Permission.WORK_BOARD, round_, *rows) as trail:
        yield BoardEditor(trail, load_board(actor, still_open(round_)), key)


def still_open(round_: Round) -> Round:
    """The round read afresh, for use under the lock."""
    current = Round.objects.get(pk=round_.pk)
    if not current.is_open:
        raise Stale(f"This round has been {current.state}, so it cannot be changed.")
    return current


def _effect(before: Board, after: Board) -> dict[str, Any]:
    """What an act did, for the trail. Breach messages are left out, as they may name a need."""

    def broken(board: Board) -> dict[tuple[Any, ...], float]:
        sizes = {}
        for b in board.report.breaches:
            what = b.case_ids if b.amount is None else b.service
            sizes[b.kind.value, b.affiliate_id, what] = abs((b.amount or 1) - (b.limit or 0))
        return sizes

    earlier = broken(before)
    worse = {key[:2] for key, by in broken(after).items() if by > earlier.get(key, 0)}
    employed = after.report.expected_employed
    gain = employed - before.report.expected_employed
    return {
        "expected_employed": round(employed, 6) if after.scored else None,
        **outcome_for_trail(after.round.outcome),
        "score_change": round(gain, 6) if after.scored else None,
        "broken": sorted(([kind, int(place or 0) or None] for kind, place in worse), key=str),
    }
