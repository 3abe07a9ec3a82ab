from functools import cached_property
from typing import ClassVar
from uuid import uuid4

from django.db import models

from annie.cases.outcome_kinds import outcome_by_key
from annie.records.host_languages import in_words
from annie.records.outcomes import EMPLOYED, Outcome
from annie.tenancy.actor import Actor
from annie.tenancy.models import AgencyOwned, User, usual_host_languages
from annie.tenancy.roles import Permission
from annie.tenancy.scope import ScopedManager, ScopedQuerySet, current_agency
from estimation import FEATURES


def feature_labels(hosts: list[str]) -> dict[str, str]:
    """Return each feature's label. The key "english" stands for the host languages."""
    return FEATURES | {"english": in_words(hosts)}


class DeferLargeFieldsManager(ScopedManager["ScorerVersion"]):
    """Defers the large JSON columns. A `select_related` from another model still loads them."""

    def get_queryset(self) -> ScopedQuerySet["ScorerVersion"]:
        return super().get_queryset().defer(*ScorerVersion.LARGE)


class ScorerVersion(AgencyOwned):
    """The result of one training run. Its numbers and its report never change."""

    class State(models.TextChoices):
        CANDIDATE = "candidate"  # never used
        ACTIVE = "active"
        RETIRED = "retired", "Used before"

    LARGE = ("scorer", "report", "learned_from")

    number = models.PositiveIntegerField()
    # Caches use this as their key, because ids repeat across databases and after a restore.
    token = models.UUIDField(default=uuid4, editable=False)
    # This is `estimation.Scorer.to_dict()`. It names affiliates by id, so renaming one is safe.
    scorer = models.JSONField()
    report = models.JSONField(default=dict)
    learned_from = models.JSONField(default=list, help_text="Case ids.")
    outcome_key = models.CharField(max_length=30, default=EMPLOYED, help_text="What it learned.")
    synthetic = models.BooleanField(default=False)
    trained_by = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    trained_at = models.DateTimeField(auto_now_add=True)

    # These are copied from the report, so that lists need not load it.
    kind = models.CharField(max_length=30, blank=True)
    people = models.PositiveIntegerField(default=0)
    left_out = models.JSONField(default=list)
    host_languages = models.JSONField(default=usual_host_languages)
    own_fields = models.JSONField(default=list, help_text="Those ticked, as they then stood.")
    tells_affiliates_apart = models.BooleanField(default=False)
    set_aside = models.JSONField(default=list, help_text="Affiliates that reported unevenly.")
    outcomes_known = models.PositiveIntegerField(default=0, help_text="Tells when more come in.")

    state = models.CharField(max_length=10, choices=State.choices, default=State.CANDIDATE)
    activated_at = models.DateTimeField(null=True)
    # Rolling back returns to this scorer.
    replaced = models.ForeignKey("self", null=True, on_delete=models.PROTECT, related_name="+")

    compared_with = models.ForeignKey("self", null=True, on_delete=models.PROTECT, related_name="+")
    comparison = models.JSONField(null=True)

    drift = models.JSONField(default=list, help_text="Warnings, as sentences.")
    # Where `drift` hides the values of the agency's own fields, this has the sentences with them.
    drift_with_values = models.JSONField(default=list)
    drift_checked_at = models.DateTimeField(null=True)

    objects: ClassVar[DeferLargeFieldsManager] = DeferLargeFieldsManager()

    class Meta:
        base_manager_name = "objects"
        constraints = [
            models.UniqueConstraint(fields=["agency", "number"], name="one_scorer_number"),
            models.UniqueConstraint(
                fields=["agency"], condition=models.Q(state="active"), name="one_active_scorer"
            ),
        ]

    def __str__(self) -> str:
        return f"Scorer {self.number}"

    @cached_property
    def outcome(self) -> Outcome:
        return outcome_by_key(self.outcome_key)

    @property
    def active(self) -> bool:
        return self.state == self.State.ACTIVE

    def drift_for(self, actor: Actor) -> list[str]:
        warnings: list[str] = self.drift_with_values if actor.can(Permission.VIEW_CASES) else []
        return warnings or self.drift

    @property
    def feature_labels(self) -> dict[str, str]:
        return feature_labels(self.host_languages)

    @property
    def language_warning(self) -> str:
        """Say so if the agency's host languages are not those that this scorer learned with."""
        agency = current_agency()
        if self.host_languages == agency.host_languages:
            return ""
        return (
            f"{self} learned under other host languages. It still looks at who speaks "
            f"{in_words(self.host_languages)}. Train a new scorer to learn from who speaks "
            f"{agency.host_languages_in_words}."
        )


class Series(AgencyOwned):
    """An economic series, such as the unemployment rate."""

    name = models.CharField(max_length=60)
    values = models.JSONField(default=dict, help_text="By ISO date.")

    class Meta:
        ordering = ["name"]
        verbose_name_plural = "series"
        constraints = [models.UniqueConstraint(fields=["agency", "name"], name="one_series_name")]

    def __str__(self) -> str:
        return self.name
