"""Checks after the load run: every job ended, no move was lost, and every trail verifies."""

import time
from collections import defaultdict
from collections.abc import Sequence

from annie.audit.selectors import entries_about
from annie.audit.verification import Verdict, verify
from annie.jobs.models import Job
from annie.placements.board.board import load_board
from annie.placements.board.state import State, case_ids_in, patched, seat_key
from annie.placements.models import Act, Round
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency
from annie.tenancy.scope import agency_scope
from benchmarks.load.officer import Measurements, Move

# A job that fails with one of these is no error: the officer is told, and the board is unchanged.
_SET_ASIDE = ("The board was changed", "Capacity kept changing")


def await_jobs(record: Measurements, seconds: int = 30) -> None:
    deadline = time.monotonic() + seconds
    while Job.unscoped.filter(state__in=Job.ACTIVE).exists() and time.monotonic() < deadline:
        time.sleep(0.2)
    for job in Job.unscoped.exclude(state=Job.State.DONE):
        if job.error.startswith(_SET_ASIDE):
            record.refusals.append("result set aside")
        else:
            record.errors.append(f"{job.kind}: {job.state} {job.error}")


def lost_moves(moves: Sequence[Move]) -> int:
    """Accepted moves that were not stored just once, and changes that overwrote one unseen."""
    stored = defaultdict(list)
    for key, patch in Act.unscoped.filter(action="round.moved").values_list("key", "after"):
        stored[key].append(patch)
    lost = sum(
        [patch.get(seat_key(move.case_id), [None])[0] for patch in stored[move.key]] != [move.to]
        for move in moves
    )
    for round_ in Round.unscoped.filter(state=Round.State.OPEN).select_related("agency"):
        with agency_scope(round_.agency):
            lost += _overwritten(round_)
    return lost


def _overwritten(round_: Round) -> int:
    """Each entry must begin from where the last ended, and the board must be where they all end."""
    state: State = {}
    count = 0
    for entry in entries_about(round_).reverse():
        count += sum(state.get(k) != was for k, was in entry.before.get("board", {}).items())
        state = patched(state, entry.after.get("board", {}))
    now = load_board(Actor.system(round_.agency), round_).state
    return count + sum(now.get(seat_key(pk)) != state[seat_key(pk)] for pk in case_ids_in(state))


def verdict_on(agency_id: int) -> Verdict:
    return verify(Agency.objects.get(pk=agency_id))
