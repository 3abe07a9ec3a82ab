"""From submission to approval. `version` is that of the round as the user saw it."""

from django.utils import timezone

from annie.accounts.selectors import members_who_can
from annie.accounts.services.notifications import notify
from annie.audit.services import Trail, change
from annie.cases.services.placing import spend_capacity
from annie.common.errors import Refused, Stale
from annie.jobs.models import Job
from annie.placements.board.board import Board, load_board
from annie.placements.board.facts import balances_to_json
from annie.placements.board.violations import blocking_reasons, new_faults, overfills, violations
from annie.placements.display.floors import floors_of
from annie.placements.models import Override, Round, Seat
from annie.placements.selectors import own_overrides, works_alone
from annie.placements.services.board_editor import edit_board
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission


def submit_round(*, actor: Actor, round_: Round, version: int | None = None) -> None:
    with edit_board(actor, round_) as editor:
        board, round_ = editor.board, editor.board.round
        _require_version(round_, version)
        if Job.objects.filter(subject=round_.job_subject, state__in=Job.ACTIVE).exists():
            raise Refused("Annie is still optimising this round. Wait for it, or cancel it.")
        if not board.report.placed_people:
            raise Refused("No case in this round is placed, so there is nothing to approve.")
        if reasons := blocking_reasons(board):
            raise Refused(" ".join(reasons))
        standing = Override.objects.filter(round=round_, standing=True)
        if standing.filter(reason="").exists():
            raise Refused("Give a reason for each override before you submit.")
        round_.submitted_by, round_.submitted_at = actor.user, timezone.now()
        round_.known_faults = {
            key: violation.amount for key, violation in violations(board).items()
        }
        _save_state(round_, Round.State.SUBMITTED)
        after = {"overrides": standing.count(), **_totals(board)}
        editor.trail.record("round.submitted", round_, after=after, cases=board.positions)
        approvers = members_who_can(Permission.APPROVE_ROUNDS)
        text = f"{actor.user or 'Annie'} submitted “{round_}” for approval."
        notify(editor.trail, approvers, text, agency_url("placements:review", round_.pk))


def take_back_round(*, actor: Actor, round_: Round) -> None:
    with change(actor, Permission.WORK_BOARD, round_) as trail:
        round_ = _still_submitted(round_)
        if round_.submitted_by != actor.user:
            raise Refused("Only whoever submitted a round can take it back.")
        _save_state(round_, Round.State.OPEN)
        trail.record("round.taken_back", round_)


def return_round(*, actor: Actor, round_: Round, comment: str) -> None:
    with change(actor, Permission.APPROVE_ROUNDS, round_) as trail:
        round_ = _still_submitted(round_)
        if not comment.strip():
            raise Refused("Say what should change before you return the round.", field="comment")
        _decide(trail, round_, Round.State.OPEN, comment)
        cases = Seat.objects.filter(round=round_).values_list("case", flat=True)
        trail.record("round.returned", round_, note=comment, cases=cases)
        _tell_submitter(trail, round_, "returned", "placements:board")


def approve_round(
    *,
    actor: Actor,
    round_: Round,
    version: int | None = None,
    comment: str = "",
    accept_overfill: bool = False,
    acknowledge_own_overrides: bool | None = None,
) -> None:
    """Place every case and spend its capacity, or do nothing at all.

    `acknowledge_own_overrides` is None where the approver was not asked. Their own overrides are
    marked whatever it is.
    """
    with change(actor, Permission.APPROVE_ROUNDS, round_) as trail:
        round_ = _still_submitted(round_)
        _require_version(round_, version)
        actor.agency.refresh_from_db()
        own = actor.user is not None and round_.submitted_by == actor.user
        if own and not actor.agency.allow_self_approval:
            raise Refused("You submitted this round, so another supervisor must approve it.")
        board = load_board(actor, round_)
        if changed := new_faults(board):
            raise Stale("This round can no longer be approved as it is. " + " ".join(changed))
        over = overfills(board)
        if over and not accept_overfill:
            raise Refused("Confirm that you accept going over capacity.", field="accept_overfill")
        own_ids = [row.pk for row in own_overrides(actor, round_)]
        if own_ids and acknowledge_own_overrides is False and not works_alone(actor):
            raise Refused(
                "Confirm that you are approving overrides that you made yourself.",
                field="acknowledge_own_overrides",
            )
        Override.objects.filter(pk__in=own_ids).update(self_approved=True)

        placements = {pk: each.affiliate for pk, each in board.positions.items() if each.affiliate}
        spend_capacity(trail, placements, round_.fiscal_year)
        _close(trail, board, Round.State.APPROVED, comment)
        after = {
            "placements": placements,
            "own_submission": own,
            "own_overrides": own_ids,
            "acknowledged": bool(own_ids and acknowledge_own_overrides),
            "overfill": {key: violation.amount for key, violation in over.items()},
            **_totals(board),
        }
        trail.record("round.approved", round_, after=after, note=comment, cases=board.positions)
        _tell_submitter(trail, round_, "approved", "placements:review")


def discard_round(*, actor: Actor, round_: Round) -> None:
    """Its cases wait for another round. Its record stays."""
    with edit_board(actor, round_) as editor:
        _close(editor.trail, editor.board, Round.State.DISCARDED, "")
        editor.trail.record("round.discarded", round_, cases=editor.board.positions)


def _still_submitted(round_: Round) -> Round:
    current = Round.objects.get(pk=round_.pk)
    if current.state != Round.State.SUBMITTED:
        raise Stale(f"This round is {current.state}, not waiting for approval.")
    return current


def _require_version(round_: Round, version: int | None) -> None:
    if version not in (None, round_.version):
        raise Stale("This round has changed since you read it. Look it over again.")


def _close(trail: Trail, board: Board, state: Round.State, comment: str) -> None:
    seats = list(Seat.objects.filter(round=board.round).only("case"))
    for seat in seats:
        seat.undecided, seat.closing_scores = False, board.facts.scores.get(seat.case_id)
        seat.closing_wishes = board.wishes.get(seat.case_id)
    closing = ["undecided", "closing_scores", "closing_wishes"]
    Seat.objects.bulk_update(seats, closing, batch_size=200)
    board.round.closing_room = balances_to_json(board.facts.balances)
    _decide(trail, board.round, state, comment)


def _decide(trail: Trail, round_: Round, state: Round.State, comment: str) -> None:
    round_.comment = comment
    round_.decided_by, round_.decided_at = trail.actor.user, timezone.now()
    _save_state(round_, state)


def _save_state(round_: Round, state: Round.State) -> None:
    round_.state = state
    round_.version += 1
    round_.save()


def _tell_submitter(trail: Trail, round_: Round, verb: str, page: str) -> None:
    # They may have left the agency since, and a notification can go by email.
    if round_.submitted_by and round_.submitted_by in members_who_can(Permission.VIEW_ROUNDS):
        text = f"{trail.actor.user or 'Annie'} {verb} “{round_}”."
        notify(trail, [round_.submitted_by], text, agency_url(page, round_.pk))


def _totals(board: Board) -> dict[str, float | None]:
    floors = floors_of(board)
    return {
        **({"floors_missed": floors.missed} if floors else {}),
        "placed_people": board.report.placed_people,
        "unplaced_people": board.report.unplaced_people,
        "expected_employed": round(board.report.expected_employed, 6) if board.scored else None,
    }
