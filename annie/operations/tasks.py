from django.contrib.sessions.backends.db import SessionStore
from django.db import connection
from django.utils import timezone

from annie.jobs import broker
from annie.jobs.kinds import Queue
from annie.operations.backup.daily import back_up_if_due
from annie.operations.mail import sending, testing


@broker.app.task(name="operations.tidy")
def tidy() -> None:
    """Delete expired sessions, and the throttle's expired counts, which hold IP addresses."""
    SessionStore.clear_expired()
    with connection.cursor() as cursor:
        now = connection.ops.adapt_datetimefield_value(timezone.now())
        cursor.execute("DELETE FROM annie_cache WHERE expires < %s", [now])


@broker.app.task(name="operations.send_test_email")
def send_test_email(user_id: int) -> None:
    sending.on_mail_thread(lambda: testing.send_test_email(user_id))


@broker.app.task(name="operations.back_up")
def back_up() -> None:
    back_up_if_due()


broker.every(3600, "operations.tidy")
broker.every(60, "operations.back_up", Queue.LONG)
