from django.contrib.sessions.backends.db import SessionStore
from django.db import connection
from django.utils import timezone

from annie.jobs import broker


@broker.app.task(name="operations.tidy")
def tidy() -> None:
    """Forget ended sign-ins, and the throttle's spent counts, which are keyed by IP address."""
    SessionStore.clear_expired()
    with connection.cursor() as cursor:
        now = connection.ops.adapt_datetimefield_value(timezone.now())
        cursor.execute("DELETE FROM annie_cache WHERE expires < %s", [now])


broker.every(3600, "operations.tidy")
