"""The agency's checklist, and the tasks that it gives each family."""

from django.db import models
from django.db.models import Q
from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.cases.models import Case
from annie.tenancy.affiliate_scope import AffiliateScope
from annie.tenancy.models import AgencyOwned


class ChecklistItem(AgencyOwned):
    """Something to do for every family. A removed item is kept, for the trail to name."""

    MOST_DAYS = 730

    title = models.CharField(max_length=100)
    days = models.SmallIntegerField()  # They count from arrival, so before it they are negative.
    removed = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.title

    @classmethod
    def affiliate_filter(cls, scope: AffiliateScope) -> Q:
        """Every affiliate works from the same list."""
        return Q(pk__isnull=False)

    @property
    def timing(self) -> str:
        if not self.days:
            return "On the day of arrival"
        days = "1 day" if abs(self.days) == 1 else f"{abs(self.days)} days"
        return f"{days} {'before' if self.days < 0 else 'after'} arrival"


class Task(AgencyOwned):
    """One item, for one family at one affiliate. `checklists.tasks` works out its due date."""

    class State(models.TextChoices):
        OPEN = "open", "To do"
        DONE = "done"
        NOT_NEEDED = "not_needed", "Not needed"

    case = models.ForeignKey(Case, on_delete=models.CASCADE, related_name="tasks")
    affiliate = models.ForeignKey(Affiliate, on_delete=models.PROTECT, related_name="+")
    item = models.ForeignKey(ChecklistItem, on_delete=models.PROTECT, related_name="+")
    state = models.CharField(max_length=10, choices=State.choices, default=State.OPEN)
    made_on = models.DateField(default=timezone.localdate)
    # The trail says who ticked it.
    ticked_at = models.DateTimeField(null=True)
    ticked_by_agency = models.BooleanField(default=False)
    # The family has left the affiliate. The row stays only as a record of the work that was done.
    ended = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["case", "item"], condition=Q(ended=False), name="one_task_an_item"
            )
        ]
        indexes = [models.Index(fields=["agency", "state"])]

    def __str__(self) -> str:
        return f"Task {self.pk}"

    @classmethod
    def affiliate_filter(cls, scope: AffiliateScope) -> Q:
        return Case.affiliate_filter(scope, "case__") & Q(ended=False)
