"""The work list of outcomes that are due."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from annie.affiliates.fields import as_id
from annie.affiliates.models import Affiliate
from annie.cases.outcome_kinds import current_outcomes
from annie.cases.people import people_of
from annie.cases.selectors import outcomes_due
from annie.cases.services.browsing import record_browsing
from annie.cases.services.outcomes import record_outcomes
from annie.common.formatting import counted
from annie.records.outcomes import EMPLOYED
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import POST, agency_view, redirect_back
from annie.ui.pagination import page_of

_UNKNOWN = "unknown"


class DueFilter(forms.Form):
    affiliate = forms.ModelChoiceField(Affiliate.objects.all(), required=False, empty_label="Any")
    ahead = forms.BooleanField(label="Include the next 30 days", required=False)


@agency_view(Permission.VIEW_CASES)
def due(request: HttpRequest, actor: Actor) -> HttpResponse:
    record_browsing(actor=actor, where="the list of outcomes due")
    form = DueFilter(request.GET)
    form.is_valid()
    kinds = {each.key: each for each in current_outcomes()}
    # With none asked for, the list opens on the first kind that has work to do.
    outcome = kinds.get(request.GET.get("kind", "")) or next(
        (each for each in kinds.values() if len(kinds) > 1 and outcomes_due(0, [each]).exists()),
        next(iter(kinds.values())),
    )
    cases = outcomes_due(30 if form.cleaned_data.get("ahead") else 0, [outcome])
    if affiliate := form.cleaned_data.get("affiliate"):
        cases = cases.filter(affiliate=affiliate)
    page = page_of(request, cases.select_related("affiliate").prefetch_related("members"), 25)
    rows = [
        {
            "case": case,
            "due": outcome.due_on(case.arrived_on),
            "people": [person for person in people_of(case) if person.has_outcome],
        }
        for case in page
    ]
    context = {"form": form, "page": page, "rows": rows, "today": timezone.localdate()}
    context["outcome"] = outcome
    if len(kinds) > 1:
        context["kinds"] = [(each, outcomes_due(0, [each]).count()) for each in kinds.values()]
    return render(request, "cases/outcomes.html", context)


@agency_view(Permission.RECORD_PROGRESS, POST)
def save(request: HttpRequest, actor: Actor) -> HttpResponse:
    """Only answers that the user changed are saved, so a colleague's newer ones stand."""
    outcomes = {}
    for name in request.POST:
        prefix, _, member = name.partition("-")
        answer = request.POST[name]
        if prefix == "outcome" and answer != request.POST.get(f"was-{member}"):
            outcomes[as_id(member)] = None if answer == _UNKNOWN else str(answer)
    kind = request.POST.get("kind", EMPLOYED)
    if changed := record_outcomes(actor=actor, outcomes=outcomes, kind=kind):
        messages.success(request, f"Saved outcomes for {counted(len(changed), 'case')}.")
    else:
        messages.warning(request, "No outcome was changed.")
    return redirect_back(request)
