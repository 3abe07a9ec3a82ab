from dataclasses import dataclass
from datetime import timedelta

from django.core.exceptions import PermissionDenied
from django.utils import timezone

from annie.accounts import secret_links
from annie.api.models import Token
from annie.api.tokens.selectors import with_state
from annie.audit.services import change
from annie.common.errors import Refused
from annie.tenancy.actor import Actor
from annie.tenancy.models import Membership
from annie.tenancy.roles import Permission

# The prefix lets a person, or a scanner of leaked secrets, recognise a token.
PREFIX = "annie_"
LONGEST_NAME = 60
MOST_DAYS = 365
MOST_ACTIVE = 20


@dataclass(frozen=True)
class Issued:
    token: Token
    secret: str  # Only its digest is stored, so it cannot be shown again.


def make_token(*, actor: Actor, name: str, days: int, read_only: bool) -> Issued:
    if actor.user is None or actor.token_id is not None:
        # A stolen token could otherwise outlive its own expiry and revocation.
        raise PermissionDenied("Only a member who is signed in can make a token.")
    name, secret = " ".join(name.split()), PREFIX + secret_links.new_secret()
    if not (0 < len(name) <= LONGEST_NAME and name.isprintable()):
        raise Refused(f"Give it a name of up to {LONGEST_NAME} characters.", field="name")
    if not 1 <= days <= MOST_DAYS:
        raise Refused(f"A token lasts from 1 to {MOST_DAYS} days.", field="days")
    with change(actor, Permission.OWN_ACCOUNT) as trail:
        own = with_state(Token.objects.filter(user=actor.user))
        if own.filter(state=Token.State.ACTIVE).count() >= MOST_ACTIVE:
            raise Refused(f"You have {MOST_ACTIVE} tokens. Revoke one that you no longer use.")
        token = Token.objects.create(
            membership=Membership.objects.get(user=actor.user),
            user=actor.user,
            name=name,
            digest=secret_links.digest_of(secret),
            read_only=read_only,
            expires_at=timezone.now() + timedelta(days=days),
        )
        trail.record("token.made", token, after={"read_only": read_only, "days": days})
        return Issued(token, secret)


def revoke_token(*, actor: Actor, token: Token) -> None:
    """Revoke a token. Only its owner or an administrator may."""
    permission = Permission.OWN_ACCOUNT if token.user == actor.user else Permission.MANAGE_AGENCY
    with change(actor, permission, token) as trail:
        if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
            trail.record("token.revoked", token, after={"owner": token.user_id})
        else:
            trail.nothing_changed()
