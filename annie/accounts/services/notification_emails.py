"""Emailing unread notifications. One that cannot be sent waits for as long as that lasts."""

from datetime import timedelta

from django.conf import settings
from django.core.cache import cache
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from annie.accounts.models import Notification
from annie.operations.mail import sending
from annie.operations.mail.problems import MailProblem
from annie.tenancy.models import Membership, User

_LEASE = timedelta(minutes=5)
# A turn ends well within its lease, and lets a reset link or a test go between two turns.
_TURN = timedelta(seconds=25)
_SET_ASIDE_SECONDS = 3600


def email_notifications() -> None:
    if not settings.SENDS_EMAIL or sending.is_paused():
        return
    waiting = _waiting(Notification.unscoped.all())
    if not waiting.exists():
        return
    with sending.mail_task().lease(_LEASE) as mine:
        until = timezone.now() + _TURN
        for notification in waiting.select_related("user", "agency").order_by("pk") if mine else ():
            if timezone.now() > until or sending.is_paused():
                break
            if not cache.get(_set_aside_key(notification.user_id)):
                _email(notification)


def count_waiting() -> int:
    """How many of the current agency's notifications have yet to be emailed."""
    return _waiting(Notification.objects.all()).count()


def members_with_refused_addresses() -> list[User]:
    ids = set(_waiting(Notification.objects.all()).values_list("user", flat=True))
    users = User.objects.filter(pk__in=ids).order_by("name")
    return [user for user in users if cache.get(_set_aside_key(user.pk)) == MailProblem.RECIPIENT]


def _waiting(notifications: QuerySet[Notification]) -> QuerySet[Notification]:
    # Switching email on does not send everything that was left unread before.
    since = sending.mail_task().status().created_at - timedelta(days=1)
    member = Membership.unscoped.filter(agency=OuterRef("agency"), user=OuterRef("user"))
    return notifications.filter(Exists(member), emailed_at=None, read_at=None, created_at__gt=since)


def _email(notification: Notification) -> None:
    subject = f"Annie, {notification.agency}: {notification.text}"
    body = f"{notification.text}\n\n{settings.PUBLIC_URL}{notification.path}\n"
    problem = sending.send(notification.user.email, subject, body)
    if problem is None:
        # This comes after sending, so a kill may repeat an email but cannot lose one.
        Notification.unscoped.filter(pk=notification.pk).update(emailed_at=timezone.now())
    elif problem in (MailProblem.RECIPIENT, MailProblem.MESSAGE, MailProblem.OTHER):
        # The fault may lie with this person's address, which must not block everyone else's.
        cache.set(_set_aside_key(notification.user_id), problem.value, _SET_ASIDE_SECONDS)


def _set_aside_key(user_id: int) -> str:
    return f"email-set-aside:{user_id}"
