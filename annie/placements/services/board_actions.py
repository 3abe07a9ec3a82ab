"""What an officer does on a board. `key` names a request, so that repeating it does nothing."""

from collections.abc import Iterable, Mapping
from enum import Enum

from annie.affiliates.models import Affiliate
from annie.common.errors import NotFound, Refused, Stale
from annie.placements.board.board import Board
from annie.placements.board.problem import as_pk, usual_limit
from annie.placements.board.state import Patch, Position, limit_key, seat_patch
from annie.placements.models import Act, Round
from annie.placements.rules import RoundRules
from annie.placements.services.board_editor import BoardChange, edit_board
from annie.tenancy.actor import Actor

MOST_PLACES = 1_000_000


class Seen(Enum):
    ANYWHERE = "anywhere"


def move_case(
    *,
    actor: Actor,
    round_: Round,
    case_id: int,
    to: int | None,
    seen_at: int | Seen | None = Seen.ANYWHERE,
    key: str = "",
) -> BoardChange:
    """Move a case and those cross-referenced with it. `seen_at` is where the user saw it."""
    with edit_board(actor, round_, key=key) as editor:
        if editor.already_done:
            return editor.unchanged()
        board = editor.board
        position = _require_position(board, case_id, seen_at)
        if to is not None and to not in board.facts.affiliates:
            raise NotFound
        group = board.group(case_id)
        for member in group:
            if board.positions[member].locked:
                raise Refused(f"Case {board.facts.cases[member]} is locked. Unlock it to move it.")
        return editor.commit(
            "round.moved" if to else "round.unplaced",
            seat_patch({pk: board.positions[pk]._replace(affiliate=to) for pk in group}),
            case=case_id,
            origin=position.affiliate,
            to=to,
            advised=position.advised,
            recommended=position.recommended,
        )


def set_lock(
    *,
    actor: Actor,
    round_: Round,
    case_id: int,
    locked: bool,
    seen_at: int | Seen | None = Seen.ANYWHERE,
    key: str = "",
) -> BoardChange:
    with edit_board(actor, round_, key=key) as editor:
        if editor.already_done:
            return editor.unchanged()
        position = _require_position(editor.board, case_id, seen_at)
        return editor.commit(
            "round.locked" if locked else "round.unlocked",
            _locks(editor.board, editor.board.group(case_id), locked),
            case=case_id,
            to=position.affiliate,
            advised=position.advised,
            recommended=position.recommended,
        )


def set_locks_at(
    *, actor: Actor, round_: Round, affiliate: Affiliate, locked: bool, key: str = ""
) -> BoardChange:
    with edit_board(actor, round_, affiliate, key=key) as editor:
        if editor.already_done:
            return editor.unchanged()
        here = [pk for pk, each in editor.board.positions.items() if each.affiliate == affiliate.pk]
        action = "round.locked_all" if locked else "round.unlocked_all"
        return editor.commit(action, _locks(editor.board, here, locked), to=affiliate.pk)


def set_limits(
    *,
    actor: Actor,
    round_: Round,
    affiliate: Affiliate,
    limits: Mapping[str, int | None],
    seen: Mapping[str, int | None] | None = None,
    key: str = "",
) -> BoardChange:
    """The most that this round may place there, by service key. None restores the usual.

    `seen` holds the limits that were in force when the user looked.
    """
    with edit_board(actor, round_, affiliate, key=key) as editor:
        if editor.already_done:
            return editor.unchanged()
        board = editor.board
        if not board.facts.affiliates[affiliate.pk].takes_cases:
            raise Refused(f"{affiliate} takes no cases at present.")
        patch: Patch = {}
        usual = {}
        for service_key, limit in limits.items():
            if service_key not in board.facts.balances[affiliate.pk]:
                raise Refused("Your agency does not count that service.")
            if limit is not None and not 0 <= limit <= MOST_PLACES:
                raise Refused(f"A capacity must be from 0 to {MOST_PLACES:,}.")
            usual[service_key] = usual_limit(board.facts, affiliate, service_key, board.rules)
            in_force = board.limits.get((affiliate.pk, service_key), usual[service_key])
            if seen is not None and seen[service_key] != in_force:
                raise Stale(f"The limit at {affiliate} has changed since you read it.")
            patch[limit_key(affiliate.pk, service_key)] = (
                None if limit == usual[service_key] else limit
            )
        return editor.commit("round.capacity_changed", patch, to=affiliate.pk, usual=usual)


def change_rules(*, actor: Actor, round_: Round, rules: RoundRules) -> BoardChange:
    with edit_board(actor, round_) as editor:
        rules.validate(actor.agency)
        return editor.commit("round.rules_changed", {"rules": rules.to_json()})


def restore_recommendation(*, actor: Actor, round_: Round, key: str = "") -> BoardChange:
    """Put every case where Annie put it with no human choice in play, and lift all locks."""
    with edit_board(actor, round_, key=key) as editor:
        if editor.already_done:
            return editor.unchanged()
        baseline = editor.board.baseline
        if baseline is None:
            raise Refused("There is no recommendation yet. Optimise first.")
        advice = {int(pk): as_pk(place) for pk, place in baseline.summary["placements"].items()}
        positions = {
            pk: Position(advice[pk], False, True, advice[pk]) if pk in advice else Position()
            for pk in editor.board.positions
        }
        return editor.commit("round.restored", {**seat_patch(positions), "run": baseline.pk})


def undo(*, actor: Actor, round_: Round, key: str = "") -> BoardChange:
    """Each user undoes their own acts, and only where nobody has built on them."""
    return _undo_or_redo(actor, round_, key, back=True)


def redo(*, actor: Actor, round_: Round, key: str = "") -> BoardChange:
    return _undo_or_redo(actor, round_, key, back=False)


def _undo_or_redo(actor: Actor, round_: Round, key: str, *, back: bool) -> BoardChange:
    verb = "undo" if back else "redo"
    with edit_board(actor, round_, key=key) as editor:
        if editor.already_done:
            return editor.unchanged()
        mine = Act.objects.filter(round=round_, user=actor.user).order_by("pk")
        if back:
            act = mine.filter(standing=Act.Standing.DONE).last()
        else:
            act = mine.filter(standing=Act.Standing.UNDONE).first()
        if act is None:
            raise Refused(f"You have nothing to {verb}.")
        expected, patch = (act.after, act.before) if back else (act.before, act.after)
        if any(editor.board.state.get(name) != value for name, value in expected.items()):
            raise Stale(f"That part of the board has changed since, so you cannot {verb} it.")
        act.standing = Act.Standing.UNDONE if back else Act.Standing.DONE
        act.save(update_fields=["standing"])
        return editor.commit(f"round.{verb}ne", patch, undoable=False, of=act.action)


def _require_position(board: Board, case_id: int, seen_at: int | Seen | None) -> Position:
    position = board.position(case_id)
    if seen_at is not Seen.ANYWHERE and seen_at != position.affiliate:
        where = f"at {board.place_name(position.affiliate)}" if position.affiliate else "unplaced"
        raise Stale(f"Case {board.facts.cases[case_id]} has just been moved, and is now {where}.")
    return position


def _locks(board: Board, case_ids: Iterable[int], locked: bool) -> Patch:
    return seat_patch({pk: board.positions[pk]._replace(locked=locked) for pk in case_ids})
