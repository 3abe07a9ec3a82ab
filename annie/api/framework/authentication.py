"""Who a request's token stands for. A browser's sign-in counts for nothing here."""

from dataclasses import dataclass
from datetime import timedelta

from allauth.mfa.models import Authenticator
from django.utils import timezone
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.request import Request

from annie.api.models import Token
from annie.api.tokens.selectors import token_with_secret
from annie.tenancy.actor import Actor, Channel
from annie.tenancy.models import User

# Noting every use would make each read a write to the database.
_NOTE_USE_EVERY = timedelta(minutes=10)


@dataclass(frozen=True)
class Bearer:
    token: Token
    actor: Actor


class TokenAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Bearer] | None:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        token = token_with_secret(secret.strip())
        if token is None:
            raise AuthenticationFailed("Annie does not know this token.")
        if token.state != Token.State.ACTIVE:
            raise AuthenticationFailed(f"This token is {token.state}. Make a new one.")
        _require_two_step(token)
        _note_use(token)
        actor = Actor(token.agency, token.user, frozenset(), Channel.API, token_id=token.pk)
        return token.user, Bearer(token, actor.holding(token.membership))

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


def _require_two_step(token: Token) -> None:
    """A token from before the second step was set up rests on a password alone."""
    second_step = Authenticator.objects.filter(
        user=token.user, type=Authenticator.Type.TOTP, created_at__lte=token.created_at
    )
    if token.agency.require_two_step and not second_step.exists():
        raise PermissionDenied(
            f"{token.agency} requires two-step sign-in. Turn it on, then make a new token."
        )


def _note_use(token: Token) -> None:
    now = timezone.now()
    if token.used_at is None or now - token.used_at > _NOTE_USE_EVERY:
        Token.unscoped.filter(pk=token.pk).update(used_at=now)
