from django.db import models
from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.cases.models import Case
from annie.tenancy.models import AgencyOwned


class Objection(AgencyOwned):
    """What a family said against its place, and the answer. The trail says who wrote each."""

    case = models.ForeignKey(Case, on_delete=models.CASCADE, related_name="objections")
    affiliate = models.ForeignKey(Affiliate, on_delete=models.PROTECT, related_name="+")
    text = models.TextField(blank=True)  # Erasure empties a text that names someone else.
    recorded_at = models.DateTimeField(default=timezone.now)
    upheld = models.BooleanField(null=True)
    answer = models.TextField(blank=True)
    answered_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"Objection {self.pk}"

    @property
    def calls_for_transfer(self) -> bool:
        """Whether it was upheld, and the family is still to travel to that affiliate."""
        still_there = self.case.affiliate_id == self.affiliate_id
        return bool(self.upheld) and still_there and self.case.status == Case.Status.PLACED
