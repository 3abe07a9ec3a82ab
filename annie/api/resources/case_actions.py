"""What is done to one case at a time."""

from typing import Any

from rest_framework import serializers as s

from annie.affiliates.models import Affiliate
from annie.api.framework.operations import Call, operation
from annie.api.framework.serializers import Answer, Body, Day, Id, Note, Revision, list_of, several
from annie.api.framework.staleness import as_seen
from annie.api.path_objects import find
from annie.api.resources.cases import EDIT, VIEW, case_detail
from annie.api.serializers.cases import CaseSerializer, seq
from annie.cases.early_dates import noting_early_dates
from annie.cases.eligibility import EligibilityChecker, Kind
from annie.cases.models import Case
from annie.cases.outcome_kinds import all_outcomes
from annie.cases.selectors import year_to_spend
from annie.cases.services import constraints, notes, outcomes, scores, transferring, travel
from annie.common.errors import Refused
from annie.records.outcomes import ANSWERS

TAG = "Cases"


class Obstacle(Answer):
    kind = s.ChoiceField([kind.value for kind in Kind])
    message = s.CharField()
    absolute = s.BooleanField(help_text="Not even a supervisor can accept it.")


class Fit(Answer):
    affiliate = s.IntegerField(source="affiliate.pk")
    remaining = s.IntegerField(help_text="Room for people, before this case.")
    obstacles = Obstacle(many=True)


class Remark(Body):
    note = Note()


class Reason(Body):
    note = Note(required=True)


