"""Erasing all the names of an agency that no longer keeps them."""

from annie.audit.services import change
from annie.cases.models import Member
from annie.cases.names import HAS_NAME
from annie.common.errors import Refused
from annie.privacy.erasing import copies
from annie.privacy.services.confirming import require_typed
from annie.records.names import NAME_KEYS
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency
from annie.tenancy.roles import Permission

CONFIRMATION = "erase names"


def erase_names(*, actor: Actor, confirmation: str) -> None:
    """Erase every member's name and contact details. Free text is left as it is."""
    with change(actor, Permission.MANAGE_PRIVACY) as trail:
        if Agency.objects.get(pk=actor.agency.pk).keeps_names:
            raise Refused("Names are in use. An administrator must first switch them off.")
        require_typed(confirmation, CONFIRMATION)
        blank = dict.fromkeys((*NAME_KEYS, "search_words"), "")
        if not (people := Member.objects.filter(HAS_NAME).update(**blank)):
            trail.nothing_changed()
            return
        copies.discard_uploads(trail)
        copies.discard_archives(trail)
        copies.request_scrub(actor.agency)
        trail.record("names.erased", actor.agency, after={"count": people})
