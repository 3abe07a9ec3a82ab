import logging
from datetime import timedelta
from functools import partial
from typing import Any

from django.db import transaction
from django.db.models.functions import Now
from django.utils import timezone

from annie.audit.services import change
from annie.common.errors import Refused
from annie.jobs import broker
from annie.jobs.kinds import KINDS
from annie.jobs.models import Job
from annie.tenancy.actor import Actor

logger = logging.getLogger(__name__)

HEARTBEAT_TIMEOUT = timedelta(seconds=45)
MAX_ATTEMPTS = 3


def start_job(*, actor: Actor, kind: str, subject: str, **arguments: Any) -> Job:
    """Queue a job, or return the one already at work on this subject."""
    with change(actor, KINDS[kind].permission) as trail:
        if running := Job.objects.filter(subject=subject, state__in=Job.ACTIVE).first():
            trail.nothing_changed()
            return running
        job = Job.objects.create(
            kind=kind,
            subject=subject,
            arguments=arguments,
            owner=actor.user,
            channel=actor.channel,
            token_id=actor.token_id,
            request_id=actor.request_id,
            heartbeat_at=Now(),
        )
        trail.record("job.started", job, after={"kind": kind, "subject": subject})
        transaction.on_commit(partial(_send, job))
        return job


def cancel_job(*, actor: Actor, job: Job) -> None:
    """End the job at once. Whatever its worker goes on to compute can no longer be saved."""
    with change(actor, KINDS[job.kind].permission, job) as trail:
        if not Job.objects.filter(pk=job.pk, state__in=Job.ACTIVE).update(
            state=Job.State.CANCELLED, finished_at=timezone.now(), message=""
        ):
            raise Refused("This job had already ended.")
        trail.record("job.cancelled", job, after={"kind": job.kind})


def stop_job_early(*, actor: Actor, job: Job) -> None:
    """Ask the job to finish now and keep the best result so far."""
    with change(actor, KINDS[job.kind].permission, job) as trail:
        if not KINDS[job.kind].can_stop_early:
            raise Refused("This job has no partial result to keep.")
        if not Job.objects.filter(pk=job.pk, state__in=Job.ACTIVE).update(stop_requested=True):
            raise Refused("This job had already ended.")
        trail.record("job.stopped", job, after={"kind": job.kind})


def recover_jobs() -> None:
    """Send again what a dead worker or a restarted broker has lost. A job is claimed only once."""
    now = Now()  # Heartbeats go by the database's clock, because the machines' clocks may differ.
    stalled = Job.unscoped.filter(state__in=Job.ACTIVE, heartbeat_at__lt=now - HEARTBEAT_TIMEOUT)
    for job in list(stalled):
        still_stalled = stalled.filter(pk=job.pk)
        if job.attempts >= MAX_ATTEMPTS:
            error = f"The worker stopped {job.attempts} times during this job. Nothing was saved."
            still_stalled.update(state=Job.State.FAILED, error=error, finished_at=now)
        elif still_stalled.update(state=Job.State.QUEUED, heartbeat_at=now, progress=None):
            _send(job)


def _send(job: Job) -> None:
    try:
        broker.app.send_task("jobs.run", args=[job.pk], queue=KINDS[job.kind].queue.value)
    except Exception:
        logger.exception("Job %s did not reach the broker, and will be sent again.", job.pk)
