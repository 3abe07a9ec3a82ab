from collections.abc import Collection

from allauth.mfa.models import Authenticator
from django.apps import apps
from django.db.models import Exists, OuterRef, QuerySet

from annie.tenancy.models import Membership, User
from annie.tenancy.roles import Permission, Role, granting_role


def memberships_of(user: User) -> QuerySet[Membership]:
    return Membership.unscoped.filter(user=user).select_related("agency").order_by("agency__name")


def members_with_two_step() -> QuerySet[Membership]:
    """Every membership, annotated with whether its user has set up `two_step` sign-in."""
    apps = Authenticator.objects.filter(user=OuterRef("user"), type=Authenticator.Type.TOTP)
    return Membership.objects.select_related("user").annotate(two_step=Exists(apps))


def members_who_can(permission: Permission) -> list[User]:
    memberships = Membership.objects.filter(user__is_active=True).select_related("user")
    return [each.user for each in memberships if granting_role(each.roles, permission)]


def affiliate_staff(affiliate_ids: Collection[int]) -> list[User]:
    memberships = Membership.objects.filter(user__is_active=True).select_related("user")
    staff = (each for each in memberships if Role.AFFILIATE in each.roles)
    return [each.user for each in staff if set(each.affiliate_ids) & set(affiliate_ids)]


def affiliate_names() -> dict[int, str]:
    """Return the names by id, in order. Affiliates are a layer above, so they are not imported."""
    return dict(apps.get_model("affiliates.affiliate").objects.values_list("pk", "name"))
