"""Creates the first agency, through a link that only the server's own output shows."""

from datetime import timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.text import slugify

from annie.accounts import secret_links
from annie.accounts.models import SetUpLink
from annie.accounts.services.agencies import change_settings, create_agency, time_zones
from annie.accounts.services.members import add_member
from annie.accounts.services.validation import check_password, checked_name
from annie.common.errors import Refused
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency, Membership, User
from annie.tenancy.roles import Role

VALID_HOURS = 24


def awaits_set_up() -> bool:
    return not Agency.objects.exists()


def issue_set_up_link() -> str:
    """Store a new set-up link, and return its path."""
    secret = secret_links.new_secret()
    expires_at = timezone.now() + timedelta(hours=VALID_HOURS)
    SetUpLink.objects.create(digest=secret_links.digest_of(secret), expires_at=expires_at)
    return reverse("set_up", args=[secret])


def opens_set_up(secret: str) -> bool:
    valid = SetUpLink.objects.filter(expires_at__gt=timezone.now())
    return valid.filter(digest=secret_links.digest_of(secret)).exists() and awaits_set_up()


@transaction.atomic
def set_up(
    *,
    secret: str,
    agency: str,
    name: str,
    email: str,
    password: str,
    roles: list[str],
    alone: bool = False,
    fiscal_year_starts: int | None = None,
    keeps_names: bool = False,
    time_zone: str = "",
) -> Membership:
    """Someone who works `alone` is also the supervisor, and may approve their own work."""
    # If two requests race, the second finds no link to delete and is refused.
    if not (opens_set_up(secret) and SetUpLink.objects.all().delete()[0]):
        raise Refused("This link has been used, or has expired.")
    check_password(password, User(name=name, email=email))
    member = add_member(
        actor=Actor.system(create_agency(name=agency, slug=slugify(agency)[:50] or "agency")),
        email=email,
        name=checked_name(name),
        roles=[*([Role.SUPERVISOR] if alone else roles), Role.ADMINISTRATOR],
        password=password,
    )
    # The new member changes the settings, so that the trail shows who switched self-approval on.
    member.agency = change_settings(
        actor=Actor.member(member.user, member.agency.slug),
        allow_self_approval=alone,
        fiscal_year_starts=fiscal_year_starts or member.agency.fiscal_year_starts,
        keeps_names=keeps_names,
        # Nobody typed the zone, so one that is missing or unknown must not stop the set-up.
        time_zone=time_zone if time_zone in time_zones() else member.agency.time_zone,
    )
    return member
