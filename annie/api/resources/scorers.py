from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers as s

import estimation
from annie.affiliates.models import Affiliate
from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, filters_of, page, page_of
from annie.api.framework.serializers import Answer, Body, Moment, Named, Note, list_of, texts
from annie.api.path_objects import find
from annie.api.serializers.jobs import STARTS_A_JOB
from annie.cases.models import Case
from annie.cases.services.notes import record_view
from annie.fields.checks import MOST_FIELDS
from annie.scoring.field_checks import check_fields
from annie.scoring.models import ScorerVersion, Series
from annie.scoring.own_fields import changes_since, learnable_fields
from annie.scoring.scores import keys_of, people_in, report_for, scorer_of
from annie.scoring.selectors import economic_series, usual_fields, usual_left_out
from annie.scoring.services import activation, drift, series, training
from annie.tenancy.roles import Permission

TAG = "Scorers"
VIEW, TRAIN = Permission.VIEW_SCORERS, Permission.TRAIN_SCORERS
ACTIVATE = Permission.ACTIVATE_SCORERS


class Comparison(Answer):
    better = s.ChoiceField(
        ["candidate", "active"], allow_null=True, help_text="Null if neither clearly is."
    )
    headline = s.CharField()
    detail = s.CharField()
    people = s.IntegerField()


class UnevenReporter(Answer):
    affiliate = s.IntegerField()
    due = s.IntegerField(help_text="Adults in free cases whose outcome was due at training.")
    missing = s.IntegerField(help_text="How many of those had none.")


class Scorer(Answer):
    id = s.IntegerField()
    number = s.IntegerField()
    state = s.ChoiceField(ScorerVersion.State.values)
    synthetic = s.BooleanField(help_text="It learned from no real people.")
    kind = s.CharField()
    outcome = s.CharField(source="outcome_key", help_text="The key of the outcome that it learned.")
    people = s.IntegerField(help_text="How many outcomes it learned from.")
    left_out = texts()
    own_fields = s.SerializerMethodField(help_text="The keys of the fields that were ticked.")
    host_languages = texts(help_text="Those that it learned with, and still scores by.")
    language_warning = s.CharField(help_text="Empty unless the agency's are now others.")
    tells_affiliates_apart = s.BooleanField(help_text="Better than chance does.")
    set_aside = UnevenReporter(
        many=True, help_text="Affiliates that reported unevenly, and earn nothing by their record."
    )
    trained_by = Named(allow_null=True)
    trained_at = Moment()
    activated_at = Moment(allow_null=True)
    compared_with = s.IntegerField(source="compared_with_id", allow_null=True)
    comparison = Comparison(allow_null=True)
    drift = s.SerializerMethodField(help_text="Warnings from the last check.")
    drift_checked_at = Moment(allow_null=True)

    def get_own_fields(self, version: ScorerVersion) -> list[str]:
        return [each["key"] for each in version.own_fields]

    def get_drift(self, version: ScorerVersion) -> list[str]:
        return version.drift_for(self.context["actor"])


class ScorerReport(Answer):
    report = s.DictField(help_text="As stored. Its form may change with the method.")


class ScorerQuery(Paging):
    state = s.ChoiceField(ScorerVersion.State.values, required=False)


class Training(Body):
    leave_out = s.ListField(
        child=s.ChoiceField(list(estimation.FEATURES)),
        max_length=100,
        required=False,
        help_text="What it must not use. Unless given, whatever the active scorer leaves out.",
    )
    own_fields = texts(
        max_length=MOST_FIELDS,
        required=False,
        help_text="The keys of the agency's fields to learn from. Unless given, the active "
        "scorer's.",
    )


class LearnableField(Answer):
    key = s.CharField(source="field.key")
    label = s.CharField(source="field.label")  # type: ignore[assignment]
    adults = s.IntegerField(help_text="Adults in free cases with a known outcome.")
    filled = s.IntegerField(help_text="How many of those have it filled in.")
    waiting = s.IntegerField(help_text="Adults in free cases who have not arrived.")
    filled_waiting = s.IntegerField(help_text="How many of those have it filled in.")
    leak = s.CharField(allow_null=True, help_text="Why it may leak the outcome, if it may.")


class Activation(Body):
    note = Note(longest=2000)


class RollBack(Body):
    note = Note(required=True, longest=2000)


class Estimate(Answer):
    affiliate = s.IntegerField()
    score = s.FloatField(help_text="The predicted number employed.")
    low = s.FloatField()
    high = s.FloatField()


class Factor(Answer):
    feature = s.CharField()
    points = s.FloatField(help_text="Percentage points, roughly. Below zero is worse here.")
    text = s.CharField()


class Explanation(Answer):
    seq = s.IntegerField()
    probability = s.FloatField()
    elsewhere = s.FloatField(allow_null=True, help_text="The mean over the other affiliates.")
    factors = Factor(many=True)
    notes = texts(help_text="Reasons for caution.")


class EconomicSeries(Named):
    values = s.DictField(child=s.FloatField(), help_text="By date.")


