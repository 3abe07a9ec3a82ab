"""Recording a family's arrival and outcomes, with the forms and services of the case pages."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from annie.cases.forms.early_dates import asking_about_early_dates
from annie.cases.forms.lifecycle import ArrivalForm, CorrectionForm
from annie.cases.services.notes import record_view
from annie.cases.services.travel import correct_arrival, record_arrival
from annie.referrals.family_outcomes import outcomes_of
from annie.referrals.selectors import find_family
from annie.referrals.views.form_page import family_form_page
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, agency_view, redirect_to
from annie.ui.forms import posted, refusals_on


@agency_view(Permission.RECORD_PROGRESS, FORM)
def arrival(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case, today = find_family(pk), timezone.localdate()
    form = ArrivalForm(posted(request), initial={"day": min(case.travel_on or today, today)})
    if form.is_valid():
        with refusals_on(form):
            with asking_about_early_dates(form, [pk]):
                record_arrival(actor=actor, case_ids=[pk], **form.cleaned_data)
            messages.success(request, "The arrival is recorded.")
            return redirect_to("referrals:family", pk)
    title = "Record the arrival"
    return family_form_page(request, case, form, title=title, submit=title)


@agency_view(Permission.RECORD_PROGRESS, FORM)
def correction(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case = find_family(pk)
    initial = {"day": case.arrived_on, "revision": case.revision}
    form = CorrectionForm(posted(request), initial=initial)
    if form.is_valid():
        with refusals_on(form):
            with asking_about_early_dates(form, [pk]):
                correct_arrival(actor=actor, case=case, **form.cleaned_data)
            messages.success(request, "The arrival is corrected.")
            return redirect_to("referrals:family", pk)
    return family_form_page(request, case, form, title="Correct the arrival", submit="Save")


@agency_view(Permission.VIEW_FAMILIES)
def outcomes(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    """Its forms post to the view that saves officers' answers."""
    case = find_family(pk)
    record_view(actor=actor, case=case)
    context = {"case": case, "asked": outcomes_of(case)}
    return render(request, "referrals/outcomes.html", context)
