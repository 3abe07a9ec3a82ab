from django.db import models
from django.utils import timezone

from annie.tenancy.affiliate_scope import AffiliateScope
from annie.tenancy.models import AgencyOwned, User
from annie.tenancy.roles import Role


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

    @classmethod
    def affiliate_filter(cls, scope: AffiliateScope) -> models.Q:
        return models.Q(user=scope.user_id)


class Invitation(AgencyOwned):
    """An offer of membership. The link itself is never stored, only its digest."""

    email = models.EmailField()
    roles = models.JSONField()
    affiliate_ids = models.JSONField(default=list)
    digest = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    # This is true if nobody in the agency saw the link, so that opening it proves the address.
    confirms_email = models.BooleanField(default=False)
    expires_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["agency", "email"], name="one_invitation")]

    def __str__(self) -> str:
        return f"Invitation {self.pk}"

    @property
    def role_names(self) -> list[str]:
        return [role.label for role in Role if role in self.roles]

    @property
    def expired(self) -> bool:
        return self.expires_at <= timezone.now()


class SetUpLink(models.Model):
    """A single-use link that lets whoever started the server create the first agency."""

    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Set-up link {self.pk}"
