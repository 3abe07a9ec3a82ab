"""Queries on affiliates' proposals. The affiliate scope narrows each to their staff's own."""

from django.db.models import QuerySet

from annie.affiliates.models import CapacityApproval
from annie.referrals.proposal_models import Proposal


def proposals() -> QuerySet[Proposal]:
    return Proposal.objects.select_related("affiliate", "requested_by").order_by("-pk")


def waiting_proposals() -> QuerySet[Proposal]:
    """Supports and pauses, oldest first. Proposed figures are in `capacity_requests_waiting`."""
    return proposals().filter(state=Proposal.State.REQUESTED).order_by("pk")


def proposed_figures() -> QuerySet[CapacityApproval]:
    proposed = CapacityApproval.objects.filter(by_affiliate=True)
    return proposed.prefetch_related("service").order_by("-pk")
