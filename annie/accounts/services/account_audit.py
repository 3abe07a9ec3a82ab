"""Audit entries about an account, which go in the trail of every agency that it belongs to."""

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
    """Run the block as one change in each of the user's agencies, and record `action` there.

    `by_user` is false when the operator acts, or someone who has not proved who they are.
    """
    request_id = uuid4().hex
    # Agencies are always locked in the same order, so that two sign-ins cannot deadlock.
    memberships = (
        Membership.unscoped.filter(user=user).select_related("agency").order_by("agency_id")
    )
    with transaction.atomic(), ExitStack() as changes:
        for membership in memberships:
            who = user if by_user else None
            actor = Actor(membership.agency, who, frozenset(membership.roles), channel, request_id)
            changes.enter_context(change(actor, Permission.OWN_ACCOUNT)).record(
                action, user, after=after
            )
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
