"""Notifications are a member's own inbox, not agency data, so reading one leaves no entry."""

from collections.abc import Iterable

from django.utils import timezone

from annie.accounts.models import Notification
from annie.audit.services import Trail
from annie.tenancy.actor import Actor
from annie.tenancy.models import User


def notify(trail: Trail, users: Iterable[User], text: str, path: str) -> None:
    """Notify users within the change that `trail` belongs to. The actor is never notified."""
    Notification.objects.bulk_create(
        Notification(user=user, text=text[:400], path=path)
        for user in set(users) - {trail.actor.user}
    )


def mark_read(*, actor: Actor) -> None:
    Notification.objects.filter(user=actor.user, read_at=None).update(read_at=timezone.now())
