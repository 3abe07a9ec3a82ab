"""The pages on which staff read their affiliate's facts, and propose changes to them."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annie.affiliates.fields import chosen_year
from annie.affiliates.models import Affiliate
from annie.cases.selectors import this_fiscal_year
from annie.referrals import affiliate_facts
from annie.referrals.proposal_forms import ProposedCapacityForm, ProposedSupportsForm, ReasonForm
from annie.referrals.proposal_models import Proposal
from annie.referrals.proposals import proposals, proposed_figures
from annie.referrals.services import proposals as services
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, POST, agency_view, redirect_to
from annie.ui.forms import posted, refusals_on

PROPOSE = Permission.PROPOSE_CHANGES
_MOST_PAST = 10


@agency_view(PROPOSE)
def index(request: HttpRequest, actor: Actor) -> HttpResponse:
    affiliates = list(Affiliate.objects.all())
    if len(affiliates) == 1:
        return _page(request, affiliates[0])
    return render(request, "referrals/proposals/affiliates.html", {"affiliates": affiliates})


@agency_view(PROPOSE)
def page(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    return _page(request, get_object_or_404(Affiliate.objects, pk=pk))


@agency_view(PROPOSE, FORM)
def capacity(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    affiliate, year = get_object_or_404(Affiliate.objects, pk=pk), chosen_year(request)
    form = ProposedCapacityForm(posted(request), affiliate, year)
    if form.is_valid():
        with refusals_on(form):
            services.propose_capacity(actor=actor, figures=form.figures())
            return _sent(request, pk)
    lead = "Give the total for the whole year. Leave a box empty to keep its figure."
    return _form_page(request, affiliate, form, f"Propose capacity for fiscal year {year}", lead)


@agency_view(PROPOSE, FORM)
def supports(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    affiliate = get_object_or_404(Affiliate.objects, pk=pk)
    form = ProposedSupportsForm(posted(request), affiliate)
    if form.is_valid():
        with refusals_on(form):
            given = {name: form.cleaned_data[name] for name in ("reason", "revision")}
            services.propose_change(actor=actor, affiliate=affiliate, facts=form.facts(), **given)
            return _sent(request, pk)
    lead = "This starts from your proposal that waits, and replaces it." * bool(form.replaces)
    template = "referrals/proposals/supports_form.html"
    return _form_page(request, affiliate, form, "Propose a change of supports", lead, template)


@agency_view(PROPOSE, FORM)
def status(request: HttpRequest, actor: Actor, pk: int, to: str) -> HttpResponse:
    affiliate, form = get_object_or_404(Affiliate.objects, pk=pk), ReasonForm(posted(request))
    if form.is_valid():
        with refusals_on(form):
            facts = {"status": to}
            services.propose_change(
                actor=actor, affiliate=affiliate, facts=facts, **form.cleaned_data
            )
            return _sent(request, pk)
    if to == Affiliate.Status.ACTIVE:
        return _form_page(request, affiliate, form, "Propose to end the pause")
    lead = "A pause stops new cases. Families that are already referred to you still come."
    return _form_page(request, affiliate, form, "Propose a pause", lead)


@agency_view(PROPOSE, POST)
def withdraw(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    proposal = get_object_or_404(Proposal.objects, pk=pk)
    services.withdraw_proposal(actor=actor, proposal=proposal)
    return _withdrawn(request, proposal.affiliate_id)


@agency_view(PROPOSE, POST)
def withdraw_figure(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    figure = get_object_or_404(proposed_figures(), pk=pk)
    services.withdraw_proposed_capacity(actor=actor, requests=[figure])
    return _withdrawn(request, figure.affiliate_id)


def _page(request: HttpRequest, affiliate: Affiliate) -> HttpResponse:
    offers, year = affiliate_facts.offer_fields(), this_fiscal_year()
    rows: list[dict[str, Any]] = [
        *(
            {"row": row, "reply": row.reply}
            for row in proposed_figures().filter(affiliate=affiliate)
        ),
        *(
            {
                "row": row,
                "reply": row.decision_note,
                "changes": affiliate_facts.differences(row, offers),
            }
            for row in proposals().filter(affiliate=affiliate)
        ),
    ]
    rows.sort(key=lambda each: each["row"].decided_at or each["row"].requested_at, reverse=True)
    waits = Proposal.State.REQUESTED
    context = {
        "affiliate": affiliate,
        "years": (year, year + 1),
        "figures": affiliate_facts.approved_figures(affiliate),
        "supports": affiliate_facts.supports_in_words(affiliate, offers),
        "waiting": [each for each in rows if each["row"].state == waits],
        "past": [each for each in rows if each["row"].state != waits][:_MOST_PAST],
    }
    return render(request, "referrals/proposals/affiliate.html", context)


def _form_page(
    request: HttpRequest,
    affiliate: Affiliate,
    form: forms.Form,
    title: str,
    lead: str = "",
    template: str = "referrals/proposals/form.html",
) -> HttpResponse:
    context = {
        "form": form,
        "title": title,
        "lead": lead,
        "submit": "Send to the agency",
        "crumb": affiliate,
        "cancel_url": agency_url("referrals:own_affiliate", affiliate.pk),
    }
    return render(request, template, context)


def _sent(request: HttpRequest, pk: int) -> HttpResponse:
    messages.success(request, "Your proposal is sent. Nothing changes until it is approved.")
    return redirect_to("referrals:own_affiliate", pk)


def _withdrawn(request: HttpRequest, pk: int) -> HttpResponse:
    messages.success(request, "The proposal is withdrawn.")
    return redirect_to("referrals:own_affiliate", pk)
