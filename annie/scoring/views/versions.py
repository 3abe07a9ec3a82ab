"""The list of scorers, and what can be done to them."""

from datetime import date
from typing import Any, cast

from django.contrib import messages
from django.forms import ChoiceField, Form
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annie.cases.outcome_kinds import all_outcomes, chosen_outcome
from annie.common.errors import Stale
from annie.common.formatting import counted
from annie.jobs.selectors import latest_job
from annie.scoring import selectors
from annie.scoring.field_checks import check_fields
from annie.scoring.forms import DecisionForm, TrainingForm
from annie.scoring.models import ScorerVersion, Series, feature_labels
from annie.scoring.own_fields import changes_since, learnable_fields
from annie.scoring.scores import report_for
from annie.scoring.services import activation, drift, series, training
from annie.scoring.services.schedule import FIRST_OUTCOMES
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, POST, agency_view, redirect_to
from annie.ui.forms import posted, refusals_on
from annie.ui.pagination import page_of
from estimation import MODELS

_CAVEAT = "Open rounds keep their scores until someone rescores them."


@agency_view(Permission.VIEW_SCORERS)
def index(request: HttpRequest, actor: Actor) -> HttpResponse:
    versions = ScorerVersion.objects.select_related("trained_by").order_by("-number")
    active = selectors.active_scorer()
    context = {
        "page": page_of(request, versions, 20),
        "active": active,
        "drift": active and active.drift_for(actor),
        "field_changes": changes_since(active),
        "field_labels": {f.key: f.label for f in learnable_fields(with_retired=True)},
        "candidate": selectors.candidate_waiting(),
        "new_outcomes": selectors.new_outcomes(),
        "outcome": chosen_outcome(),
        "outcomes": {each.key: each for each in all_outcomes()},
        "least": FIRST_OUTCOMES,
        "job": latest_job(training.SUBJECT) if actor.can(Permission.TRAIN_SCORERS) else None,
        "series": [
            (row, date.fromisoformat(min(row.values)), date.fromisoformat(max(row.values)))
            for row in Series.objects.all()
        ],
        "models": MODELS,
    }
    return render(request, "scoring/list.html", context)


@agency_view(Permission.TRAIN_SCORERS, FORM)
def train(request: HttpRequest, actor: Actor) -> HttpResponse:
    initial = {"leave_out": selectors.usual_left_out(), "own_fields": selectors.usual_fields()}
    form = TrainingForm(posted(request), initial=initial, checks=check_fields(learnable_fields()))
    features = cast(ChoiceField, form.fields["leave_out"])
    features.choices = feature_labels(actor.agency.host_languages)
    if form.is_valid():
        with refusals_on(form):
            job = training.request_training(actor=actor, **form.cleaned_data)
            return redirect_to("jobs:detail", job.pk)
    known = counted(selectors.outcomes_known(), "known outcome")
    lead = f"Free cases have {known}. The result is a candidate, unused until it is activated."
    if len(all_outcomes()) > 1:
        lead = f"It will learn “{chosen_outcome()}”. {lead}"
    labels = {"title": "Train a scorer", "lead": lead, "submit": "Start training"}
    return _form_page(request, form, None, **labels)


@agency_view(Permission.ACTIVATE_SCORERS, FORM)
def activate(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    version, active = get_object_or_404(ScorerVersion, pk=pk), selectors.active_scorer()
    if version.active:
        raise Stale(f"{version} is already active.")
    form = DecisionForm(posted(request))
    form.fields["note"].label = "Note (optional)"
    if form.is_valid():
        with refusals_on(form):
            activation.activate_scorer(actor=actor, version=version, **form.cleaned_data)
            messages.success(request, f"New rounds now use {version}. {_CAVEAT}")
            return redirect_to("scoring:list")
    cautions = [version.language_warning] if version.language_warning else []
    if active and active.outcome_key != version.outcome_key:
        cautions.append(f"Rounds will aim at “{version.outcome}” in place of “{active.outcome}”.")
    if not version.tells_affiliates_apart:
        cautions.append("It does not tell affiliates apart better than chance.")
    if version.set_aside:
        cautions.append(version.report["reporting"]["warning"])
    if version.own_fields:
        cautions += [row["warning"] for row in report_for(actor, version)["fields"] if row["leaks"]]
        cautions += changes_since(version)
    comparison = version.comparison if version.compared_with == active else None
    if comparison and comparison["better"] == "active":
        cautions.append(f"{active} predicts better.")
    lead = f"New rounds will use it{f' in place of {active}' if active else ''}. {_CAVEAT}"
    labels = {"title": f"Activate {version}", "lead": lead, "submit": "Activate"}
    return _form_page(request, form, version, cautions=cautions, **labels)


@agency_view(Permission.ACTIVATE_SCORERS, FORM)
def roll_back(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    version = get_object_or_404(ScorerVersion, pk=pk)
    if not version.active:
        raise Stale(f"{version} is not the active scorer, so there is nothing to roll back.")
    form = DecisionForm(posted(request))
    if form.is_valid():
        with refusals_on(form):
            earlier = activation.roll_back_scorer(actor=actor, version=version, **form.cleaned_data)
            messages.success(request, f"New rounds now use {earlier or 'no scorer'}. {_CAVEAT}")
            return redirect_to("scoring:list")
    then = version.replaced or "no scorer, and place families by their needs and by capacity"
    labels = {
        "title": f"Roll back {version}",
        "lead": f"New rounds will use {then}. {_CAVEAT}",
    }
    return _form_page(request, form, version, submit="Roll back", **labels)


@agency_view(Permission.TRAIN_SCORERS, POST)
def compare(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    version = get_object_or_404(ScorerVersion, pk=pk)
    return redirect_to("jobs:detail", training.request_comparison(actor=actor, version=version).pk)


@agency_view(Permission.TRAIN_SCORERS, POST)
def check_drift(request: HttpRequest, actor: Actor) -> HttpResponse:
    return redirect_to("jobs:detail", drift.request_drift_check(actor=actor).pk)


@agency_view(Permission.TRAIN_SCORERS, POST)
def remove_series(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    row = get_object_or_404(Series, pk=pk)
    series.remove_series(actor=actor, series=row)
    messages.success(request, f"“{row}” is removed. New scorers will not learn from it.")
    return redirect_to("scoring:list")


def _form_page(
    request: HttpRequest, form: Form, version: ScorerVersion | None, **labels: Any
) -> HttpResponse:
    """Render a form whose Cancel leads to the scorer's page, or with no scorer to the list."""
    back = agency_url("scoring:detail", version.pk) if version else agency_url("scoring:list")
    frame = {"cancel_url": back, "crumb": version or "Scorers", "section": "scorers"}
    return render(request, "scoring/form.html", {"form": form, **frame, **labels})
