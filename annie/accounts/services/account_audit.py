"""An account belongs to no one agency, so what befalls it goes in the trail of each of its own."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any
from uuid import uuid4

from django.db import transaction

from annie.audit.services import change
from annie.tenancy.actor import Actor, Channel
from annie.tenancy.models import Membership, User
from annie.tenancy.roles import Permission


@contextmanager
def account_change(
    user: User, action: str, *, by_user: bool = True, channel: Channel = Channel.PAGE, **after: Any
) -> Iterator[None]:
    """`by_user` is false for the operator's acts, and for those of someone still unproven."""
    request_id = uuid4().hex
    # One order for everyone, so that two people's sign-ins cannot deadlock.
    memberships = (
        Membership.unscoped.filter(user=user).select_related("agency").order_by("agency_id")
    )
    with transaction.atomic(), ExitStack() as changes:
        for membership in memberships:
            who = user if by_user else None
            actor = Actor(membership.agency, who, frozenset(membership.roles), channel, request_id)
            changes.enter_context(change(actor, Permission.ENTER)).record(action, user, after=after)
        yield


def record_sign_in(user: User, *, methods: list[str]) -> None:
    with account_change(user, "account.signed_in", methods=methods):
        pass


def record_sign_out(user: User, *, idle: bool = False) -> None:
    with account_change(user, "account.signed_out", by_user=not idle, idle=idle):
        pass


def record_failure(user: User, *, step: str) -> None:
    with account_change(user, "account.sign_in_failed", by_user=False, step=step):
        pass