class Transfer(Remark):
    reason = s.CharField(
        max_length=100,
        required=False,
        help_text="One of the agency's `override_reasons`. Without it, `note` is needed.",
    )
    revision = Revision("case")
    to = Id()
    accepted = s.ListField(
        child=s.CharField(),
        max_length=1000,
        required=False,
        help_text="For a supervisor: the message of each obstacle, word for word, from `fits`.",
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if not (attrs.get("reason") or attrs["note"]):
            raise s.ValidationError({"note": ["Give a reason from the agency's list, or a note."]})
        return attrs


class ArrivalCorrection(Reason):
    revision = Revision("case")
    day = Day(allow_null=True, help_text="Null if the family has not arrived after all.")


class Tie(Remark):
    revision = Revision("case")
    affiliate = Id(allow_null=True, help_text="Null makes the case free.")


class NewExclusion(Remark):
    affiliate = Id()
    cause = s.ChoiceField([cause.value for cause in constraints.STATED_CAUSES])


class NewCrossReference(Remark):
    other = Id()


class Outcome(Body):
    seq = seq()
    employed = s.BooleanField(allow_null=True, help_text="Null makes it unknown again.")


class Outcomes(Body):
    revision = Revision("case")
    outcomes = several(Outcome, 100)


class GivenAnswer(Body):
    seq = seq()
    answer = s.ChoiceField(list(ANSWERS), allow_null=True, help_text="Null makes it unknown again.")


class GivenAnswers(Body):
    revision = Revision("case")
    kind = s.CharField(max_length=30, help_text="The key of a kind of outcome.")
    answers = several(GivenAnswer, 100)


class SuppliedScore(Body):
    affiliate = Id()
    score = s.FloatField(min_value=0, max_value=scores.HIGHEST_SCORE)


class SuppliedScores(Body):
    revision = Revision("case")
    scores = several(
        SuppliedScore, 5000, allow_null=True, help_text="Null leaves it to the scorer."
    )


def _case_operation(route: str, body: type[Body]) -> Any:
    method, _, path = route.partition(" ")
    return operation(f"{method} cases/{{case}}/{path}", EDIT, body=body, returns=CaseSerializer)


@operation("GET cases/{case}/fits/", VIEW, returns=list_of(Fit))
def list_case_fits(call: Call, case: Case) -> Any:
    """Say what stands against each affiliate, for this case and any that would move with it."""
    notes.record_view(actor=call.actor, case=case)
    cases = transferring.moving_with(case)
    return {"results": EligibilityChecker(cases, year_to_spend(case)).check_all(cases)}


@operation("POST cases/{case}/notes/", EDIT, body=Reason)
def add_case_note(call: Call, case: Case) -> None:
    """Put a note on a case's timeline."""
    notes.add_note(actor=call.actor, case=case, **call.body)


@_case_operation("POST transfer/", Transfer)
def transfer_case(call: Call, case: Case) -> Any:
    """Transfer a placed case, with any that are cross-referenced and placed beside it.

    That is an override, and supervisors are told.
    """
    given = {**call.body, "to": find(Affiliate, call.body["to"])}
    transferring.transfer_case(actor=call.actor, case=case, **given)
    return case_detail(call, case)


@_case_operation("POST correct-arrival/", ArrivalCorrection)
def correct_arrival(call: Call, case: Case) -> Any:
    """Correct or take back an arrival."""
    with noting_early_dates([case.pk]) as warnings:
        travel.correct_arrival(actor=call.actor, case=case, **call.body)
    return {**case_detail(call, case), "warnings": warnings}


@_case_operation("PUT tie/", Tie)
def set_tie(call: Call, case: Case) -> Any:
    """Tie a case to an affiliate, or free it.

    A tie does not move a placed case.
    """
    affiliate = call.body["affiliate"] and find(Affiliate, call.body["affiliate"])
    with as_seen(call.actor, EDIT, case, revision=call.body["revision"]):
        constraints.set_tie(
            actor=call.actor, case=case, affiliate=affiliate, note=call.body["note"]
        )
    return case_detail(call, case)


@_case_operation("POST exclusions/", NewExclusion)
def exclude_affiliate(call: Call, case: Case) -> Any:
    """Keep a case from an affiliate.

    No round, override or transfer can then put it there.
    """
    given = {**call.body, "affiliate": find(Affiliate, call.body["affiliate"])}
    constraints.exclude_affiliate(actor=call.actor, case=case, **given)
    return case_detail(call, case)


@_case_operation("POST exclusions/{affiliate}/lift/", Reason)
def lift_exclusion(call: Call, case: Case, affiliate: Affiliate) -> Any:
    """Let a case go to an affiliate again."""
    constraints.lift_exclusion(actor=call.actor, case=case, affiliate=affiliate, **call.body)
    return case_detail(call, case)


@_case_operation("POST cross-references/", NewCrossReference)
def add_cross_reference(call: Call, case: Case) -> Any:
    """Say that two cases must settle together."""
    other = find(Case, call.body["other"])
    constraints.add_cross_reference(
        actor=call.actor, case=case, other=other, note=call.body["note"]
    )
    return case_detail(call, case)


@_case_operation("POST cross-references/{other}/remove/", Remark)
def remove_cross_reference(call: Call, case: Case, other: Case) -> Any:
    """Let two cases settle apart."""
    constraints.remove_cross_reference(actor=call.actor, case=case, other=other, **call.body)
    return case_detail(call, case)


@_case_operation("POST outcomes/", Outcomes)
def record_outcomes(call: Call, case: Case) -> Any:
    """Record whether members of an arrived case were employed."""
    given = once_each(call.body["outcomes"], "seq", "employed", field="outcomes")
    with as_seen(call.actor, EDIT, case, revision=call.body["revision"]):
        by_id = _by_member_id(case, given, "outcomes")
        # "Moved away" reads as null, so a program that sends back what it read must not clear it.
        null = set(case.members.filter(employed=None).values_list("pk", flat=True))
        by_id = {pk: each for pk, each in by_id.items() if each is not None or pk not in null}
        outcomes.record_outcomes(actor=call.actor, outcomes=by_id)
    return case_detail(call, case)


@_case_operation("POST answers/", GivenAnswers)
def record_answers(call: Call, case: Case) -> Any:
    """Record members' answers to any kind of outcome, for an arrived case."""
    given = once_each(call.body["answers"], "seq", "answer", field="answers")
    with as_seen(call.actor, EDIT, case, revision=call.body["revision"]):
        if (kind := call.body["kind"]) not in {each.key for each in all_outcomes()}:
            raise Refused("There is no kind of outcome with that key.", field="kind")
        by_id = _by_member_id(case, given, "answers")
        outcomes.record_outcomes(actor=call.actor, outcomes=by_id, kind=kind)
    return case_detail(call, case)


def _by_member_id(case: Case, by_seq: dict[int, Any], field: str) -> dict[int, Any]:
    members = dict(case.members.values_list("seq", "pk"))
    if unknown := by_seq.keys() - members.keys():
        raise Refused(f"Case {case} has no member {min(unknown)}.", field=field)
    return {members[number]: answer for number, answer in by_seq.items()}


@_case_operation("PUT scores/", SuppliedScores)
def supply_scores(call: Call, case: Case) -> Any:
    """Give a case scores from outside Annie, in place of the scorer's.

    It cannot go to an affiliate that they leave out.
    """
    given = call.body["scores"]
    by_affiliate = given and once_each(given, "affiliate", "score", field="scores")
    with as_seen(call.actor, EDIT, case, revision=call.body["revision"]):
        scores.supply_scores(actor=call.actor, scores={case.pk: by_affiliate})
    return case_detail(call, case)


def once_each(items: list[dict[str, Any]], key: str, value: str, field: str) -> dict[int, Any]:
    values = {each[key]: each[value] for each in items}
    if len(values) < len(items):
        raise s.ValidationError({field: [f"Give each {key} once."]})
    return values
