"""The demo's accounts. Their password is made for each installation."""

from collections.abc import Sequence
from functools import cache

from django.conf import settings
from django.contrib.auth.hashers import make_password

from annie.accounts.services.agencies import create_agency
from annie.accounts.services.members import add_member
from annie.affiliates.models import Affiliate
from annie.keys import stored_key
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency, Membership, User
from annie.tenancy.roles import AGENCY_ROLES, Role

DOMAIN = "demo.example"


def password() -> str:
    return stored_key(settings.DATA_DIR / "demo-password", length=12)


def demo_agency(name: str, slug: str, *, synthetic: bool, accounts: str = "") -> Agency:
    """Create an agency with a member in each role. `accounts` prefixes their email addresses."""
    agency = create_agency(name=name, slug=slug, synthetic=synthetic)
    for role in AGENCY_ROLES:
        _add_account(agency, role, accounts)
    return agency


def add_affiliate_staff(agency: Agency, affiliate: Affiliate) -> Actor:
    _add_account(agency, Role.AFFILIATE, affiliate_ids=[affiliate.pk])
    return acting_as(agency, Role.AFFILIATE)


def _add_account(
    agency: Agency, role: Role, prefix: str = "", affiliate_ids: Sequence[int] = ()
) -> None:
    member = add_member(
        actor=Actor.system(agency),
        email=f"{prefix}{role}@{DOMAIN}",
        name=f"Demo {role.label}",
        roles=[role],
        affiliate_ids=affiliate_ids,
    )
    if not member.user.has_usable_password():
        User.objects.filter(pk=member.user.pk).update(password=_hashed(password()))


@cache
def _hashed(shared: str) -> str:
    """Hash the shared password only once, because hashing is slow on purpose."""
    return make_password(shared)


def acting_as(agency: Agency, role: Role) -> Actor:
    members = Membership.unscoped.filter(agency=agency).select_related("user").order_by("pk")
    return Actor.member(next(each.user for each in members if role in each.roles), agency.slug)


def sign_in_instructions() -> str:
    lines = []
    for user in User.objects.filter(email__endswith=f"@{DOMAIN}").order_by("pk"):
        agencies = Membership.unscoped.filter(user=user).values_list("agency__name", flat=True)
        lines.append(f"  {user.email:<36}{', '.join(sorted(agencies))}")
    return "\n".join(["Sign in as", *lines, f"Password: {password()}"])
