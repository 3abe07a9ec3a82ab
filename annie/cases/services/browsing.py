"""Logs that someone viewed a list of cases, since it shows personal detail such as nationality."""

from datetime import timedelta

from django.utils import timezone

from annie.audit.digests import canonical
from annie.audit.selectors import entries
from annie.audit.services import change
from annie.tenancy.actor import Actor
from annie.tenancy.affiliate_scope import whole_agency
from annie.tenancy.roles import Permission

BROWSED = "cases.browsed"
ONE_VISIT = timedelta(minutes=30)  # A second look within this time is not logged again.


def record_browsing(
    *,
    actor: Actor,
    where: str,
    round_id: int | None = None,
    permission: Permission = Permission.VIEW_CASES,
) -> None:
    """Log the look, once a visit. `where` completes "looked through the cases on …"."""
    if not actor.can(permission):
        return
    after = {"where": where, "round": round_id}
    own = entries().filter(actor_id=actor.user.pk if actor.user else None, token_id=actor.token_id)
    looks = own.filter(action=BROWSED, after_json=canonical(after))
    with whole_agency():
        last = looks.values_list("at", flat=True).first()
    if last is None or timezone.now() - last > ONE_VISIT:
        with change(actor, permission) as trail:
            trail.record(BROWSED, actor.agency, after=after)
