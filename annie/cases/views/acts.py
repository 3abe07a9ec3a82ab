"""What is done to one case at a time."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annie.affiliates.models import Affiliate
from annie.cases.fit import Prospects
from annie.cases.forms import life
from annie.cases.models import Case
from annie.cases.selectors import year_to_spend
from annie.cases.services import bonds, notes, transferring, travel
from annie.cases.views.detail import access_case
from annie.tenancy.actor import Actor
from annie.tenancy.errors import Refused
from annie.tenancy.pages import FORM, POST, agency_url, agency_view, go_to
from annie.tenancy.roles import Permission
from annie.ui.forms import refusals_on

editing = agency_view(Permission.EDIT_CASES, FORM)


@agency_view(Permission.EDIT_CASES, POST)
def note(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case, form = access_case(pk), life.ReasonForm(request.POST)
    if not form.is_valid():
        raise Refused("Write a note of up to 10,000 characters.")
    notes.add_note(actor=actor, case=case, **form.cleaned_data)
    messages.success(request, "Your note is on the timeline.")
    return go_to("cases:detail", pk)


@editing
def transfer(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case = access_case(pk)
    transferring.require_transferable(case)
    notes.record_view(actor=actor, case=case)
    form = life.TransferForm(request.POST or None, initial={"revision": case.revision})
    if form.is_valid():
        to = form.cleaned_data["to"]
        accepted = request.POST.getlist(f"accepted-{to.pk}")
        with refusals_on(form):
            moved = transferring.transfer_case(
                actor=actor, case=case, accepted=accepted, **form.cleaned_data
            )
            messages.success(request, f"Transferred to {to}: {', '.join(map(str, moved))}.")
            return go_to("cases:detail", pk)
    cases, year = transferring.moving_with(case), year_to_spend(case)
    fits = Prospects(cases, year).everywhere(cases)
    context = {
        "case": case,
        "form": form,
        "others": cases[1:],
        "people": sum(each.size for each in cases),
        "year": year,
        "fits": [fit for fit in fits if fit.affiliate != case.affiliate],
    }
    return render(request, "cases/transfer.html", context)


@editing
def correct_arrival(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case = access_case(pk)
    initial = {"day": case.arrived_on, "revision": case.revision}
    return _form_page(
        request,
        case,
        life.CorrectionForm(request.POST or None, initial=initial),
        partial(travel.correct_arrival, actor=actor),
        title=f"Correct the arrival of case {case}",
        lead="The timeline keeps both the mistake and the correction.",
        done="The arrival is corrected.",
    )


@editing
def tie(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case = access_case(pk)
    return _form_page(
        request,
        case,
        life.TieForm(request.POST or None, initial={"affiliate": case.tied_to}),
        partial(bonds.set_tie, actor=actor),
        title=f"Change the tie of case {case}",
        lead="A tied case joins relatives at one affiliate. A tie does not move a placed case.",
        done="The tie is saved.",
    )


@editing
def exclude(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case = access_case(pk)
    return _form_page(
        request,
        case,
        life.ExclusionForm(request.POST or None),
        partial(bonds.exclude_affiliate, actor=actor),
        title=f"Keep case {case} from an affiliate",
        lead="No round, override or transfer can then put it there.",
        done="The exclusion is saved.",
    )


@editing
def lift_exclusion(request: HttpRequest, actor: Actor, pk: int, affiliate_id: int) -> HttpResponse:
    case, affiliate = access_case(pk), get_object_or_404(Affiliate.objects, pk=affiliate_id)
    return _form_page(
        request,
        case,
        life.ReasonForm(request.POST or None),
        partial(bonds.lift_exclusion, actor=actor, affiliate=affiliate),
        title=f"Let case {case} go to {affiliate} again",
        lead="An exclusion may protect the family. Lift it only if you know why it was made.",
        done="The exclusion is lifted.",
        submit="Lift the exclusion",
    )


@editing
def link(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case = access_case(pk)
    return _form_page(
        request,
        case,
        life.CrossReferenceForm(request.POST or None),
        partial(bonds.add_cross_reference, actor=actor),
        title=f"Cross-reference case {case}",
        lead="The two settle together, with any case that either is cross-referenced with.",
        done="The cases are cross-referenced.",
    )


@editing
def unlink(request: HttpRequest, actor: Actor, pk: int, other_id: int) -> HttpResponse:
    case, other = access_case(pk), access_case(other_id)
    return _form_page(
        request,
        case,
        life.NoteForm(request.POST or None),
        partial(bonds.remove_cross_reference, actor=actor, other=other),
        title=f"Remove the cross-reference of {case} and {other}",
        lead="They may then be placed apart.",
        done="The cross-reference is removed.",
        submit="Remove the cross-reference",
    )


def _form_page(
    request: HttpRequest,
    case: Case,
    form: forms.Form,
    service: Callable[..., Any],
    *,
    done: str,
    **words: str,
) -> HttpResponse:
    if form.is_valid():
        with refusals_on(form):
            service(case=case, **form.cleaned_data)
            messages.success(request, done)
            return go_to("cases:detail", case.pk)
    back = agency_url("cases:detail", case.pk)
    context = {"form": form, "submit": "Save", "cancel_url": back, "section": "cases", **words}
    return render(request, "ui/form_page.html", context)
