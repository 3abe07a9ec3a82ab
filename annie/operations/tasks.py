from django.contrib.sessions.backends.db import SessionStore
from django.db import connection
from django.utils import timezone

from annie.jobs import broker


@broker.app.task(name="operations.tidy")
def tidy() -> None:
    """Delete expired sessions, and the throttle's expired counts, which hold IP addresses."""
    SessionStore.clear_expired()
    with connection.cursor() as cursor:
        now = connection.ops.adapt_datetimefield_value(timezone.now())
        cursor.execute("DELETE FROM annie_cache WHERE expires < %s", [now])


broker.every(3600, "operations.tidy")
