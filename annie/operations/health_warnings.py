"""What needs an operator's attention, though Annie goes on working."""

from django.conf import settings

from annie.operations.backup import daily
from annie.operations.mail import sending


def current_warnings() -> list[str]:
    """The names are promised, because `/healthz` gives them."""
    found = []
    if settings.SENDS_EMAIL and sending.current_problem():
        found.append("email")
    if settings.BACKUP_DAYS and daily.current_problem():
        found.append("backups")
    return found
