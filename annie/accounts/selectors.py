from allauth.mfa.models import Authenticator
from django.db.models import Exists, OuterRef, QuerySet

from annie.tenancy.models import Membership, User
from annie.tenancy.roles import Permission, granting_role


def memberships_of(user: User) -> QuerySet[Membership]:
    return Membership.unscoped.filter(user=user).select_related("agency").order_by("agency__name")


def members_with_two_step() -> QuerySet[Membership]:
    """Every membership, annotated with whether its user has set up `two_step` sign-in."""
    apps = Authenticator.objects.filter(user=OuterRef("user"), type=Authenticator.Type.TOTP)
    return Membership.objects.select_related("user").annotate(two_step=Exists(apps))


def members_who_can(permission: Permission) -> list[User]:
    memberships = Membership.objects.filter(user__is_active=True).select_related("user")
    return [each.user for each in memberships if granting_role(each.roles, permission)]
