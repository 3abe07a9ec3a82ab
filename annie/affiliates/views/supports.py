from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annie.affiliates.criteria_forms import OffersForm, SupportForm
from annie.affiliates.models import SupportDefinition
from annie.affiliates.selectors import capacity_requests_waiting, own_supports, working_affiliates
from annie.affiliates.services.supports import add_support, change_support, record_offers
from annie.common.errors import Refused
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, agency_view, redirect_to
from annie.ui.forms import posted, refusals_on

_FRAME = {"crumb": "Supports", "section": "affiliates"}


@agency_view(Permission.VIEW_AFFILIATES)
def support_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    affiliates, rows = list(working_affiliates()), []
    for each in own_supports(SupportDefinition.objects.all()):
        offers = [affiliate.own_values.get(each.offered_in.key) for affiliate in affiliates]
        rows.append((each, sum(map(bool, offers)), offers.count(None)))
    waiting = capacity_requests_waiting().count()
    context = {"rows": rows, "affiliates": len(affiliates), "waiting": waiting}
    return render(request, "affiliates/supports.html", context)


@agency_view(Permission.EDIT_AFFILIATES, FORM)
def edit(request: HttpRequest, actor: Actor, pk: int | None = None) -> HttpResponse:
    support = None if pk is None else get_object_or_404(SupportDefinition.objects, pk=pk)
    form = SupportForm(posted(request), support)
    if form.is_valid():
        given: dict[str, Any]
        data, values = form.cleaned_data, form.chosen_values()
        try:
            if support is None:
                given = {
                    name: data[name] for name in ("name", "field", "offered_in") if name in data
                }
                added = add_support(actor=actor, values=values, **given)
                return redirect_to("affiliates:offers", added.pk)
            given = {name: data[name] for name in ("name", "retired", "revision")}
            saved = change_support(actor=actor, support=support, values=values, **given)
            messages.success(request, f"“{saved}” is saved.")
            return redirect_to("affiliates:supports")
        except Refused as refusal:
            form.show_refusal(refusal.field, refusal.message)
    context = {
        "title": f"Edit “{support}”" if support else "Add a support",
        "lead": "What is not recorded about a case is never held against an affiliate.",
        "form": form,
        "submit": "Save" if support else "Add, and say who offers it",
        "cancel_url": agency_url("affiliates:supports"),
    }
    return render(request, "affiliates/support_form.html", context | _FRAME)


@agency_view(Permission.EDIT_AFFILIATES, FORM)
def offers(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    row = get_object_or_404(SupportDefinition.objects, pk=pk)
    [support] = own_supports([row])
    form = OffersForm(posted(request), support.offered_in, list(working_affiliates()))
    if form.is_valid():
        with refusals_on(form):
            record_offers(actor=actor, support=row, offers=form.offers())
            messages.success(request, f"“{row}” is saved for each affiliate.")
            return redirect_to("affiliates:supports")
    question = "Limits on {}" if support.source.is_number else "Who offers {}?"
    context = {
        "title": question.format(row),
        "lead": support.description,
        "support": support,
        "form": form,
        "submit": "Save",
        "cancel_url": agency_url("affiliates:supports"),
    }
    return render(request, "affiliates/offers.html", context | _FRAME)
