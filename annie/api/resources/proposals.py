"""An affiliate's own facts, and its proposals to change them."""

from typing import Any

from rest_framework import serializers as s

from annie.affiliates.models import MOST_CAPACITY, Affiliate, CapacityApproval, Service
from annie.affiliates.selectors import counted_services
from annie.affiliates.services.capacity import Figure
from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, filters_of, page, page_of
from annie.api.framework.serializers import (
    NULL_IS_PEOPLE,
    Answer,
    Body,
    FiscalYear,
    Id,
    Moment,
    Note,
    Revision,
    bounded,
    list_of,
)
from annie.api.path_objects import find
from annie.common.errors import Refused
from annie.records.own_fields import PREFIX
from annie.referrals.affiliate_facts import approved_figures, facts_of, offer_fields
from annie.referrals.proposal_models import Proposal
from annie.referrals.proposals import proposals, proposed_figures
from annie.referrals.services import proposals as services
from annie.tenancy.roles import Permission

TAG = "Proposals"
PROPOSE, DECIDE = Permission.PROPOSE_CHANGES, Permission.EDIT_AFFILIATES
_FACTS = f"`status` and supports. An offer of the agency's own is `{PREFIX}` and its field's key."


class ApprovedFigure(Answer):
    service = s.IntegerField(source="service_id", allow_null=True, help_text=NULL_IS_PEOPLE)
    fiscal_year = s.IntegerField()
    amount = s.IntegerField()


class ProposedFigure(ApprovedFigure):
    id = s.IntegerField()
    affiliate = s.IntegerField(source="affiliate_id")
    state = s.ChoiceField(CapacityApproval.State.values)
    decision_note = s.CharField(source="reply")


class OwnAffiliate(Answer):
    id = s.IntegerField(source="row.pk")
    name = s.CharField(source="row.name")
    location = s.CharField(source="row.location")
    contact_name = s.CharField(source="row.contact_name")
    contact_email = s.CharField(source="row.contact_email")
    contact_phone = s.CharField(source="row.contact_phone")
    revision = s.IntegerField(source="row.revision")
    facts = s.DictField(help_text=_FACTS)
    capacity = ApprovedFigure(many=True)
    services = s.DictField(child=s.CharField(), help_text="Counted services' names, by id.")


class ProposalSerializer(Answer):
    id = s.IntegerField()
    affiliate = s.IntegerField(source="affiliate_id")
    kind = s.ChoiceField(Proposal.Kind.values)
    before = s.DictField(help_text=_FACTS)
    after = s.DictField(help_text=_FACTS)
    reason = s.CharField()
    state = s.ChoiceField(Proposal.State.values)
    requested_at = Moment()
    decided_at = Moment(allow_null=True)
    decision_note = s.CharField()


class ProposalQuery(Paging):
    affiliate = Id(required=False)
    state = s.ChoiceField(Proposal.State.values, required=False)


class NewProposal(Body):
    facts = s.DictField(help_text=_FACTS)
    reason = Note(required=True)


class NewFigure(Body):
    service = Id(allow_null=True, default=None, help_text=NULL_IS_PEOPLE)
    fiscal_year = FiscalYear()
    amount = bounded(0, MOST_CAPACITY)
    reason = Note(required=True)


class ProposalRejection(Body):
    note = Note(required=True)


class ProposalApproval(Body):
    note = Note()
    revision = Revision("affiliate", required=False)


@operation("GET own-affiliates/", PROPOSE, returns=list_of(OwnAffiliate))
def list_own_affiliates(call: Call) -> Any:
    """Read the capacity, supports and contacts of the affiliates that you work for."""
    offers, names = offer_fields(), {s.key: s.name for s in counted_services() if s.pk}
    rows = [
        {"row": row, "facts": facts_of(row, offers), "capacity": approved_figures(row)}
        for row in Affiliate.objects.all()
    ]
    return {"results": [row | {"services": names} for row in rows]}


@operation(
    "POST own-affiliates/{affiliate}/proposals/",
    PROPOSE,
    body=NewProposal,
    returns=ProposalSerializer,
    status=201,
)
def propose_change(call: Call, affiliate: Affiliate) -> Proposal:
    """Propose a change of supports, or else a `status` of `paused` or `active`."""
    return services.propose_change(actor=call.actor, affiliate=affiliate, **call.body)


@operation(
    "POST own-affiliates/{affiliate}/capacity/",
    PROPOSE,
    body=NewFigure,
    returns=ProposedFigure,
    status=201,
)
def propose_capacity(call: Call, affiliate: Affiliate) -> CapacityApproval:
    """Propose a figure. A supervisor decides it under `capacity-approvals/`."""
    service = call.body["service"] and find(Service, call.body["service"])
    if service and service.retired:
        raise Refused(f"The agency no longer counts {service}.", field="service")
    call.body["service"] = service or None
    figure = Figure(affiliate, **call.body)
    return services.propose_capacity(actor=call.actor, figures=[figure])[0]


@operation("GET proposed-figures/", PROPOSE, query=ProposalQuery, returns=page_of(ProposedFigure))
def list_proposed_figures(call: Call) -> Any:
    """List the figures that your affiliates have proposed."""
    return page(call, proposed_figures().filter(**filters_of(call)))


@operation("POST proposed-figures/{proposed_figure}/withdraw/", PROPOSE)
def withdraw_proposed_figure(call: Call, figure: CapacityApproval) -> None:
    """Withdraw a figure that still waits."""
    services.withdraw_proposed_capacity(actor=call.actor, requests=[figure])


@operation(
    "GET proposals/",
    Permission.VIEW_FAMILIES,
    query=ProposalQuery,
    returns=page_of(ProposalSerializer),
)
def list_proposals(call: Call) -> Any:
    """List proposals of supports and pauses. An affiliate's staff get only their own."""
    return page(call, proposals().filter(**filters_of(call)))


@operation("POST proposals/{proposal}/withdraw/", PROPOSE)
def withdraw_proposal(call: Call, proposal: Proposal) -> None:
    """Withdraw a proposal that still waits."""
    services.withdraw_proposal(actor=call.actor, proposal=proposal)


@operation("POST proposals/{proposal}/approve/", DECIDE, body=ProposalApproval)
def approve_proposal(call: Call, proposal: Proposal) -> None:
    """Approve a proposal. If the agency has since changed the same facts, give `revision`."""
    services.decide_proposal(actor=call.actor, proposal=proposal, approve=True, **call.body)


@operation("POST proposals/{proposal}/reject/", DECIDE, body=ProposalRejection)
def reject_proposal(call: Call, proposal: Proposal) -> None:
    """Turn a proposal down, with a note that the affiliate's staff can read."""
    services.decide_proposal(actor=call.actor, proposal=proposal, approve=False, **call.body)
