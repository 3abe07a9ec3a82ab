from collections.abc import Callable
from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers as s

from annie.affiliates.models import PEOPLE, Affiliate, Service
from annie.api.framework.operations import Call, operation
from annie.api.framework.serializers import (
    LARGEST_ID,
    NULL_IS_PEOPLE,
    Answer,
    Body,
    Id,
    bounded,
    list_of,
    several,
)
from annie.api.path_objects import find
from annie.api.resources.rounds import VIEW, WORK
from annie.api.serializers.board import WISH_RANK, BoardSerializer, PastBoard, board_detail
from annie.api.serializers.jobs import STARTS_A_JOB
from annie.audit.models import Entry
from annie.audit.selectors import entries_about
from annie.cases.models import Case
from annie.cases.services.browsing import record_browsing
from annie.common.queries import get_all_or_not_found
from annie.placements.board.board import load_board
from annie.placements.board.replay import board_at
from annie.placements.board.violations import blocking_reason
from annie.placements.models import Round
from annie.placements.services import board_actions, optimising, rounds, scoring
from annie.placements.services.board_editor import BoardChange

TAG = "Board"


class Option(Answer):
    affiliate = s.IntegerField()
    score = s.FloatField(allow_null=True, help_text="The predicted number employed there.")
    wish_rank = s.IntegerField(allow_null=True, help_text=WISH_RANK)
    barred = s.BooleanField(help_text="No override can put the case there.")


class _OfACase(Body):
    case = Id()
    seen_at = Id(allow_null=True, help_text="Its affiliate as you last read it. Null is unplaced.")


class Move(_OfACase):
    to = Id(allow_null=True, help_text="Null leaves it unplaced.")


class Lock(_OfACase):
    locked = s.BooleanField()


class AffiliateLock(Body):
    locked = s.BooleanField()


class Limit(Body):
    service = Id(allow_null=True, default=None, help_text=NULL_IS_PEOPLE)
    limit = bounded(0, board_actions.MOST_PLACES, allow_null=True, help_text="Null is the usual.")
    seen_limit = bounded(0, LARGEST_ID, allow_null=True, help_text="As the board's `loads` had it.")


class Limits(Body):
    limits = several(Limit, 100)


def _act(route: str, body: type[Body] | None = None) -> Any:
    method, _, path = route.partition(" ")
    route = f"{method} rounds/{{round}}/{path}"
    return operation(route, WORK, body=body, returns=BoardSerializer, keyed=True)


def _perform(
    service: Callable[..., BoardChange], call: Call, round_: Round, **arguments: Any
) -> Any:
    return board_detail(service(actor=call.actor, round_=round_, key=call.key, **arguments).after)


def _case_arguments(call: Call) -> dict[str, Any]:
    """The body, with its case checked and named as the board's services name it."""
    arguments = dict(call.body)
    return {"case_id": find(Case, arguments.pop("case")).pk, **arguments}


def _record_reading(call: Call, round_: Round) -> None:
    """Reading a board goes on the trail, because a breach's message may name a medical need."""
    record_browsing(actor=call.actor, where="the board of", round_id=round_.pk)


@operation("GET rounds/{round}/board/", VIEW, returns=BoardSerializer)
def get_board(call: Call, round_: Round) -> Any:
    """Read where each case stands, and which rules that breaks."""
    _record_reading(call, round_)
    return board_detail(load_board(call.actor, round_))


@operation("GET rounds/{round}/history/{entry}/board/", VIEW, returns=PastBoard)
def replay_board(call: Call, round_: Round, entry: Entry) -> Any:
    """Read the board as it stood after the entry of this `number` in the round's history.

    Scores and capacity are those of the run then in force. Cases are as they are today.
    """
    get_object_or_404(entries_about(round_), pk=entry.pk)
    _record_reading(call, round_)
    return board_detail(board_at(call.actor, round_, entry.number))


@operation("GET rounds/{round}/cases/{case}/options/", VIEW, returns=list_of(Option))
def list_case_options(call: Call, round_: Round, case: Case) -> Any:
    """List a case's score at each affiliate on the board."""
    board = load_board(call.actor, round_)
    board.position(case.pk)
    scores = board.facts.scores.get(case.pk, {})
    options = [
        {
            "affiliate": pk,
            "score": scores.get(pk),
            "wish_rank": board.rank(case.pk, int(pk)),
            "barred": bool(blocking_reason(board, case.pk, int(pk))),
        }
        for pk in board.report.use
    ]
    return {"results": options}


@operation("POST rounds/{round}/optimise/", WORK, **STARTS_A_JOB)
def optimise_round(call: Call, round_: Round) -> Any:
    """Find the best place for every case that is not locked.

    If anyone changes the board meanwhile, their change stands and the job fails.
    """
    return optimising.request_optimisation(actor=call.actor, round_=round_)


@_act("POST move/", Move)
def move_case(call: Call, round_: Round) -> Any:
    """Move a case, with those that are cross-referenced with it.

    A move may break rules, which the answer lists. It cannot go against an exclusion.
    """
    return _perform(board_actions.move_case, call, round_, **_case_arguments(call))


@_act("POST lock/", Lock)
def lock_case(call: Call, round_: Round) -> Any:
    """Lock a case where it is, or unlock it."""
    return _perform(board_actions.set_lock, call, round_, **_case_arguments(call))


@_act("POST cases/{case}/remove/")
def remove_case_from_round(call: Call, round_: Round, case: Case) -> Any:
    """Leave a case, and those cross-referenced with it, for a later round."""
    return _perform(rounds.remove_case, call, round_, case_id=case.pk)


@_act("POST affiliates/{affiliate}/lock/", AffiliateLock)
def lock_affiliate(call: Call, round_: Round, affiliate: Affiliate) -> Any:
    """Lock or unlock every case at an affiliate."""
    return _perform(board_actions.set_locks_at, call, round_, affiliate=affiliate, **call.body)


@_act("POST affiliates/{affiliate}/limits/", Limits)
def set_round_limits(call: Call, round_: Round, affiliate: Affiliate) -> Any:
    """Set the most that this round may place at an affiliate. That is an override."""
    given = {each["service"]: each for each in call.body["limits"]}
    services = get_all_or_not_found(Service.objects, given.keys() - {None})
    keys = {pk: service.key for pk, service in services.items()}
    limits = {keys.get(pk, PEOPLE): each["limit"] for pk, each in given.items()}
    seen = {keys.get(pk, PEOPLE): each["seen_limit"] for pk, each in given.items()}
    return _perform(
        board_actions.set_limits, call, round_, affiliate=affiliate, limits=limits, seen=seen
    )


@_act("POST rescore/")
def rescore_round(call: Call, round_: Round) -> Any:
    """Score the round's cases again, with the scorer that is active now."""
    return _perform(scoring.rescore, call, round_)


@_act("POST restore/")
def restore_recommendation(call: Call, round_: Round) -> Any:
    """Put every case where Annie recommended, and lift all locks."""
    return _perform(board_actions.restore_recommendation, call, round_)


@_act("POST undo/")
def undo_act(call: Call, round_: Round) -> Any:
    """Undo your last act, if nobody has built on it."""
    return _perform(board_actions.undo, call, round_)


@_act("POST redo/")
def redo_act(call: Call, round_: Round) -> Any:
    """Redo what you last undid."""
    return _perform(board_actions.redo, call, round_)
