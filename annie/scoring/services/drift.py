"""Whether recent arrivals and outcomes look like those that the active scorer learned from."""

from datetime import timedelta

from django.db.models import Q
from django.utils import timezone

import estimation
from annie.accounts.selectors import members_who_can
from annie.accounts.services.notifications import notify
from annie.audit.services import change
from annie.cases.models import Case
from annie.common.errors import Refused
from annie.jobs.models import Job
from annie.jobs.runner import JobRun
from annie.jobs.services import start_job
from annie.scoring.models import ScorerVersion
from annie.scoring.scores import people_in, scorer_of
from annie.scoring.selectors import active_scorer, affiliate_names, economic_series
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission

CHECK = "scorer.drift"
SUBJECT = "drift"
_RECENT_ARRIVALS = timedelta(days=180)
_RECENT_OUTCOMES = timedelta(days=365)


def request_drift_check(*, actor: Actor) -> Job:
    with change(actor, Permission.TRAIN_SCORERS) as trail:
        trail.nothing_changed()  # starting the job writes the entry
        if active_scorer() is None:
            raise Refused("There is no active scorer to check.")
        return start_job(actor=actor, kind=CHECK, subject=SUBJECT)


def check_drift(run: JobRun) -> None:
    version = active_scorer()
    if version is None:
        return
    warnings = _warnings(version, hide_values=True)
    with_values = _warnings(version, hide_values=False) if warnings and version.own_fields else []
    with run.finishing(), change(run.actor, Permission.TRAIN_SCORERS, version) as trail:
        current = active_scorer()
        if current is None or current != version:
            trail.nothing_changed()
            return
        ScorerVersion.objects.filter(pk=version.pk).update(
            drift=warnings, drift_with_values=with_values, drift_checked_at=timezone.now()
        )
        # A warning's figures change daily, so only a change in the number of warnings is recorded.
        if len(warnings) == len(current.drift):
            trail.nothing_changed()
            return
        before, after = {"warnings": len(current.drift)}, {"warnings": len(warnings)}
        trail.record("scorer.drifted", version, before=before, after=after)
        if not current.drift:
            deciders = members_who_can(Permission.ACTIVATE_SCORERS)
            text = f"Recent cases differ from those that {version} learned from."
            notify(trail, deciders, text, agency_url("scoring:list"))


def _warnings(version: ScorerVersion, *, hide_values: bool) -> list[str]:
    scorer = scorer_of(version, hide_values=hide_values)
    macro, today = economic_series(), timezone.localdate()
    free = Case.objects.filter(free=True).exclude(status=Case.Status.CANCELLED).order_by("pk")
    arriving = free.filter(Q(arrived_on=None) | Q(arrived_on__gte=today - _RECENT_ARRIVALS))
    wait = timedelta(days=version.outcome.days)
    reported = free.filter(arrived_on__gte=today - wait - _RECENT_OUTCOMES)
    seen = set(version.learned_from)
    people = people_in(reported, version.outcome_key, scored_by=version)
    unseen = [person for person in people if person.case not in seen]
    return [
        *estimation.outcome_drift(scorer, unseen, names=affiliate_names(), macro=macro),
        *estimation.arrival_drift(scorer, people_in(arriving, scored_by=version), macro=macro),
    ]
