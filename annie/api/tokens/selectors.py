from typing import Any

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, Value, When
from django.utils import timezone

from annie.accounts.secret_links import digest_of
from annie.api.models import Token
from annie.audit.models import Entry
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

# Each says that someone else may have held the account, and so may have made its tokens.
_RESETS = ("account.password_reset", "account.two_step_reset")


def with_state(tokens: QuerySet[Token]) -> QuerySet[Any]:
    """Annotate each token with `state`. Nothing else decides whether a token works."""
    reset = Entry.unscoped.filter(
        agency=OuterRef("agency"),
        object_type="user",
        object_id=OuterRef("user"),
        action__in=_RESETS,
        at__gt=OuterRef("created_at"),
    )
    ended = Q(membership=None) | Q(user__is_active=False) | Exists(reset)
    return tokens.annotate(
        state=Case(
            When(revoked_at__isnull=False, then=Value(Token.State.REVOKED.value)),
            When(ended, then=Value(Token.State.ENDED.value)),
            When(expires_at__lte=timezone.now(), then=Value(Token.State.EXPIRED.value)),
            default=Value(Token.State.ACTIVE.value),
        )
    )


def token_with_secret(secret: str) -> Any:
    """The token with its `state`, or None. It may be any agency's, as none is in scope yet."""
    tokens = Token.unscoped.select_related("agency", "user", "membership")
    return with_state(tokens).filter(digest=digest_of(secret)).first()


def tokens_for(actor: Actor) -> QuerySet[Any]:
    """The member's own tokens, or everyone's for an administrator."""
    tokens = with_state(Token.objects.select_related("user"))
    return tokens if actor.can(Permission.MANAGE_AGENCY) else tokens.filter(user=actor.user)
