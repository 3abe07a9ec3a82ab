"""Referrals, and what an affiliate may read and ask. The affiliate scope narrows every query."""

from typing import Any

from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, filters_of, page, page_of
from annie.api.framework.serializers import Answer, Body, Id, Moment, Note, list_of
from annie.api.path_objects import find
from annie.cases.models import Case
from annie.cases.services.browsing import record_browsing
from annie.cases.services.notes import record_view
from annie.referrals.forms import LONGEST_DECLINE_NOTE
from annie.referrals.models import Question, Referral
from annie.referrals.selectors import declines_to_decide, families, open_questions
from annie.referrals.services import answering, deciding, questions
from annie.referrals.sheet import read_sheet
from annie.tenancy.roles import Permission

TAG = "Referrals"
VIEW, ANSWER = Permission.VIEW_FAMILIES, Permission.ANSWER_REFERRALS


class ReferralSerializer(Answer):
    id = s.IntegerField()
    case = s.IntegerField(source="case_id")
    affiliate = s.IntegerField(source="affiliate_id")
    state = s.ChoiceField(Referral.State.values)
    due_on = s.DateField()
    sent_at = Moment()
    answered_at = Moment(allow_null=True)
    recorded_by_agency = s.BooleanField(help_text="An officer recorded the answer.")
    reason = s.ChoiceField([*Referral.Reason.values, ""], help_text="Why it was declined.")


class ReferralQuery(Paging):
    state = s.ChoiceField(Referral.State.values, required=False)
    case = Id(required=False)
    affiliate = Id(required=False)


class Decline(Body):
    reason = s.ChoiceField(Referral.Reason.values)
    note = Note(longest=LONGEST_DECLINE_NOTE)


class DeclineDecision(Body):
    decision = s.ChoiceField(deciding.Decision.values)
    note = Note(required=True)


class FamilySerializer(Answer):
    id = s.IntegerField(help_text="The case's.")
    number = s.CharField()
    affiliate = s.IntegerField(source="affiliate_id")
    status = s.ChoiceField([status.value for status in Case.SPENDS_CAPACITY])
    size = s.IntegerField()
    travel_on = s.DateField(allow_null=True)
    arrived_on = s.DateField(allow_null=True)


class SheetFact(Answer):
    label = s.CharField()  # type: ignore[assignment]
    value = s.CharField()


class SheetMember(Answer):
    seq = s.IntegerField()
    title = s.CharField(help_text="Their name, if the agency keeps names, or their relationship.")
    facts = SheetFact(many=True)


class ReferralSheet(Answer):
    facts = SheetFact(many=True)
    members = SheetMember(many=True)


class OpenQuestion(Answer):
    id = s.IntegerField()
    case = s.IntegerField(source="case_id")
    affiliate = s.IntegerField(source="affiliate_id")
    asked_at = Moment()


class FamilyQuestion(OpenQuestion):
    text = s.CharField()
    answer = s.CharField()
    answered_at = Moment(allow_null=True)


class QuestionText(Body):
    text = Note(required=True)


@operation("GET referrals/", VIEW, query=ReferralQuery, returns=page_of(ReferralSerializer))
def list_referrals(call: Call) -> Any:
    """List referrals. An affiliate's staff get only their own."""
    return page(call, Referral.objects.filter(**filters_of(call)))


@operation("GET referrals/{referral}/", VIEW, returns=ReferralSerializer)
def get_referral(call: Call, referral: Referral) -> Referral:
    """Read a referral."""
    return referral


@operation("POST referrals/{referral}/accept/", ANSWER, returns=ReferralSerializer)
def accept_referral(call: Call, referral: Referral) -> Referral:
    """Accept a referral, or record that its affiliate has."""
    answering.accept_referral(actor=call.actor, referral=referral)
    return find(Referral, referral.pk)


@operation("POST referrals/{referral}/decline/", ANSWER, body=Decline, returns=ReferralSerializer)
def decline_referral(call: Call, referral: Referral) -> Referral:
    """Decline a referral, or record that its affiliate has.

    The case is kept from there, and waits for a round with its cross-referenced cases.
    """
    answering.decline_referral(actor=call.actor, referral=referral, **call.body)
    return find(Referral, referral.pk)


@operation(
    "GET referrals/to-decide/",
    Permission.VIEW_CASES,
    query=Paging,
    returns=page_of(ReferralSerializer),
)
def list_declines_to_decide(call: Call) -> Any:
    """List the declined referrals of tied cases, which wait for an officer."""
    return page(call, declines_to_decide())


@operation("POST referrals/{referral}/decide/", Permission.EDIT_CASES, body=DeclineDecision)
def decide_decline(call: Call, referral: Referral) -> None:
    """Decide whether a tied case that was declined is referred there again, or goes elsewhere."""
    deciding.decide_decline(actor=call.actor, referral=referral, **call.body)


@operation("GET families/", VIEW, query=Paging, returns=page_of(FamilySerializer))
def list_families(call: Call) -> Any:
    """List the cases that are placed or have arrived. An affiliate's staff get only their own."""
    record_browsing(actor=call.actor, where="the list of families", permission=VIEW)
    return page(call, families())


@operation("GET families/{family}/sheet/", VIEW, returns=ReferralSheet)
def get_referral_sheet(call: Call, case: Case) -> Any:
    """Read what an affiliate is told about a family, in words. The read is logged."""
    return read_sheet(call.actor, case)


@operation("GET families/{family}/questions/", VIEW, returns=list_of(FamilyQuestion))
def list_family_questions(call: Call, case: Case) -> Any:
    """List what the family's affiliate has asked, with the answers. The read is logged."""
    record_view(actor=call.actor, case=case)
    return {"results": case.questions.filter(affiliate=case.affiliate_id).order_by("pk")}


@operation(
    "POST families/{family}/questions/",
    Permission.ASK_AGENCY,
    body=QuestionText,
    returns=FamilyQuestion,
    status=201,
)
def ask_question(call: Call, case: Case) -> Question:
    """Ask the agency about a family."""
    return questions.ask_question(actor=call.actor, case=case, **call.body)


@operation("GET questions/", VIEW, query=Paging, returns=page_of(OpenQuestion))
def list_open_questions(call: Call) -> Any:
    """List the questions that wait for an answer. Their text is read family by family."""
    return page(call, open_questions())


@operation("POST questions/{question}/answer/", Permission.EDIT_CASES, body=QuestionText)
def answer_question(call: Call, question: Question) -> None:
    """Answer an affiliate's question."""
    questions.answer_question(actor=call.actor, question=question, **call.body)
