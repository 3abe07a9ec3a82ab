"""Entries that change nothing about a case: a note on it, and a look at it."""

from django.utils import timezone

from annie.audit.services import change
from annie.cases.models import Case
from annie.cases.selectors import VIEWED, access_log
from annie.cases.services import common
from annie.cases.services.browsing import ONE_VISIT
from annie.tenancy.actor import Actor
from annie.tenancy.affiliate_scope import whole_agency
from annie.tenancy.roles import Permission


def add_note(*, actor: Actor, case: Case, note: str) -> None:
    """The revision stays, so that a note never spoils a colleague's edit."""
    with change(actor, Permission.EDIT_CASES, case) as trail:
        common.require_note(note, "Write the note first.")
        common.record_for_cases(trail, "case.noted", [common.reload_case(case)], note=note)


def record_view(*, actor: Actor, case: Case) -> None:
    """Call before showing a case's personal detail. It is logged once in each half hour."""
    # Check first without the lock, so that reading seldom waits for a long import.
    if _seen_lately(actor, case):
        return
    with change(actor, Permission.VIEW_FAMILIES, case) as trail:
        if _seen_lately(actor, case):
            trail.nothing_changed()
        else:
            trail.record(VIEWED, case)


def _seen_lately(actor: Actor, case: Case) -> bool:
    own = access_log(case).filter(actor_id=actor.user.pk if actor.user else None)
    # A look through a token is its own visit, or a stolen one could hide behind its owner.
    own = own.filter(token_id=actor.token_id)
    with whole_agency():
        return own.filter(at__gt=timezone.now() - ONE_VISIT).exists()
