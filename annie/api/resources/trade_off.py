from typing import Any

from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.serializers import Answer
from annie.api.resources.rounds import WORK
from annie.api.serializers.jobs import STARTS_A_JOB
from annie.placements.board.board import load_board
from annie.placements.board.trade_off import TradeOff, stored_trade_off
from annie.placements.models import Round
from annie.placements.services.trade_off import request_trade_off

TAG = "Board"


class TradeOffPoint(Answer):
    keep_percent = s.IntegerField(source="keep", allow_null=True, help_text="Null ignores wishes.")
    first_choices = s.IntegerField()
    other_choices = s.IntegerField(help_text="Cases that are placed at a later choice.")
    wish_points = s.FloatField()
    expected_employed = s.FloatField(help_text="Predicted, in this round.")
    for_later_families = s.FloatField(
        help_text="The predicted change from ignoring wishes. 0 unless the round plans ahead."
    )
    proven = s.BooleanField(help_text="False if the solver stopped early.")


class TradeOffSerializer(Answer):
    current = s.BooleanField(help_text="False once the round has changed, or if there is none.")
    cases = s.IntegerField(help_text="Those that had wishes when it was worked out.")
    points = TradeOffPoint(many=True)


@operation("GET rounds/{round}/trade-off/", WORK, returns=TradeOffSerializer)
def get_trade_off(call: Call, round_: Round) -> Any:
    """Read the wishes that each share of the best score would meet, as last worked out.

    To choose a share, change the round's rule `keep_percent` and optimise.
    """
    return stored_trade_off(load_board(call.actor, round_)) or TradeOff(0, [], current=False)


@operation("POST rounds/{round}/trade-off/", WORK, **STARTS_A_JOB)
def work_out_trade_off(call: Call, round_: Round) -> Any:
    """Work out the trade-off between wishes and the score, around locks and hand moves."""
    return request_trade_off(actor=call.actor, round_=round_)
