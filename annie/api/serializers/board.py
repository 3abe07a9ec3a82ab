"""How the API presents a board: its seats, loads, breaches and last run."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from rest_framework import serializers as s

import matching
from annie.affiliates.models import PEOPLE
from annie.api.framework.serializers import NULL_IS_PEOPLE, Answer, numbers, texts
from annie.api.serializers.floors import GroupFloors
from annie.placements.board.board import Board
from annie.placements.board.problem import usual_limit
from annie.placements.display.floors import floors_of
from annie.placements.models import Round
from matching.unproven import recorded_unproven

WISH_RANK = (
    "1 if the affiliate is the family's first choice, and so on. Null if it is not among its "
    "wishes, and for those who may not read cases."
)


class WishesMet(Answer):
    cases = s.IntegerField(help_text="Those that have wishes.")
    first_choices = s.IntegerField()
    other_choices = s.IntegerField(help_text="Cases that are placed at a later choice.")
    wish_points = s.FloatField(help_text="A case at its choice of rank r earns 1/r.")


class Unplaced(Answer):
    message = s.CharField()
    remedy = s.CharField()


class Seat(Answer):
    case = s.IntegerField()
    number = s.CharField()
    size = s.IntegerField()
    affiliate = s.IntegerField(allow_null=True, help_text="Null is unplaced.")
    score = s.FloatField(allow_null=True, help_text="The predicted number employed there.")
    wish_rank = s.IntegerField(allow_null=True, help_text=WISH_RANK)
    locked = s.BooleanField()
    advised = s.BooleanField(help_text="Whether Annie has made a recommendation.")
    recommended = s.IntegerField(allow_null=True)
    overridden = s.BooleanField()
    why_unplaced = Unplaced(allow_null=True)


class Load(Answer):
    affiliate = s.IntegerField()
    service = s.IntegerField(allow_null=True, help_text=NULL_IS_PEOPLE)
    used = s.IntegerField(help_text="By this round.")
    limit = s.IntegerField(allow_null=True, help_text="The most that it may use. Null is no limit.")
    usual_limit = s.IntegerField(allow_null=True, help_text="The same, without any override.")


class Breach(Answer):
    kind = s.ChoiceField([kind.value for kind in matching.BreachKind])
    message = s.CharField(help_text="It names no need to those who may not read cases.")
    cases = numbers(source="case_ids")
    affiliate = s.IntegerField(source="affiliate_id", allow_null=True)


class Run(Answer):
    status = s.ChoiceField([status.value for status in matching.Status])
    gap = s.FloatField(
        allow_null=True,
        help_text="The proven share by which employment, the last goal, may fall short.",
    )
    unproven = texts(
        allow_null=True,
        help_text="The goals that were not proven, such as `people` or `days_waited`. "
        "Null if the run stopped early and did not record which.",
    )
    diagnosis = texts(help_text="Why there is no solution, if there is none.")


class PastBoard(Answer):
    round = s.IntegerField()
    run = Run(allow_null=True, help_text="The last optimisation.")
    expected_employed = s.FloatField(allow_null=True, help_text="Predicted. Null with no scores.")
    placed_people = s.IntegerField()
    unplaced_people = s.IntegerField()
    wishes = WishesMet(
        allow_null=True, help_text="Null if no case has any, and for those who may not read cases."
    )
    group_floors = GroupFloors(allow_null=True, help_text="Null with no floors or no scores.")
    seats = Seat(many=True)
    loads = Load(many=True)
    breaches = Breach(many=True, help_text="The rules that it breaks.")


class BoardSerializer(PastBoard):
    state = s.ChoiceField(Round.State.values)
    revision = s.IntegerField(help_text="The round's.")
    optimised = s.BooleanField(help_text="Whether the board is its run's, and that still applies.")


def board_detail(board: Board) -> dict[str, Any]:
    report, run = board.report, board.run
    return {
        "round": board.round.pk,
        "state": board.round.state,
        "revision": board.round.version,
        "run": run
        and {
            **run.summary,
            "unproven": recorded_unproven(run.summary),
            "diagnosis": board.diagnosis,
        },
        "optimised": board.optimised,
        "expected_employed": report.expected_employed if board.scored else None,
        "placed_people": report.placed_people,
        "unplaced_people": report.unplaced_people,
        "wishes": board.wish_figures,
        "group_floors": floors_of(board),
        "seats": _seats(board),
        "loads": list(_loads(board)),
        "breaches": [_without_needs(board, each) for each in report.breaches],
    }


def _without_needs(board: Board, breach: matching.Breach) -> matching.Breach:
    """A breach of a service's limit lists the cases that need that service."""
    tells = board.hides_services and breach.service not in (None, PEOPLE)
    return replace(breach, case_ids=()) if tells else breach


def _seats(board: Board) -> list[dict[str, Any]]:
    return [
        {
            **position._asdict(),
            "case": pk,
            "number": board.facts.cases[pk].number,
            "size": board.facts.cases[pk].size,
            "score": board.facts.scores.get(pk, {}).get(str(position.affiliate)),
            "wish_rank": board.rank(pk, position.affiliate),
            "overridden": position.is_override,
            "why_unplaced": board.unplaced.get(str(pk)),
        }
        for pk, position in sorted(board.positions.items())
    ]


def _loads(board: Board) -> Iterator[dict[str, Any]]:
    for key, use in board.report.use.items():
        affiliate = board.facts.affiliates[int(key)]
        for service in board.facts.services:
            usual = usual_limit(board.facts, affiliate, service.key, board.rules)
            yield {
                "affiliate": affiliate.pk,
                "service": service.pk,
                "used": use.get(service.name, 0),
                "limit": board.limits.get((affiliate.pk, service.key), usual),
                "usual_limit": usual,
            }
