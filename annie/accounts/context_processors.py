from typing import Any

from django.http import HttpRequest

from annie.accounts.models import Notification
from annie.accounts.selectors import memberships_of
from annie.jobs import heartbeats


def signed_in(request: HttpRequest) -> dict[str, Any]:
    """What the top bar needs. Error pages are drawn outside the agency's scope, so none is used."""
    actor = getattr(request, "actor", None)
    if actor is None:
        return {}
    unread = Notification.unscoped.filter(agency=actor.agency, user=actor.user, read_at=None)
    return {
        "actor": actor,
        "memberships": memberships_of(actor.user),
        "unread": unread.count,
        "missing_workers": heartbeats.missing,
    }
