"""Working out what meeting wishes would cost a round, and choosing the share of score to keep."""

from dataclasses import replace

from django.db import transaction

import matching
from annie.audit.services import change
from annie.common.errors import Refused, Stale
from annie.jobs.models import Job
from annie.jobs.runner import JobRun
from annie.jobs.services import start_job
from annie.placements.board.board import Board, load_board
from annie.placements.board.planning import plan_for, problem_with_plan
from annie.placements.board.state import seat_patch
from annie.placements.board.trade_off import Point, stored_trade_off, trade_off_to_json
from annie.placements.board.wishes import problem_with_wishes, wish_figures
from annie.placements.models import Round
from annie.placements.rules import RULES
from annie.placements.services.board_editor import edit_board
from annie.placements.services.optimising import request_optimisation, solve_for_board
from annie.placements.services.scoring import refresh_scores
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency
from annie.tenancy.roles import Permission

JOB = "round.trade_off"
_SHARES = (100, 99, 98, 95, 90, 80)


def job_subject(round_: Round) -> str:
    """It is not the round's own subject, so that the board can be optimised meanwhile."""
    return f"trade-off:{round_.pk}"


def request_trade_off(*, actor: Actor, round_: Round) -> Job:
    """A submitted round can have one too, since that is when a supervisor sees it."""
    with change(actor, Permission.WORK_BOARD, round_) as trail:
        trail.nothing_changed()  # Starting the job writes the entry.
        round_ = _undecided(round_.pk)
        if round_.is_open:
            refresh_scores(trail, round_)
        _require_trade_off(load_board(actor, round_))
        return start_job(actor=actor, kind=JOB, subject=job_subject(round_), round_id=round_.pk)


def work_out_trade_off(work: JobRun, round_id: int) -> None:
    """Solve once for each share, around the locks and hand moves. The board is left as it is."""
    board = load_board(work.actor, _undecided(round_id), personal=False)
    _require_trade_off(board)
    plan = plan_for(board)
    moves = {pk: board.positions[pk]._replace(locked=True) for pk in board.hand_moves}
    fixed = board.after(seat_patch(moves))
    problem = problem_with_plan(fixed, plan) if plan else fixed.problem

    shares = [None, *sorted({*_SHARES, board.rules.keep}, reverse=True)]
    solutions = {}
    for done, keep in enumerate(shares):
        work.report(f"Trying placement {done + 1} of {len(shares)}…", done / len(shares))
        wishing = problem if keep is None else problem_with_wishes(problem, board.wishes, keep)
        solutions[keep] = solve_for_board(work, wishing, start=None)
        if not solutions[keep].found:
            raise Refused("Annie found no placement. Optimise the round to see why.")
    points = [_point(board, problem, keep, solutions[keep], solutions[None]) for keep in shares]

    with work.finishing(), change(work.actor, Permission.WORK_BOARD, board.round) as trail:
        # If the round has changed meanwhile, the curve is stored, and shows as out of date.
        round_ = _undecided(round_id)
        round_.trade_off = trade_off_to_json(board, points)
        round_.save(update_fields=["trade_off"])
        trail.record("round.trade_off_worked_out", round_, after={"shares": shares[1:]})


@transaction.atomic
def choose_share(*, actor: Actor, round_: Round, keep: int) -> Job:
    """Set the round's share to one on its curve, and optimise as the curve assumed."""
    with edit_board(actor, round_) as editor:
        curve = stored_trade_off(editor.board)
        if curve is None or not curve.current:
            raise Stale("The round has changed, so work out the trade-off again.")
        if keep not in [point.keep for point in curve.points]:
            raise Refused("Choose one of the shares that were worked out.", field="keep")
        rules = replace(editor.board.rules, keep=keep)
        editor.commit("round.rules_changed", {"rules": rules.to_json()})
    return request_optimisation(actor=actor, round_=round_, keep_moves=True)


def set_usual_share(*, actor: Actor, keep: int) -> None:
    """It is a matter of placement policy, so a supervisor may set it without an administrator."""
    with change(actor, Permission.APPROVE_ROUNDS) as trail:
        RULES["keep"].validate("keep", keep)
        agency = Agency.objects.get(pk=actor.agency.pk)
        if agency.keep_percent == keep:
            trail.nothing_changed()
            return
        before, after = {"keep_percent": agency.keep_percent}, {"keep_percent": keep}
        agency.keep_percent = keep
        agency.save(update_fields=["keep_percent"])
        trail.record("agency.settings_changed", agency, before=before, after=after)


def _undecided(round_id: int) -> Round:
    round_ = Round.objects.get(pk=round_id)
    if round_.closing_room is not None:
        raise Stale(f"This round has been {round_.state}, so there is nothing left to choose.")
    return round_


def _require_trade_off(board: Board) -> None:
    if not board.trades_off:
        raise Refused("A trade-off needs a round with both wishes and scores.")


def _point(
    board: Board,
    priced: matching.Problem,
    keep: int | None,
    solution: matching.Solution,
    without_wishes: matching.Solution,
) -> Point:
    def price(placements: matching.Placements) -> float:
        places = ((case, placements[case.id]) for case in priced.cases)
        return sum(priced.affiliate(place).cost(case.needs) for case, place in places if place)

    met = wish_figures(board.wishes, solution.placements)
    return Point(
        keep=keep,
        first_choices=met.first_choices,
        other_choices=met.other_choices,
        wish_points=met.wish_points,
        expected_employed=solution.expected_employed,
        change=solution.expected_employed - without_wishes.expected_employed,
        for_later_families=price(without_wishes.placements) - price(solution.placements),
        proven=solution.status is matching.Status.OPTIMAL,
    )
