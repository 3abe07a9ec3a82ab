"""Notifications are a member's own inbox, not agency data, so reading one leaves no entry."""

import logging
from collections.abc import Iterable
from datetime import timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.utils import timezone

from annie.accounts.models import Notification
from annie.audit.services import Trail
from annie.tenancy.actor import Actor
from annie.tenancy.models import User

logger = logging.getLogger(__name__)


def notify(trail: Trail, users: Iterable[User], text: str, path: str) -> None:
    """Notify users within the change that `trail` belongs to. The actor is never notified."""
    Notification.objects.bulk_create(
        Notification(user=user, text=text[:400], path=path)
        for user in set(users) - {trail.actor.user}
    )


def mark_read(*, actor: Actor) -> None:
    Notification.objects.filter(user=actor.user, read_at=None).update(read_at=timezone.now())


def email_notifications() -> None:
    """Send what is still unread. A mail server that is down is tried again for a day."""
    if not settings.SENDS_EMAIL:
        return
    now = timezone.now()
    waiting = Notification.unscoped.filter(
        emailed_at=None, read_at=None, created_at__gt=now - timedelta(days=1)
    )
    for notification in list(waiting.select_related("user", "agency")):
        if not waiting.filter(pk=notification.pk).update(emailed_at=now):
            continue
        subject = " ".join(f"Annie, {notification.agency}: {notification.text}".split())
        body = f"{notification.text}\n\n{settings.PUBLIC_URL}{notification.path}\n"
        try:
            send_mail(subject, body, None, [notification.user.email])
        except OSError as error:
            logger.warning(
                "Notification %s was not sent: %s", notification.pk, type(error).__name__
            )
            Notification.unscoped.filter(pk=notification.pk).update(emailed_at=None)
