"""The pages on which the agency decides affiliates' proposals."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annie.referrals.affiliate_facts import differences, offer_fields
from annie.referrals.proposal_forms import ProposalDecisionForm
from annie.referrals.proposal_models import Proposal
from annie.referrals.proposals import proposals, proposed_figures, waiting_proposals
from annie.referrals.services.proposals import decide_proposal
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, agency_view, redirect_to
from annie.ui.forms import posted, refusals_on
from annie.ui.pagination import page_of


@agency_view(Permission.EDIT_AFFILIATES)
def index(request: HttpRequest, actor: Actor) -> HttpResponse:
    waits = Proposal.State.REQUESTED
    context = {
        "waiting": waiting_proposals(),
        "figures": proposed_figures().filter(state=waits).count(),
        "page": page_of(request, proposals().exclude(state=waits)),
    }
    return render(request, "referrals/proposals/list.html", context)


@agency_view(Permission.EDIT_AFFILIATES, FORM)
def decide(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    proposal, form = get_object_or_404(proposals(), pk=pk), ProposalDecisionForm(posted(request))
    if form.is_valid():
        given = dict(form.cleaned_data)
        approve = given.pop("decision") == "approve"
        with refusals_on(form):
            decide_proposal(actor=actor, proposal=proposal, approve=approve, **given)
            verb = "approved" if approve else "turned down"
            messages.success(request, f"You {verb} the proposal. {proposal.affiliate} is told.")
            return redirect_to("referrals:proposals")
    changes = differences(proposal, offer_fields())
    waits = proposal.state == Proposal.State.REQUESTED
    context = {
        "proposal": proposal,
        "form": form,
        "changes": changes,
        "outdated": waits and any(each.outdated for each in changes),
    }
    return render(request, "referrals/proposals/decide.html", context)
