"""Who is acting, for which agency, and through what."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from uuid import uuid4

from django.core.exceptions import PermissionDenied
from django.db import models

from annie.common.errors import NotFound
from annie.tenancy.affiliate_scope import AffiliateScope
from annie.tenancy.models import Agency, Membership, User
from annie.tenancy.roles import Permission, Role, granting_role


class Channel(models.TextChoices):
    PAGE = "page"
    API = "api", "API token"
    IMPORT = "import"
    SYSTEM = "system"


@dataclass(frozen=True)
class Actor:
    agency: Agency
    user: User | None  # None is Annie itself: the scheduler or the command line
    roles: frozenset[str]
    channel: Channel
    request_id: str = field(default_factory=lambda: uuid4().hex)
    token_id: int | None = None  # the API token, on that channel
    affiliate_ids: frozenset[int] = frozenset()  # those that affiliate staff work for

    @classmethod
    def system(cls, agency: Agency) -> "Actor":
        return cls(agency, None, frozenset(), Channel.SYSTEM)

    @classmethod
    def member(cls, user: User, slug: str, channel: Channel = Channel.PAGE) -> "Actor":
        """An agency that the user does not belong to looks like one that does not exist."""
        memberships = Membership.unscoped.select_related("agency")
        try:
            membership = memberships.get(user=user, user__is_active=True, agency__slug=slug)
        except Membership.DoesNotExist:
            raise NotFound from None
        return cls(membership.agency, user, frozenset(), channel).holding(membership)

    def holding(self, membership: Membership) -> "Actor":
        """Return this actor with the membership's roles and affiliates."""
        roles, ids = frozenset(membership.roles), frozenset(membership.affiliate_ids)
        return replace(self, roles=roles, affiliate_ids=ids)

    @property
    def is_affiliate_staff(self) -> bool:
        return self.user is not None and Role.AFFILIATE in self.roles

    @property
    def affiliate_scope(self) -> AffiliateScope | None:
        if self.user is None or not self.is_affiliate_staff:
            return None
        return AffiliateScope(self.user.pk, self.affiliate_ids)

    def can(self, permission: Permission) -> bool:
        return self.user is None or granting_role(self.roles, permission) is not None

    def require(self, permission: Permission) -> None:
        if not self.can(permission):
            raise PermissionDenied("Your role in this agency does not allow this.")

    @cached_property
    def may(self) -> dict[str, bool]:
        """For templates: `{% if actor.may.work_board %}`."""
        return {permission.value: self.can(permission) for permission in Permission}
