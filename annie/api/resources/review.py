from typing import Any

from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.serializers import (
    Answer,
    Body,
    FreeText,
    Id,
    Moment,
    Named,
    Note,
    list_of,
    several,
)
from annie.api.framework.staleness import as_seen
from annie.api.path_objects import find
from annie.api.resources.rounds import VIEW, WORK, RoundSerializer, Seen
from annie.cases.models import Case
from annie.common.queries import get_all_or_not_found
from annie.placements.models import Override, Round
from annie.placements.selectors import standing_overrides
from annie.placements.services import overrides, review
from annie.placements.transfers import transfers_in, transfers_of
from annie.tenancy.roles import Permission

TAG = "Approval"
APPROVE = Permission.APPROVE_ROUNDS
_LONGEST_COMMENT = 4000


class OverrideSerializer(Answer):
    id = s.IntegerField()
    kind = s.ChoiceField(Override.Kind.values)
    case = s.IntegerField(source="case_id", allow_null=True)
    affiliate = s.IntegerField(source="affiliate_id", allow_null=True)
    recommended = s.IntegerField(source="recommended_id", allow_null=True)
    score_change = s.FloatField(allow_null=True, help_text="Predicted, for this case alone.")
    author = Named(allow_null=True, help_text="Who last chose it.")
    authors = Named(many=True, help_text="The author, or for the rules whoever last set each one.")
    at = Moment()
    reason = s.CharField(help_text="Empty until one is given.")
    note = FreeText()
    explained_by = Named(allow_null=True, help_text="Who gave the reason, or last added to it.")
    explained_at = Moment(allow_null=True)
    self_approved = s.BooleanField(help_text="One of its authors approved the round.")


class CaseTransfer(Answer):
    entry = s.IntegerField(
        source="entry.number", help_text="On the trail. Cases that moved together share it."
    )
    case = s.IntegerField(source="case.pk")
    round = s.IntegerField(source="round_id", allow_null=True, help_text="The last to place it.")
    origin = s.IntegerField(source="origin.pk", help_text="The affiliate that it left.")
    to = s.IntegerField(source="to.pk")
    score_change = s.FloatField(allow_null=True, help_text="Predicted, by that round's scores.")
    author = Named(allow_null=True)
    at = Moment()
    reason = s.CharField(help_text="Empty if none was given from the agency's list.")
    note = FreeText()
    on_arrival = s.BooleanField(
        help_text="It had given up its place, and an import or an edit said where it arrived."
    )


class OverrideReason(Body):
    override = Id()
    reason = s.CharField(max_length=100, help_text="One of the agency's `override_reasons`.")
    note = Note(longest=2000)


class OverrideReasons(Body):
    reasons = several(OverrideReason, 20_000)


class Approval(Seen):
    comment = Note(longest=_LONGEST_COMMENT)
    accept_overfill = s.BooleanField(default=False, help_text="Needed if it goes over capacity.")
    acknowledge_own_overrides = s.BooleanField(
        required=False,
        help_text="True acknowledges any overrides that you made yourself. False refuses a round "
        "that has some, unless you work alone. Given or not, they are marked as self-approved.",
    )


class Return(Seen):
    comment = Note(required=True, longest=_LONGEST_COMMENT)


_Overrides = list_of(OverrideSerializer)


def _step(path: str, permission: Permission, body: type[Body] | None = Seen) -> Any:
    route = f"POST rounds/{{round}}/{path}"
    return operation(route, permission, body=body, returns=RoundSerializer)


@operation("GET rounds/{round}/overrides/", VIEW, returns=_Overrides)
def list_overrides(call: Call, round_: Round) -> Any:
    """List the ways in which a round departs from Annie's recommendation."""
    return {"results": standing_overrides(round_)}


@operation("GET rounds/{round}/transfers/", VIEW, returns=list_of(CaseTransfer))
def list_round_transfers(call: Call, round_: Round) -> Any:
    """List the transfers of the cases that a round placed, oldest first."""
    return {"results": transfers_in(round_)}


@operation("GET cases/{case}/transfers/", VIEW, returns=list_of(CaseTransfer))
def list_case_transfers(call: Call, case: Case) -> Any:
    """List a case's transfers, oldest first."""
    return {"results": transfers_of(case)}


@operation("POST rounds/{round}/overrides/explain/", WORK, body=OverrideReasons, returns=_Overrides)
def explain_overrides(call: Call, round_: Round) -> Any:
    """Give overrides their reasons. Each needs one before the round is submitted."""
    reasons = {each["override"]: (each["reason"], each["note"]) for each in call.body["reasons"]}
    get_all_or_not_found(Override.objects, reasons)
    overrides.explain_overrides(actor=call.actor, round_=round_, reasons=reasons)
    return list_overrides(call, round_)


@_step("submit/", WORK)
def submit_round(call: Call, round_: Round) -> Round:
    """Submit a round for approval."""
    review.submit_round(actor=call.actor, round_=round_, **call.body)
    return find(Round, round_.pk)


@_step("take-back/", WORK, None)
def take_back_round(call: Call, round_: Round) -> Round:
    """Take back a round that you submitted."""
    review.take_back_round(actor=call.actor, round_=round_)
    return find(Round, round_.pk)


@_step("approve/", APPROVE, Approval)
def approve_round(call: Call, round_: Round) -> Round:
    """Approve a round that someone else submitted.

    Its cases are placed and their capacity is spent, all together or not at all.
    """
    review.approve_round(actor=call.actor, round_=round_, **call.body)
    return find(Round, round_.pk)


@_step("return/", APPROVE, Return)
def return_round(call: Call, round_: Round) -> Round:
    """Return a submitted round, and say what should change."""
    with as_seen(call.actor, APPROVE, round_, version=call.body["version"]):
        review.return_round(actor=call.actor, round_=round_, comment=call.body["comment"])
    return find(Round, round_.pk)


@_step("discard/", WORK)
def discard_round(call: Call, round_: Round) -> Round:
    """Discard an open round. Its cases wait for another, and its record stays."""
    with as_seen(call.actor, WORK, round_, version=call.body["version"]):
        review.discard_round(actor=call.actor, round_=round_)
    return find(Round, round_.pk)
