from django.db.models import QuerySet

from annie.tenancy.models import Membership, User
from annie.tenancy.roles import Permission, granting_role


def memberships_of(user: User) -> QuerySet[Membership]:
    return Membership.unscoped.filter(user=user).select_related("agency").order_by("agency__name")


def members_who_can(permission: Permission) -> list[User]:
    memberships = Membership.objects.filter(user__is_active=True).select_related("user")
    return [each.user for each in memberships if granting_role(each.roles, permission)]
