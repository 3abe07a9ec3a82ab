"""Recording a family's wishes, proposing them from what matters to it, and its interview sheet."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.affiliates.models import Affiliate
from annie.cases.forms import wishes as forms
from annie.cases.interview_sheet import profiles
from annie.cases.models import Case
from annie.cases.services.common import reload_case
from annie.cases.services.notes import record_view
from annie.cases.services.wishes import set_wishes
from annie.cases.views.detail import access_case
from annie.cases.wish_obstacles import checked_wishes
from annie.cases.wish_proposals import possible_places, propose, questions_for
from annie.cases.wishes import wishes_in_order, wishes_of
from annie.fields.selectors import own_fields
from annie.records.own_fields import Holder
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, agency_view, redirect_to
from annie.ui.forms import posted, refusals_on


@agency_view(Permission.EDIT_CASES, FORM)
def record(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case = _open_case(actor, pk)
    if request.method != "POST":
        rows = [forms.Row(wish.rank, wish.affiliate.name) for wish in wishes_in_order(case)]
        form = forms.WishesForm(rows=rows, revision=case.revision)
    elif "more" in request.POST:
        rows = forms.typed_rows(request.POST)
        form = forms.WishesForm(rows=rows, revision=request.POST.get("revision"))
    else:
        form = forms.WishesForm(request.POST)
    if form.is_valid():
        # Imported ranks may have gaps, which saving an untouched form must not close.
        untouched = form.ranks == wishes_of([case]).get(pk)
        ranks = form.ranks if untouched else forms.without_gaps(form.ranks)
        with refusals_on(form):
            set_wishes(actor=actor, case=case, ranks=ranks, revision=form.cleaned_data["revision"])
            _say_saved(request, case)
            return redirect_to("cases:detail", pk)
    return render(request, "cases/wishes/record.html", {"case": case, "form": form})


@agency_view(Permission.EDIT_CASES, FORM)
def what_matters(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    """The answers are posted although nothing is saved, so that they stay out of addresses."""
    case = _open_case(actor, pk)
    places = possible_places(case)
    questions = questions_for(case, places)
    matters = forms.WhatMattersForm(posted(request), questions)
    context = {
        "case": case,
        "matters": matters,
        "has_places": bool(places),
        "has_fields": any(place.own_values for place in places),
    }
    if matters.is_valid():
        proposed = propose(places, matters.weighted_answers())
        rows = [forms.Row(each.rank, each.affiliate.name, each.reasons) for each in proposed]
        context["form"] = forms.WishesForm(rows=rows, revision=case.revision)
        context["replaces"] = case.wishes.exists()
    return render(request, "cases/wishes/what_matters.html", context)


@agency_view(Permission.VIEW_CASES)
def interview_sheet(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case = _open_case(actor, pk)
    places = list(Affiliate.objects.filter(status=Affiliate.Status.ACTIVE))
    fields = own_fields(Holder.AFFILIATE)
    regions = sorted({place.region for place in places if place.region})
    form = forms.SheetForm(request.GET, regions, fields)
    form.full_clean()
    region, shown = form.cleaned_data.get("region"), form.cleaned_data.get("shown", ())
    listed = [place for place in places if not region or place.region == region]
    context = {
        "case": case,
        "form": form,
        "region": region,
        "profiles": profiles(case, listed, [each for each in fields if each.key in shown]),
    }
    return render(request, "cases/wishes/interview_sheet.html", context)


def _open_case(actor: Actor, pk: int) -> Case:
    case = reload_case(access_case(pk))
    record_view(actor=actor, case=case)
    return case


def _say_saved(request: HttpRequest, case: Case) -> None:
    wishes = checked_wishes(case)
    if hindered := sum(bool(each.obstacles) for each in wishes):
        messages.warning(
            request,
            f"The wishes are saved, but something stands against {hindered} of them. See below.",
        )
    else:
        messages.success(request, "The wishes are saved." if wishes else "No wish is recorded.")
