from typing import Any

from django.conf import settings
from django.http import HttpRequest

from annie.accounts.models import Notification
from annie.accounts.selectors import memberships_of
from annie.common.disk import disk_is_full
from annie.jobs import heartbeats
from annie.operations.health_warnings import current_warnings
from annie.tenancy.roles import Permission


def signed_in(request: HttpRequest) -> dict[str, Any]:
    """Give the top bar its context. Queries are unscoped, since error pages have no scope."""
    actor = getattr(request, "actor", None)
    if actor is None:
        return {}
    unread = Notification.unscoped.filter(agency=actor.agency, user=actor.user, read_at=None)
    return {
        "actor": actor,
        "memberships": memberships_of(actor.user),
        "unread": unread.count,
        "disk_is_full": disk_is_full,
        "missing_workers": () if actor.is_affiliate_staff else heartbeats.missing,
        "health_warnings": current_warnings if actor.can(Permission.MANAGE_AGENCY) else (),
        "has_email_or_backups": settings.SENDS_EMAIL or bool(settings.BACKUP_DAYS),
    }
