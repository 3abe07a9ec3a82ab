"""The calendar of arrivals, the list of changes to travel, and one family's travel form."""

from datetime import date, timedelta

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.cases.forms.early_dates import asking_about_early_dates
from annie.cases.forms.travel import TravelForm
from annie.cases.models import Case
from annie.cases.services.browsing import record_browsing
from annie.cases.services.flights import record_travel
from annie.cases.services.notes import record_view
from annie.common.errors import Stale
from annie.common.limits import PLAUSIBLE_YEARS
from annie.referrals.arrivals import changed_travel, days_of_month
from annie.referrals.selectors import families, find_family
from annie.referrals.views.form_page import family_form_page
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, agency_view, redirect_to
from annie.ui.forms import posted, refusals_on
from annie.ui.pagination import page_of

VIEW = Permission.VIEW_FAMILIES


class CalendarQuery(forms.Form):
    month = forms.DateField(required=False, input_formats=["%Y-%m"])
    affiliate = forms.ModelChoiceField(Affiliate.objects.all(), required=False)


@agency_view(VIEW)
def calendar(request: HttpRequest, actor: Actor) -> HttpResponse:
    """It shows no names, since only a look at one family is in that case's access log."""
    query, today = CalendarQuery(request.GET), timezone.localdate()
    if not query.is_valid():
        raise Http404
    first: date = (query.cleaned_data["month"] or today).replace(day=1)
    if first.year not in PLAUSIBLE_YEARS:
        raise Http404
    record_browsing(actor=actor, where="the calendar of arrivals", permission=VIEW)
    chosen = query.cleaned_data["affiliate"]
    cases = families().filter(affiliate=chosen) if chosen else families()
    days = days_of_month(first, cases)
    landing = [case for day in days for case in day.cases]
    context = {
        "days": days,
        "today": today,
        "month": first,
        "earlier": first - timedelta(days=1),
        "later": first + timedelta(days=31),
        "cases": len(landing),
        "people": sum(case.size for case in landing),
        "undated": cases.filter(status=Case.Status.PLACED, travel_on=None).count(),
        "affiliates": list(Affiliate.objects.all()),
        "chosen": chosen,
    }
    return render(request, "referrals/travel/calendar.html", context)


@agency_view(VIEW)
def changes(request: HttpRequest, actor: Actor) -> HttpResponse:
    record_browsing(actor=actor, where="the list of changes to travel", permission=VIEW)
    context = {"page": page_of(request, changed_travel())}
    return render(request, "referrals/travel/changes.html", context)


@agency_view(Permission.RECORD_TRAVEL, FORM)
def edit(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case = find_family(pk)
    if case.status != Case.Status.PLACED:
        raise Stale("This family has arrived, so its travel can no longer be changed.")
    form = TravelForm(posted(request), initial={"day": case.travel_on})
    form.offer_flight_of([pk])
    del form.fields["note"]  # It would go on the timeline, which affiliate staff cannot read.
    if form.is_valid():
        with refusals_on(form):
            with asking_about_early_dates(form, [pk]):
                changed = record_travel(actor=actor, travel={pk: form.cleaned_data})
            messages.success(request, "Travel is saved." if changed else "Nothing has changed.")
            return redirect_to("referrals:family", pk)
    record_view(actor=actor, case=case)
    return family_form_page(request, case, form, title=f"Travel of case {case}", submit="Save")
