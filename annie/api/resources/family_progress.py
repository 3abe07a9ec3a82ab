"""A family's arrival and outcomes. The answers hold only what its affiliate may see."""

from typing import Any

from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, page, page_of
from annie.api.framework.serializers import Answer, Body, Day, Note, list_of, several, texts
from annie.api.resources.referrals import FamilySerializer
from annie.api.serializers.cases import seq
from annie.cases.early_dates import noting_early_dates
from annie.cases.models import Case
from annie.cases.outcome_kinds import current_outcomes
from annie.cases.services import outcomes, travel
from annie.cases.services.browsing import record_browsing
from annie.cases.services.notes import record_view
from annie.common.errors import Refused
from annie.records.outcomes import ANSWERS, EMPLOYED
from annie.referrals.family_outcomes import outcomes_of, referred_outcomes_due
from annie.referrals.selectors import find_family
from annie.tenancy.roles import Permission

TAG = "Tasks"
VIEW, RECORD = Permission.VIEW_FAMILIES, Permission.RECORD_PROGRESS


class FamilyArrival(Body):
    day = Day()
    note = Note()


class FamilyArrivalCorrection(Body):
    day = Day(allow_null=True, help_text="Null if the family has not arrived after all.")
    note = Note(required=True)


class ArrivedFamily(Answer):
    family = FamilySerializer()
    warnings = texts(help_text="These tell of a date that comes before the allocation.")


class FamilyMemberAnswer(Answer):
    seq = s.IntegerField()
    answer = s.ChoiceField(list(ANSWERS), allow_null=True)


class FamilyOutcome(Answer):
    kind = s.CharField(source="outcome.key")
    name = s.CharField(source="outcome.name")
    due_on = s.DateField()
    answers = FamilyMemberAnswer(many=True)


class NewFamilyAnswer(Body):
    seq = seq()
    answer = s.ChoiceField(list(ANSWERS), allow_null=True, help_text="Null makes it unknown again.")


class NewFamilyAnswers(Body):
    kind = s.CharField(max_length=30, default=EMPLOYED)
    answers = several(NewFamilyAnswer, 100)


@operation("POST families/{family}/arrival/", RECORD, body=FamilyArrival, returns=ArrivedFamily)
def record_family_arrival(call: Call, case: Case) -> Any:
    """Record that a family has arrived."""
    with noting_early_dates([case.pk]) as warnings:
        travel.record_arrival(actor=call.actor, case_ids=[case.pk], **call.body)
    return {"family": find_family(case.pk), "warnings": warnings}


@operation(
    "POST families/{family}/correct-arrival/",
    RECORD,
    body=FamilyArrivalCorrection,
    returns=ArrivedFamily,
)
def correct_family_arrival(call: Call, case: Case) -> Any:
    """Correct or take back a family's arrival."""
    with noting_early_dates([case.pk]) as warnings:
        travel.correct_arrival(actor=call.actor, case=case, **call.body)
    return {"family": find_family(case.pk), "warnings": warnings}


@operation("GET families/outcomes-due/", VIEW, query=Paging, returns=page_of(FamilySerializer))
def list_families_with_outcomes_due(call: Call) -> Any:
    """List the families for which an outcome is due. An affiliate's staff get only their own."""
    record_browsing(actor=call.actor, where="the list of outcomes due", permission=VIEW)
    return page(call, referred_outcomes_due())


@operation("GET families/{family}/outcomes/", VIEW, returns=list_of(FamilyOutcome))
def list_family_outcomes(call: Call, case: Case) -> Any:
    """List the outcomes that are asked of a family, with the answers. The read is logged."""
    record_view(actor=call.actor, case=case)
    return {"results": outcomes_of(case)}


@operation(
    "POST families/{family}/outcomes/",
    RECORD,
    body=NewFamilyAnswers,
    returns=list_of(FamilyOutcome),
)
def record_family_outcomes(call: Call, case: Case) -> Any:
    """Record members' answers to one kind of outcome."""
    kind, members = call.body["kind"], dict(case.members.values_list("seq", "pk"))
    if kind not in (keys := [each.key for each in current_outcomes()]):
        raise Refused(f"The kind is one of: {', '.join(keys)}.", field="kind")
    given = {each["seq"]: each["answer"] for each in call.body["answers"]}
    if len(given) < len(call.body["answers"]):
        raise Refused("Give each seq once.", field="answers")
    if unknown := given.keys() - members.keys():
        raise Refused(f"Case {case} has no member {min(unknown)}.", field="answers")
    by_id = {members[number]: answer for number, answer in given.items()}
    outcomes.record_outcomes(actor=call.actor, outcomes=by_id, kind=kind)
    return list_family_outcomes(call, case)
