"""Asking for capacity, deciding, and withdrawing."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annie.accounts.selectors import members_who_can
from annie.affiliates import selectors
from annie.affiliates.fields import as_id, as_ids, chosen_year
from annie.affiliates.forms import CapacityForm, DecisionForm
from annie.affiliates.models import Affiliate, CapacityApproval
from annie.affiliates.services.capacity import decide_capacity, request_capacity, withdraw_capacity
from annie.common.errors import Refused
from annie.common.formatting import counted
from annie.common.queries import get_all_or_not_found
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, POST, agency_view, redirect_to
from annie.ui.forms import refusals_on
from annie.ui.pagination import page_of


@agency_view(Permission.VIEW_AFFILIATES)
def request_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    pending = list(selectors.with_binding_figure(selectors.capacity_requests_waiting()))
    decided = selectors.capacity_requests().exclude(state=CapacityApproval.State.REQUESTED)
    own = [row.pk for row in pending if row.requested_by == actor.user]
    if not actor.can(Permission.REQUEST_CAPACITY):
        own = []  # They asked in a role that they no longer hold.
    approvers = [
        user
        for user in members_who_can(Permission.APPROVE_CAPACITY)
        if user != actor.user or actor.agency.allow_self_approval
    ]
    context = {
        "pending": pending,
        "waiting": len(pending),
        "own": own,
        "nobody_to_approve": own and not approvers,
        "deciding": actor.can(Permission.APPROVE_CAPACITY)
        and (actor.agency.allow_self_approval or len(own) < len(pending)),
        "page": page_of(request, decided),
    }
    return render(request, "affiliates/requests.html", context)


@agency_view(Permission.REQUEST_CAPACITY, FORM)
def ask(request: HttpRequest, actor: Actor) -> HttpResponse:
    if pk := request.GET.get("affiliate"):
        affiliates = [get_object_or_404(Affiliate.objects, pk=as_id(pk))]
    else:
        affiliates = list(selectors.working_affiliates())
    services = selectors.counted_services()
    form = CapacityForm(request.POST or None, chosen_year(request), affiliates, services)
    if form.is_valid():
        with refusals_on(form):
            if asked := request_capacity(actor=actor, figures=form.figures()):
                text = f"You asked for {counted(len(asked), 'figure')}. Only approved figures bind."
                messages.success(request, text)
                return redirect_to("affiliates:requests")
            form.add_error(None, "These figures are already approved, or already wait.")
    return render(request, "affiliates/request_form.html", {"form": form})


@agency_view(Permission.APPROVE_CAPACITY, POST)
def decide(request: HttpRequest, actor: Actor) -> HttpResponse:
    requests, form = _selected_requests(request), DecisionForm(request.POST)
    if not form.is_valid():
        raise Refused("Choose to approve or to reject, and keep any comment short.")
    approve = form.cleaned_data["decision"] == "approve"
    decide_capacity(actor=actor, requests=requests, approve=approve, note=form.cleaned_data["note"])
    verb = "approved" if approve else "rejected"
    messages.success(request, f"You {verb} {counted(len(requests), 'request')}.")
    return redirect_to("home" if request.POST.get("then") == "today" else "affiliates:requests")


@agency_view(Permission.REQUEST_CAPACITY, POST)
def withdraw(request: HttpRequest, actor: Actor) -> HttpResponse:
    requests = _selected_requests(request)
    withdraw_capacity(actor=actor, requests=requests)
    messages.success(request, f"You withdrew {counted(len(requests), 'request')}.")
    return redirect_to("affiliates:requests")


def _selected_requests(request: HttpRequest) -> list[CapacityApproval]:
    ids = as_ids(request.POST.getlist("request"))
    return list(get_all_or_not_found(CapacityApproval.objects, ids).values())
