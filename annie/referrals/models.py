from django.db import models
from django.db.models import F, Q
from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.cases.models import Case
from annie.referrals import checklist_models, proposal_models  # noqa: F401  Django finds them so.
from annie.tenancy.affiliate_scope import AffiliateScope
from annie.tenancy.models import AgencyOwned


class Referral(AgencyOwned):
    """One request that one affiliate take one case. A case that moves gets a new one."""

    class State(models.TextChoices):
        SENT = "sent"
        ACCEPTED = "accepted"
        DECLINED = "declined"
        WITHDRAWN = "withdrawn"  # The case left, was erased, or arrived before any answer.

    class Reason(models.TextChoices):
        HOUSING = "housing", "No suitable housing"
        LANGUAGE = "language", "No support in their language"
        MEDICAL = "medical", "Their medical needs cannot be met"
        STAFFING = "staffing", "Not enough staff"
        OTHER = "other", "Another reason"

    STANDING = (State.SENT, State.ACCEPTED)
    HIDDEN_FROM_AFFILIATES = ("note", "assurance_due")

    case = models.ForeignKey(Case, on_delete=models.CASCADE, related_name="referrals")
    affiliate = models.ForeignKey(Affiliate, on_delete=models.PROTECT, related_name="+")
    state = models.CharField(max_length=10, choices=State.choices, default=State.SENT)
    sent_at = models.DateTimeField(default=timezone.now)
    due_on = models.DateField()
    # This is the case's deadline as it stood when `due_on` was worked out.
    assurance_due = models.DateField(null=True)

    # An acceptance that is later withdrawn keeps its time. The trail says who answered.
    answered_at = models.DateTimeField(null=True)
    recorded_by_agency = models.BooleanField(default=False)
    reason = models.CharField(max_length=10, choices=Reason.choices, blank=True)
    note = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["case"],
                condition=Q(state__in=["sent", "accepted"]),
                name="one_standing_referral",
            )
        ]
        indexes = [
            models.Index(fields=["agency", "state", "due_on"]),
            # Without this, SQLite finds a case's referral by reading all that are in that state.
            models.Index(fields=["case", "agency", "state", "due_on"]),
        ]

    def __str__(self) -> str:
        return f"Referral {self.pk}"

    @classmethod
    def affiliate_filter(cls, scope: AffiliateScope) -> Q:
        """One that has ended stays in view, so that they learn of its end. Its case does not."""
        return Q(affiliate__in=scope.affiliate_ids)

    @property
    def overdue(self) -> bool:
        return self.state == self.State.SENT and self.due_on < timezone.localdate()


class UnreferredPlacement(AgencyOwned):
    """A case that was placed before Annie had referrals. It gets none unless it moves."""

    case = models.OneToOneField(Case, on_delete=models.CASCADE, related_name="+")
    affiliate = models.ForeignKey(Affiliate, on_delete=models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"Case {self.case_id} at affiliate {self.affiliate_id}"


class Question(AgencyOwned):
    """What an affiliate asked about a family, and the agency's answer."""

    case = models.ForeignKey(Case, on_delete=models.CASCADE, related_name="questions")
    affiliate = models.ForeignKey(Affiliate, on_delete=models.PROTECT, related_name="+")
    text = models.TextField()
    asked_at = models.DateTimeField(default=timezone.now)
    answer = models.TextField(blank=True)
    answered_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"Question {self.pk}"

    @classmethod
    def affiliate_filter(cls, scope: AffiliateScope) -> Q:
        """The next affiliate does not see what an earlier one asked."""
        return Case.affiliate_filter(scope, "case__") & Q(affiliate=F("case__affiliate"))
