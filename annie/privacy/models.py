from django.db import models

from annie.tenancy.models import AgencyOwned, User


class Retention(AgencyOwned):
    """How long an agency keeps a case after it arrived or was cancelled. No row means for ever."""

    years = models.PositiveSmallIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["agency"], name="one_retention")]

    def __str__(self) -> str:
        return f"Retention for {self.years} years"


class Archive(AgencyOwned):
    """The export of a whole agency, waiting to be downloaded."""

    data = models.BinaryField()
    size = models.PositiveBigIntegerField(help_text="In bytes.")
    made_by = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    made_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Archive {self.pk}"