@operation("GET scorers/", VIEW, query=ScorerQuery, returns=page_of(Scorer))
def list_scorers(call: Call) -> Any:
    """List scorers."""
    return page(call, ScorerVersion.objects.select_related("trained_by").filter(**filters_of(call)))


@operation("POST scorers/train/", TRAIN, body=Training, **STARTS_A_JOB)
def train_scorer(call: Call) -> Any:
    """Train a scorer on the agency's outcomes.

    The result is the newest scorer: a candidate, unused until it is activated.
    """
    leave_out = call.body.get("leave_out", usual_left_out())
    own_fields = call.body.get("own_fields", usual_fields())
    return training.request_training(actor=call.actor, leave_out=leave_out, own_fields=own_fields)


@operation("GET scorers/fields/", TRAIN, returns=list_of(LearnableField))
def list_learnable_fields(call: Call) -> Any:
    """List the agency's own fields that a scorer can learn from."""
    return {"results": check_fields(learnable_fields())}


@operation("POST scorers/check-drift/", TRAIN, **STARTS_A_JOB)
def check_drift(call: Call) -> Any:
    """Check whether recent cases still resemble those that the active scorer learned from."""
    return drift.request_drift_check(actor=call.actor)


@operation("GET scorers/{scorer}/", VIEW, returns=Scorer)
def get_scorer(call: Call, scorer: ScorerVersion) -> Any:
    """Read a scorer."""
    return scorer


@operation("GET scorers/{scorer}/report/", VIEW, returns=ScorerReport)
def get_scorer_report(call: Call, scorer: ScorerVersion) -> Any:
    """Read how a scorer did on families that it had not seen."""
    return {"report": report_for(call.actor, scorer)}


@operation("POST scorers/{scorer}/compare/", TRAIN, **STARTS_A_JOB)
def compare_scorer(call: Call, scorer: ScorerVersion) -> Any:
    """Set a scorer against the active one."""
    return training.request_comparison(actor=call.actor, version=scorer)


@operation("POST scorers/{scorer}/activate/", ACTIVATE, body=Activation, returns=Scorer)
def activate_scorer(call: Call, scorer: ScorerVersion) -> Any:
    """Have new rounds use this scorer.

    An open round keeps its own until it is rescored.
    """
    activation.activate_scorer(actor=call.actor, version=scorer, **call.body)
    return find(ScorerVersion, scorer.pk)


@operation("POST scorers/{scorer}/roll-back/", ACTIVATE, body=RollBack, returns=Scorer)
def roll_back_scorer(call: Call, scorer: ScorerVersion) -> Any:
    """Return from the active scorer to the one that it replaced."""
    activation.roll_back_scorer(actor=call.actor, version=scorer, **call.body)
    return find(ScorerVersion, scorer.pk)


@operation("GET scorers/{scorer}/cases/{case}/", Permission.VIEW_CASES, returns=list_of(Estimate))
def score_case(call: Call, scorer: ScorerVersion, case: Case) -> Any:
    """Score a case at each active affiliate, with a range.

    A case with no member of working age has no scores.
    """
    adults, keys = _adults(call, scorer, case), keys_of(list(_taking_cases()))
    if not (adults and keys):
        return {"results": []}
    total = scorer_of(scorer).estimate(adults, keys, by_case=True, macro=economic_series())
    rows = zip(keys, *(part[0] for part in total), strict=True)
    return {"results": [dict(zip(Estimate().fields, row, strict=True)) for row in rows]}


@operation(
    "GET scorers/{scorer}/cases/{case}/affiliates/{affiliate}/",
    Permission.VIEW_CASES,
    returns=list_of(Explanation),
)
def explain_score(call: Call, scorer: ScorerVersion, case: Case, affiliate: Affiliate) -> Any:
    """Say why each member of working age scores as they do at an affiliate."""
    among = keys_of(list(_taking_cases() | Affiliate.objects.filter(pk=affiliate.pk)))
    [here], model, macro = keys_of([affiliate]), scorer_of(scorer), economic_series()
    changes, whys = changes_since(scorer), []
    for adult in _adults(call, scorer, case):
        why = estimation.explain(model, adult, here, among, macro=macro)
        whys.append({"seq": adult.seq, **vars(why), "notes": [*why.notes, *changes]})
    return {"results": whys}


@operation("GET series/", VIEW, query=Paging, returns=page_of(EconomicSeries))
def list_series(call: Call) -> Any:
    """List the economic series that scorers learn from. They are added by import."""
    return page(call, Series.objects.all())


@operation("POST series/{series}/remove/", TRAIN)
def remove_series(call: Call, row: Series) -> None:
    """Remove an economic series.

    Scorers that learned from it keep their own copy.
    """
    series.remove_series(actor=call.actor, series=row)


def _adults(call: Call, scorer: ScorerVersion, case: Case) -> list[estimation.Person]:
    record_view(actor=call.actor, case=case)
    people = people_in(Case.objects.filter(pk=case.pk), scored_by=scorer)
    return [each for each in people if each.working_age]


def _taking_cases() -> QuerySet[Affiliate]:
    return Affiliate.objects.filter(status=Affiliate.Status.ACTIVE)
