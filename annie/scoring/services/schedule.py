"""Starts training and drift checks when they are due. It never activates a scorer."""

from datetime import datetime, timedelta

from django.utils import timezone

from annie.cases.outcome_kinds import chosen_outcome
from annie.common.errors import Refused
from annie.jobs.selectors import latest_job
from annie.scoring.disclosure import MIN_GROUP_SIZE
from annie.scoring.selectors import (
    active_scorer,
    new_outcomes,
    newest_scorer_of,
    usual_fields,
    usual_left_out,
)
from annie.scoring.services import drift, training
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency
from annie.tenancy.scope import agency_scope

# Each candidate asks for a supervisor's time, so a trickle of outcomes waits longer than a batch.
MANY_OUTCOMES = 50
FIRST_OUTCOMES = 100
_DAY, _WEEK, _MONTH = timedelta(days=1), timedelta(days=7), timedelta(days=30)


def start_what_is_due() -> None:
    for agency in Agency.objects.all():
        with agency_scope(agency):
            actor = Actor.system(agency)
            try:
                if _drift_check_is_due():
                    drift.request_drift_check(actor=actor)
                if _training_is_due():
                    training.request_training(
                        actor=actor, leave_out=usual_left_out(), own_fields=usual_fields()
                    )
            except Refused:
                continue  # someone got there first


def _training_is_due() -> bool:
    new, last = new_outcomes(), latest_job(training.SUBJECT)
    # Two reports only a few outcomes apart would give those outcomes away.
    if new < (MIN_GROUP_SIZE if newest_scorer_of(chosen_outcome()) else FIRST_OUTCOMES):
        return False
    # The wait counts from the last attempt, so that a failed one is not repeated every hour.
    return last is None or _past(last.created_at, _WEEK if new >= MANY_OUTCOMES else _MONTH)


def _drift_check_is_due() -> bool:
    active, last = active_scorer(), latest_job(drift.SUBJECT)
    if active is None or active.activated_at is None:
        return False
    return last is None or last.created_at < active.activated_at or _past(last.created_at, _DAY)


def _past(moment: datetime, wait: timedelta) -> bool:
    return timezone.now() - moment >= wait
