"""The page on which an agency defines its outcomes."""

from dataclasses import asdict

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.cases.outcome_kinds import all_outcomes, outcome_by_key
from annie.cases.selectors import outcomes_due
from annie.cases.services import outcome_kinds as services
from annie.common.formatting import counted
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, POST, agency_view, redirect_to
from annie.ui.forms import DateInput, posted, refusals_on


class OutcomeForm(forms.Form):
    wording = forms.CharField(
        label="Was each adult …",
        help_text="Finish the question, as in “in work” or “still living there”. Yes must be the "
        "good answer. Leave out the time, which Annie adds.",
    )
    days = forms.IntegerField(label="Days after arrival", help_text="A year is 365.")
    about_staying = forms.BooleanField(
        label="It asks whether people stayed",
        help_text="Someone who has left is then a “No”, and “Moved away” is not offered.",
        required=False,
    )
    asked_from = forms.DateField(
        label="Ask it of families who arrived from",
        help_text="Leave it empty to start with those for whom it falls due today, so that nothing "
        "is overdue. You can still record or import earlier families' answers.",
        widget=DateInput,
        required=False,
    )


@agency_view(Permission.MANAGE_AGENCY)
def listing(request: HttpRequest, actor: Actor) -> HttpResponse:
    return render(request, "cases/outcome_kinds.html", {"outcomes": all_outcomes()})


@agency_view(Permission.MANAGE_AGENCY, FORM)
def edit(request: HttpRequest, actor: Actor, key: str = "") -> HttpResponse:
    outcome = outcome_by_key(key) if key else None
    if outcome and outcome.is_first:
        return redirect_to("accounts:settings")
    form = OutcomeForm(posted(request), initial=asdict(outcome) if outcome else None)
    if form.is_valid():
        with refusals_on(form):
            if outcome:
                saved = services.change_outcome(actor=actor, key=key, **form.cleaned_data)
            else:
                saved = services.define_outcome(actor=actor, **form.cleaned_data)
            due = counted(outcomes_due(outcomes=[saved]).count(), "case")
            messages.success(request, f"“{saved}” is saved. It is due now for {due}.")
            return redirect_to("cases:outcome_kinds")
    context = {
        "form": form,
        "title": f"Change “{outcome}”" if outcome else "Define an outcome",
        "submit": "Save",
        "cancel_url": agency_url("cases:outcome_kinds"),
        "crumb": "Outcomes",
        "section": "settings",
    }
    return render(request, "ui/form_page.html", context)


@agency_view(Permission.MANAGE_AGENCY, POST)
def retire(request: HttpRequest, actor: Actor, key: str, retired: bool) -> HttpResponse:
    services.retire_outcome(actor=actor, key=key, retired=retired)
    now = "is retired. Its answers are kept" if retired else "is asked for again"
    messages.success(request, f"“{outcome_by_key(key)}” {now}.")
    return redirect_to("cases:outcome_kinds")


@agency_view(Permission.MANAGE_AGENCY, POST)
def choose(request: HttpRequest, actor: Actor, key: str) -> HttpResponse:
    services.choose_outcome(actor=actor, key=key)
    messages.success(
        request,
        f"New scorers will learn “{outcome_by_key(key)}”. Rounds keep to the active scorer until a "
        "supervisor activates a new one.",
    )
    return redirect_to("cases:outcome_kinds")
