"""Erasing whole files that may hold a person, and the database's own leftovers."""

import time

from django.db import connection

from annie.audit.selectors import trail_length
from annie.audit.services import Trail
from annie.common.errors import Refused
from annie.imports.models import Import
from annie.imports.services.reading import close
from annie.jobs.models import Job
from annie.jobs.runner import JobRun
from annie.jobs.services import cancel_job, start_job
from annie.privacy.models import Archive
from annie.privacy.services.archives import ARCHIVE_JOB
from annie.reports.backtests.services import end
from annie.reports.models import Backtest
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency
from annie.tenancy.scope import agency_scope

SCRUB_JOB = "privacy.scrub"
_CHECKPOINT_TRIES = 5


def discard_uploads(trail: Trail) -> None:
    """Discard every open import, because a file that is not yet read cannot be searched."""
    for import_ in Import.objects.exclude(state__in=Import.CLOSED):
        for job in Job.objects.filter(subject=import_.subject, state__in=Job.ACTIVE):
            cancel_job(actor=Actor.system(trail.actor.agency), job=job)
        close(import_, Import.State.DISCARDED)
        trail.record("import.discarded", import_, after={"kind": import_.kind})


def discard_archives(trail: Trail) -> None:
    for job in Job.objects.filter(kind=ARCHIVE_JOB, state__in=Job.ACTIVE):
        cancel_job(actor=Actor.system(trail.actor.agency), job=job)
    Archive.objects.only("pk").delete()


def cancel_backtests(trail: Trail) -> None:
    """Cancel running backtests, which hold each case's scores. Ended ones hold only totals."""
    for backtest in Backtest.objects.filter(state=Backtest.State.RUNNING):
        end(trail, backtest, Backtest.State.CANCELLED)


def request_scrub(agency: Agency) -> None:
    """Queue a scrub even if one is running, since that may have started before this erasure."""
    waiting = Job.objects.filter(kind=SCRUB_JOB, state=Job.State.QUEUED)
    if connection.vendor == "sqlite" and not waiting.exists():
        start_job(actor=Actor.system(agency), kind=SCRUB_JOB, subject=f"scrub:{trail_length()}")


def retry_scrubs() -> None:
    """A scrub covers the whole file, so only the last matters, whichever agency's it was."""
    last = Job.unscoped.filter(kind=SCRUB_JOB).select_related("agency").order_by("pk").last()
    if last and last.state in (Job.State.FAILED, Job.State.CANCELLED):
        with agency_scope(last.agency):
            request_scrub(last.agency)


def scrub(work: JobRun) -> None:
    """Rewrite SQLite's file and empty its log.

    `secure_delete` would not do: it misses the log, and copies left by rebalancing an index.
    """
    if connection.vendor != "sqlite":  # The job came from an SQLite backup.
        return
    with connection.cursor() as cursor:
        cursor.execute("VACUUM")
        for _ in range(_CHECKPOINT_TRIES):
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
            busy, *_ = cursor.fetchone()
            if not busy:
                return
            time.sleep(1)
    raise Refused("The database's files were in use, so erased data may still lie in them.")
