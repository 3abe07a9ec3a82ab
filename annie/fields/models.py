from django.apps import apps
from django.db import models

from annie.records.own_fields import (
    LONGEST_LABEL,
    TYPE_LABELS,
    Choice,
    FieldType,
    Holder,
    OwnField,
)
from annie.tenancy.affiliate_scope import AffiliateScope
from annie.tenancy.revisions import Revised


class FieldDefinition(Revised):
    """The stored form of `records.own_fields.OwnField`. It is retired, and never deleted."""

    key = models.CharField(max_length=50)
    label = models.CharField(max_length=LONGEST_LABEL)
    holder = models.CharField(max_length=10, choices=[(h.value, h.capitalize()) for h in Holder])
    type = models.CharField(max_length=10, choices=[(t.value, TYPE_LABELS[t]) for t in FieldType])
    choices = models.JSONField(default=list, blank=True)
    headers = models.JSONField(default=list, blank=True)
    position = models.PositiveIntegerField(default=0)
    listed = models.BooleanField(default=False)
    retired = models.BooleanField(default=False)
    revision = models.PositiveIntegerField(default=1, help_text="Tells a stale edit.")

    class Meta:
        ordering = ["position", "pk"]
        constraints = [models.UniqueConstraint(fields=["agency", "key"], name="one_field_key")]

    def __str__(self) -> str:
        return self.label

    @classmethod
    def affiliate_filter(cls, scope: AffiliateScope) -> models.Q:
        """Staff see only the fields that hold their offer of a support. Supports lie above."""
        supports = apps.get_model("affiliates.supportdefinition").unscoped.filter(retired=False)
        return models.Q(pk__in=supports.values("offered_in"))

    def as_field(self) -> OwnField:
        return OwnField(
            key=self.key,
            label=self.label,
            holder=Holder(self.holder),
            type=FieldType(self.type),
            choices=tuple(
                Choice(each["key"], each["label"], each["retired"], tuple(each["former_labels"]))
                for each in self.choices
            ),
            retired=self.retired,
            listed=self.listed,
            headers=tuple(self.headers),
        )
