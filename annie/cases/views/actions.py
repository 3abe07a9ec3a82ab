"""A note on a case, and its transfer."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.cases.eligibility import EligibilityChecker
from annie.cases.forms import lifecycle
from annie.cases.selectors import year_to_spend
from annie.cases.services import notes, transferring
from annie.cases.views.detail import access_case
from annie.common.errors import Refused
from annie.common.limits import LONGEST_NOTE
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, POST, agency_view, redirect_to
from annie.ui.forms import refusals_on


@agency_view(Permission.EDIT_CASES, POST)
def note(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case, form = access_case(pk), lifecycle.ReasonForm(request.POST)
    if not form.is_valid():
        raise Refused(f"Write a note of up to {LONGEST_NOTE:,} characters.")
    notes.add_note(actor=actor, case=case, **form.cleaned_data)
    messages.success(request, "Your note is on the timeline.")
    return redirect_to("cases:detail", pk)


@agency_view(Permission.EDIT_CASES, FORM)
def transfer(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case = access_case(pk)
    transferring.require_transferable(case)
    notes.record_view(actor=actor, case=case)
    form = lifecycle.TransferForm(request.POST or None, initial={"revision": case.revision})
    if form.is_valid():
        to = form.cleaned_data["to"]
        accepted = request.POST.getlist(f"accepted-{to.pk}")
        with refusals_on(form):
            moved = transferring.transfer_case(
                actor=actor, case=case, accepted=accepted, **form.cleaned_data
            )
            messages.success(request, f"Transferred to {to}: {', '.join(map(str, moved))}.")
            return redirect_to("cases:detail", pk)
    cases, year = transferring.moving_with(case), year_to_spend(case)
    checked = EligibilityChecker(cases, year).check_all(cases)
    fits = [fit for fit in checked if fit.affiliate != case.affiliate]
    fits.sort(key=lambda fit: (fit.blocked, bool(fit.obstacles)))
    may_override = actor.can(Permission.APPROVE_ROUNDS)
    possible = [fit for fit in fits if not fit.blocked]
    context = {
        "case": case,
        "form": form,
        "others": cases[1:],
        "people": sum(each.size for each in cases),
        "year": year,
        "fits": fits,
        "possible": possible,
        "allowed": [fit for fit in possible if may_override or not fit.obstacles],
    }
    return render(request, "cases/transfer.html", context)
