from functools import cached_property

from django.db import models

from annie.cases.outcome_kinds import outcome_by_key
from annie.records.outcomes import EMPLOYED, Outcome
from annie.tenancy.models import AgencyOwned, User


class Backtest(AgencyOwned):
    """One fiscal year placed again. It holds aggregates only."""

    class State(models.TextChoices):
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    class ModelKind(models.TextChoices):
        """The keys of `estimation.MODELS` that a backtest can train."""

        HIERARCHICAL = "hierarchical", "Hierarchical logit"
        TREES = "trees", "Gradient-boosted trees"

    fiscal_year = models.PositiveSmallIntegerField()
    case_scores = models.JSONField()
    time_limit = models.FloatField(help_text="Seconds for each solve.")
    model = models.CharField(max_length=30, choices=ModelKind, default=ModelKind.HIERARCHICAL)
    synthetic = models.BooleanField()

    state = models.CharField(max_length=10, choices=State.choices, default=State.RUNNING)
    units = models.JSONField(default=list)
    handed_out = models.PositiveSmallIntegerField(default=0, help_text="Units that have a job.")
    error = models.TextField(blank=True)
    # `summary` describes the inputs and holds the headline figures. `result` holds the tables.
    summary = models.JSONField(default=dict)
    result = models.JSONField(default=dict)

    created_by = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    finished_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"Backtest of fiscal year {self.fiscal_year}"

    @cached_property
    def outcome(self) -> Outcome:
        return outcome_by_key(self.summary.get("outcome", EMPLOYED))

    @property
    def running(self) -> bool:
        return self.state == self.State.RUNNING


class BacktestPart(AgencyOwned):
    """An input or a unit's answer. It holds case-level data, so it is deleted when the run ends."""

    backtest = models.ForeignKey(Backtest, on_delete=models.CASCADE, related_name="+")
    name = models.CharField(max_length=20)
    data = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["backtest", "name"], name="one_part_a_name")]

    def __str__(self) -> str:
        return self.name
