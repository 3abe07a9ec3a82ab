from django.db import models

from annie.affiliates.models import Affiliate, ChangeRequest
from annie.tenancy.affiliate_scope import AffiliateScope


class Proposal(ChangeRequest):
    """An affiliate's request to change its supports, or to begin or end a pause.

    A figure that it proposes is a `CapacityApproval`, like the agency's own.
    """

    class Kind(models.TextChoices):
        SUPPORTS = "supports", "Change supports"
        PAUSE = "pause", "Pause new cases"
        RESUME = "resume", "End the pause"

    affiliate = models.ForeignKey(Affiliate, on_delete=models.PROTECT, related_name="+")
    kind = models.CharField(max_length=10, choices=Kind.choices)
    # Both hold only what would change, under the names that `affiliate_facts.facts_of` gives.
    before = models.JSONField()
    after = models.JSONField()

    def __str__(self) -> str:
        return f"Proposal {self.pk}"

    @classmethod
    def affiliate_filter(cls, scope: AffiliateScope) -> models.Q:
        return models.Q(affiliate__in=scope.affiliate_ids)
