"""Which scorer new rounds use. An open round keeps its own until someone rescores it."""

from django.utils import timezone

from annie.accounts.selectors import members_who_can
from annie.accounts.services.notifications import notify
from annie.audit.services import Trail, change
from annie.common.errors import Refused, Stale
from annie.scoring.models import ScorerVersion
from annie.scoring.scores import scorer_of
from annie.scoring.selectors import active_scorer
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission

State = ScorerVersion.State


def activate_scorer(*, actor: Actor, version: ScorerVersion, note: str = "") -> None:
    with change(actor, Permission.ACTIVATE_SCORERS, version) as trail:
        former = active_scorer()
        if former == version:
            raise Stale(f"{version} is already active.")
        ScorerVersion.objects.filter(pk=version.pk).update(replaced=former)
        _switch(trail, "scorer.activated", version, former, version, note)


def roll_back_scorer(*, actor: Actor, version: ScorerVersion, note: str) -> ScorerVersion | None:
    """Return from `version` to the scorer that it replaced, or to none if it replaced none."""
    with change(actor, Permission.ACTIVATE_SCORERS, version) as trail:
        current = active_scorer()
        if current is None or current != version:
            raise Stale(f"{version} is not the active scorer, so there is nothing to roll back.")
        if not note.strip():
            raise Refused("Say why you are rolling back.", field="note")
        earlier = current.replaced
        # Otherwise rolling back twice could return to the very scorer that was just rejected.
        ScorerVersion.objects.filter(replaced=current).update(replaced=None)
        _switch(trail, "scorer.rolled_back", current, current, earlier, note)
        return earlier


def _switch(
    trail: Trail,
    action: str,
    subject: ScorerVersion,
    old: ScorerVersion | None,
    new: ScorerVersion | None,
    note: str,
) -> None:
    if old:
        ScorerVersion.objects.filter(pk=old.pk).update(state=State.RETIRED)
    if new:
        scorer_of(new)  # refuses one that cannot be read
        ScorerVersion.objects.filter(pk=new.pk).update(
            state=State.ACTIVE,
            activated_at=timezone.now(),
            drift=[],
            drift_with_values=[],
            drift_checked_at=None,
        )
    before, after = {"active": old and old.pk}, {"active": new and new.pk}
    trail.record(action, subject, before=before, after=after, note=note.strip())
    text = f"New rounds now use {new or 'no scorer'}."
    notify(trail, members_who_can(Permission.WORK_BOARD), text, agency_url("scoring:list"))
