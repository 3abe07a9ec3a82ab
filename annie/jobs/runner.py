"""A worker's side of a job: claiming it, keeping it alive and ending it exactly once."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from django.core.exceptions import PermissionDenied
from django.db import Error, connection, transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Now
from django.utils import timezone

from annie.audit.services import lock_agency
from annie.common.disk import FULL_DISK_MESSAGE, caused_by_full_disk
from annie.common.errors import NotFound, Refused
from annie.jobs.kinds import KINDS
from annie.jobs.models import Job
from annie.tenancy.actor import Actor, Channel
from annie.tenancy.scope import agency_scope

logger = logging.getLogger(__name__)

HEARTBEAT_SECONDS = 5.0
REPORT_SECONDS = 0.25


class Abandoned(Exception):
    """The job was cancelled or handed to another worker, so this attempt must save nothing."""


class JobRun:
    """What a handler is given: who it acts for, and ways to report and to finish."""

    def __init__(self, job: Job, actor: Actor) -> None:
        self.job = job
        self.actor = actor
        self._last_report = self._last_stop_check = 0.0
        self._stopping = False

    def report(self, message: str, progress: float | None = None) -> None:
        """Show progress, or raise `Abandoned` if the job was cancelled. A loop may call this."""
        if time.monotonic() - self._last_report < REPORT_SECONDS:
            return
        self._last_report = time.monotonic()
        if not _attempt(self.job).update(message=message, progress=progress):
            raise Abandoned

    def should_stop(self) -> bool:
        """Whether the job was cancelled, or asked to finish with its best result so far."""
        if not self._stopping and time.monotonic() - self._last_stop_check >= REPORT_SECONDS:
            self._last_stop_check = time.monotonic()
            self._stopping = not _attempt(self.job).filter(stop_requested=False).exists()
        return self._stopping

    @contextmanager
    def finishing(self) -> Iterator[None]:
        """Save the result inside this: it commits together with the job's end, or not at all."""
        with transaction.atomic():
            lock_agency(self.job.agency)
            if not _end(self.job, Job.State.DONE):
                raise Abandoned
            yield

    def conclude(self, message: str) -> None:
        """Set the message that the finished job shows. Call this inside `finishing`."""
        Job.objects.filter(pk=self.job.pk).update(message=message)


def perform(job_id: int) -> None:
    """Run a queued job, unless another worker has already claimed it."""
    claimed = Job.unscoped.filter(pk=job_id, state=Job.State.QUEUED).update(
        state=Job.State.RUNNING, attempts=F("attempts") + 1, heartbeat_at=Now()
    )
    if not claimed:
        return
    job = Job.unscoped.select_related("agency", "owner").get(pk=job_id)
    with agency_scope(job.agency), _heartbeat(job):
        try:
            kind, actor = KINDS[job.kind], _owner(job)
            actor.require(kind.permission)
            kind.handler(JobRun(job, actor), **job.arguments)
        except Abandoned:
            pass
        except Refused as refusal:
            _end(job, Job.State.FAILED, refusal.message)
        except (PermissionDenied, NotFound):
            _end(job, Job.State.FAILED, "Whoever started this job no longer has access to it.")
        except Exception as cause:
            logger.exception("Job %s failed.", job.pk)
            if not connection.in_atomic_block:
                connection.close()  # A broken connection may have caused the failure.
            error = f"Something went wrong and nothing was saved. The log has more on job {job.pk}."
            _end(job, Job.State.FAILED, FULL_DISK_MESSAGE if caused_by_full_disk(cause) else error)
        else:
            _end(job, Job.State.DONE)


def _owner(job: Job) -> Actor:
    if job.owner is None:
        return replace(Actor.system(job.agency), request_id=job.request_id)
    actor = Actor.member(job.owner, job.agency.slug, Channel(job.channel))
    return replace(actor, request_id=job.request_id, token_id=job.token_id)


def _attempt(job: Job) -> QuerySet[Job]:
    """The job's row, for as long as this attempt still owns it. Any thread may use this."""
    return Job.unscoped.filter(pk=job.pk, state=Job.State.RUNNING, attempts=job.attempts)


def _end(job: Job, state: Job.State, error: str = "") -> bool:
    return bool(
        _attempt(job).update(state=state, error=error, message="", finished_at=timezone.now())
    )


@contextmanager
def _heartbeat(job: Job) -> Iterator[None]:
    ended = threading.Event()

    def beat() -> None:
        while not ended.wait(HEARTBEAT_SECONDS):
            try:
                _attempt(job).update(heartbeat_at=Now())
            except Error:
                # SQLite may be locked by this very job's long write, or the connection may have
                # dropped. The next beat connects afresh.
                connection.close()
        connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        ended.set()
