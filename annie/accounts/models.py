from django.db import models

from annie.tenancy.models import AgencyOwned, User


class Notification(AgencyOwned):
    """Tells one member that something needs them. It may be emailed, so it names no case."""

    user = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    text = models.CharField(max_length=400)
    path = models.CharField(max_length=200)
    created_at = models.DateTimeField(auto_now_add=True)
    read_at = models.DateTimeField(null=True)
    emailed_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(fields=["agency", "user", "read_at"])]

    def __str__(self) -> str:
        return self.text
