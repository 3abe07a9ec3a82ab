"""After the load run: every job ended, nothing was lost or wrongly shown, and trails verify."""

import time
from collections import Counter, defaultdict
from collections.abc import Sequence

from annie.audit.models import Entry
from annie.audit.selectors import entries_about
from annie.audit.verification import Verdict, verify
from annie.cases.models import Case
from annie.jobs.models import Job
from annie.placements.board.board import load_board
from annie.placements.board.state import State, case_ids_in, patched, seat_key
from annie.placements.models import Act, Round
from annie.referrals.checklist_models import Task
from annie.referrals.models import Referral
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency
from annie.tenancy.scope import agency_scope
from benchmarks.load.tab import Measurements, Move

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


def lost_answers(answers: Sequence[tuple[int, str]]) -> int:
    """Referrals whose stored answer, or whose entries in the trail, differ from what was sent."""
    stored = []
    for each in Referral.unscoped.exclude(answered_at=None).select_related("case"):
        # A decline also takes back the relatives' cases, which may have been accepted.
        went_back = each.state == Referral.State.WITHDRAWN and _has_declined_relative(each.case)
        stored.append((each.pk, "accepted" if went_back else each.state))
    entries = Entry.unscoped.filter(action__in=["referral.accepted", "referral.declined"])
    logged = [(each.after["referral"], each.action.removeprefix("referral.")) for each in entries]
    return len(_differing(answers, stored) | _differing(answers, logged))


def _has_declined_relative(case: Case) -> bool:
    declined = Referral.unscoped.filter(agency=case.agency_id, state=Referral.State.DECLINED)
    return case.group is not None and declined.filter(case__group=case.group).exists()


def lost_ticks(ticks: Sequence[tuple[int, str]]) -> int:
    """Tasks that are not as they were ticked, and entries that the trail lacks or has too many."""
    stored = Task.unscoped.exclude(state=Task.State.OPEN).values_list("pk", "state")
    logged = Entry.unscoped.filter(action="task.marked").count()
    return max(len(_differing(ticks, list(stored))), abs(logged - len(ticks)))


def _differing(sent: Sequence[tuple[int, str]], found: Sequence[tuple[int, str]]) -> set[int]:
    ours, theirs = Counter(sent), Counter(found)
    return {pk for pk, _ in (ours - theirs) + (theirs - ours)}


def wrongly_shown(shown: Sequence[tuple[int, int]]) -> int:
    """Families that were shown to the staff of an affiliate to which they were never referred."""
    return len(set(shown) - set(Referral.unscoped.values_list("affiliate", "case")))


def verdict_on(agency_id: int) -> Verdict:
    return verify(Agency.objects.get(pk=agency_id))
