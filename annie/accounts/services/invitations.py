"""An invitation adds a membership and nothing else: it never changes an existing account."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta

from django.db import IntegrityError
from django.urls import reverse
from django.utils import timezone

from annie.accounts import secret_links
from annie.accounts.models import Invitation
from annie.accounts.services.agencies import start_using_referrals
from annie.accounts.services.validation import (
    access_state,
    check_password,
    checked_affiliates,
    checked_email,
    checked_name,
    checked_roles,
)
from annie.audit.services import change
from annie.common.errors import Refused
from annie.operations.mail.sending import send_from_page
from annie.tenancy.actor import Actor, Channel
from annie.tenancy.models import Membership, User
from annie.tenancy.roles import Permission, roles_in_words

VALID_DAYS = 7
_NO_LONGER_VALID = "This invitation has been used, withdrawn or has expired."


@dataclass(frozen=True)
class Invited:
    invitation: Invitation
    link: str  # to hand over; empty where it went by email


def invite(
    *, actor: Actor, email: str, roles: Iterable[str], site: str, affiliate_ids: Iterable[int] = ()
) -> Invited:
    """Invite an address, replacing any earlier invitation to it. `site` is Annie's base URL."""
    chosen, email, secret = checked_roles(roles), checked_email(email), secret_links.new_secret()
    with change(actor, Permission.MANAGE_AGENCY) as trail:
        if Membership.objects.filter(user__email=email).exists():
            raise Refused(f"{email} is already a member.", field="email")
        ids = checked_affiliates(chosen, affiliate_ids)
        Invitation.objects.filter(email=email).delete()
        invitation = Invitation.objects.create(
            email=email,
            roles=chosen,
            affiliate_ids=ids,
            digest=secret_links.digest_of(secret),
            invited_by=actor.user,
            confirms_email=actor.user is None,
            expires_at=timezone.now() + timedelta(days=VALID_DAYS),
        )
        trail.record("invitation.made", invitation, after=access_state(chosen, ids))
    link = site + reverse("join", args=[secret])
    body = (
        f"You are invited to join {actor.agency} on Annie, as {roles_in_words(chosen)}.\n\n"
        f"{link}\n\nThe link works once, for {VALID_DAYS} days.\n"
    )
    # The email is sent after the change, so that a slow mail server does not hold the lock.
    if not (site and send_from_page(email, f"Join {actor.agency} on Annie", body)):
        return Invited(invitation, link)
    Invitation.unscoped.filter(pk=invitation.pk).update(confirms_email=True)
    return Invited(invitation, "")


def withdraw_invitation(*, actor: Actor, invitation: Invitation) -> None:
    with change(actor, Permission.MANAGE_AGENCY, invitation) as trail:
        if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
            raise Refused(_NO_LONGER_VALID)
        trail.record("invitation.withdrawn", invitation, before={"roles": invitation.roles})


def open_invitation(secret: str) -> Invitation | None:
    open_ones = Invitation.unscoped.filter(expires_at__gt=timezone.now())
    return open_ones.select_related("agency").filter(digest=secret_links.digest_of(secret)).first()


def join_with_new_account(*, invitation: Invitation, name: str, password: str) -> Membership:
    user = User(
        email=invitation.email, name=checked_name(name), email_confirmed=invitation.confirms_email
    )
    check_password(password, user)
    user.set_password(password)
    try:
        return _join(invitation, user)
    except IntegrityError:
        raise Refused("This address already has an account. Sign in to accept.") from None


def join(*, invitation: Invitation, user: User) -> Membership:
    """Accept the invitation for an existing user, who the caller has checked is signed in."""
    if user.email != invitation.email:
        raise Refused("This invitation is for another address.")
    return _join(invitation, user)


def _join(invitation: Invitation, user: User) -> Membership:
    # The newcomer has no role yet, so it is Annie that acts.
    actor = Actor(invitation.agency, None, frozenset(), Channel.PAGE)
    with change(actor, Permission.MANAGE_AGENCY, invitation) as trail:
        unspent = Invitation.objects.filter(pk=invitation.pk, expires_at__gt=timezone.now())
        if not unspent.delete()[0]:
            raise Refused(_NO_LONGER_VALID)
        if user.pk is None:
            user.save()
        roles, ids = invitation.roles, invitation.affiliate_ids
        membership = Membership.objects.create(user=user, roles=roles, affiliate_ids=ids)
        if ids:
            start_using_referrals(trail)
        after = {
            **access_state(roles, ids),
            "invitation": invitation.pk,
            "invited_by": invitation.invited_by_id,
        }
        trail.record("member.joined", user, after=after)
        return membership
