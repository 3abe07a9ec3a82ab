"""Why a case is where it is, what its family is told, and the family's objections."""

from typing import Any

from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, page, page_of
from annie.api.framework.serializers import Answer, Body, Moment, Note, list_of, texts
from annie.api.resources.cases import EDIT, VIEW
from annie.cases.models import Case
from annie.cases.services.notes import record_view
from annie.common.errors import Refused
from annie.placements.board.board import load_board
from annie.placements.models import Round
from annie.placements.objections import services
from annie.placements.objections.models import Objection
from annie.placements.objections.selectors import objections_of, unanswered_objections
from annie.placements.reasons.for_family import ChosenBy, family_page
from annie.placements.reasons.why_here import why_here
from annie.tenancy.roles import Permission
from matching import ReasonKind, WhyNot

TAG = "Reasons and objections"


class SeatReasons(Answer):
    sentences = texts(help_text="One or two, for staff. They may name an exclusion.")
    by_person = s.BooleanField(help_text="Whether the place is an override.")
    changed_since = s.BooleanField(help_text="Whether the round has changed since Annie chose it.")
    kind = s.CharField(
        allow_null=True,
        help_text=f"What spoke for the place: {', '.join(ReasonKind)}. More may be added. Null "
        "for an override, or where the reasons are erased or withheld.",
    )
    alternative = s.IntegerField(allow_null=True, help_text="The best other affiliate.")
    why_not = s.CharField(
        allow_null=True, help_text=f"What stood against that: {', '.join(WhyNot)}, or a later word."
    )


class FamilyPage(Answer):
    affiliate = s.IntegerField(source="affiliate.pk")
    chosen_by = s.ChoiceField([each.value for each in ChosenBy])
    decided_on = s.DateField(allow_null=True)
    how = s.CharField(help_text="The part that a program and a person each had.")
    reasons = texts()
    contact = s.CharField(help_text="Where to take an objection.")


class OpenObjection(Answer):
    id = s.IntegerField()
    case = s.IntegerField(source="case_id")
    affiliate = s.IntegerField(source="affiliate_id", help_text="The place that was objected to.")
    recorded_at = Moment()


class ObjectionSerializer(OpenObjection):
    text = s.CharField()
    upheld = s.BooleanField(allow_null=True, help_text="Null until it is answered.")
    answer = s.CharField()
    answered_at = Moment(allow_null=True)


class NewObjection(Body):
    text = Note(required=True)


class ObjectionAnswer(NewObjection):
    upheld = s.BooleanField()


@operation("GET rounds/{round}/cases/{case}/reasons/", Permission.VIEW_ROUNDS, returns=SeatReasons)
def get_seat_reasons(call: Call, round_: Round, case: Case) -> Any:
    """Say why a case is where it is on a board. An unplaced seat has `why_unplaced` instead."""
    board = load_board(call.actor, round_)
    if not (found := why_here(board, case.pk)):
        raise Refused(f"Case {case} is unplaced in this round.")
    if board.personal:
        record_view(actor=call.actor, case=case)
    return found


@operation("GET cases/{case}/family-page/", VIEW, returns=FamilyPage)
def get_family_page(call: Call, case: Case) -> Any:
    """Read what a placed family is told. It reveals no other family and no exclusion."""
    found = family_page(case)
    record_view(actor=call.actor, case=case)
    return found


@operation("GET cases/{case}/objections/", VIEW, returns=list_of(ObjectionSerializer))
def list_case_objections(call: Call, case: Case) -> Any:
    """List a family's objections, with the answers. The read is logged."""
    record_view(actor=call.actor, case=case)
    return {"results": objections_of(case)}


@operation(
    "POST cases/{case}/objections/",
    EDIT,
    body=NewObjection,
    returns=ObjectionSerializer,
    status=201,
)
def record_objection(call: Call, case: Case) -> Objection:
    """Record that a family objects to its approved place."""
    return services.record_objection(actor=call.actor, case=case, **call.body)


@operation("GET objections/", VIEW, query=Paging, returns=page_of(OpenObjection))
def list_unanswered_objections(call: Call) -> Any:
    """List the objections that wait for an answer. Their text is read case by case."""
    return page(call, unanswered_objections())


@operation(
    "POST objections/{objection}/answer/", EDIT, body=ObjectionAnswer, returns=ObjectionSerializer
)
def answer_objection(call: Call, objection: Objection) -> Objection:
    """Answer an objection. Upholding it does not move the case: a transfer does."""
    answered = services.answer_objection(actor=call.actor, objection=objection, **call.body)
    record_view(actor=call.actor, case=answered.case)
    return answered
