from django.db import models

from annie.tenancy.affiliate_scope import AffiliateScope
from annie.tenancy.models import AgencyOwned, Membership, User


class Token(AgencyOwned):
    """Lets a program act as one member of one agency. Only the secret's digest is stored.

    A token that has ended keeps its row, so that the trail can still name it.
    """

    class State(models.TextChoices):
        ACTIVE = "active"
        EXPIRED = "expired"
        REVOKED = "revoked"
        ENDED = "ended"  # Its membership ended, or its owner's sign-in was reset.

    membership = models.ForeignKey(
        Membership, null=True, on_delete=models.SET_NULL, related_name="+"
    )
    user = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    name = models.CharField(max_length=60)
    digest = models.CharField(max_length=64, unique=True)
    read_only = models.BooleanField()
    created_at = models.DateTimeField(auto_now_add=True)
    expires_at = models.DateTimeField()
    used_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name

    @classmethod
    def affiliate_filter(cls, scope: AffiliateScope) -> models.Q:
        return models.Q(user=scope.user_id)
