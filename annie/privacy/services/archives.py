"""Exporting a whole agency."""

from datetime import timedelta

from django.utils import timezone

from annie.audit.services import change
from annie.common.queries import get_or_not_found
from annie.jobs.models import Job
from annie.jobs.runner import JobRun
from annie.jobs.services import start_job
from annie.privacy.exporting.agency import build_archive
from annie.privacy.models import Archive
from annie.privacy.selectors import ready_archives
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

ARCHIVE_JOB, SUBJECT = "privacy.archive", "archive"
KEPT_HOURS = 24


def request_archive(*, actor: Actor) -> Job:
    return start_job(actor=actor, kind=ARCHIVE_JOB, subject=SUBJECT)


def make_archive(work: JobRun) -> None:
    """An erasure in the meantime cancels this job, so nothing erased is saved again."""
    work.report("Packing every record…")
    data = build_archive(work.actor)
    with work.finishing(), change(work.actor, Permission.MANAGE_PRIVACY) as trail:
        Archive.objects.only("pk").delete()
        archive = Archive.objects.create(
            data=data,
            size=len(data),
            made_by=work.actor.user,
            expires_at=timezone.now() + timedelta(hours=KEPT_HOURS),
        )
        trail.record("archive.made", archive, after={"bytes": archive.size})


def take_archive(*, actor: Actor, archive: Archive) -> bytes:
    with change(actor, Permission.MANAGE_PRIVACY, archive) as trail:
        archive = get_or_not_found(ready_archives(), pk=archive.pk)
        trail.record("archive.downloaded", archive)
        return bytes(archive.data)


def sweep_archives() -> None:
    expired = Archive.unscoped.filter(expires_at__lte=timezone.now())
    for archive in list(expired.select_related("agency").defer("data")):
        with change(Actor.system(archive.agency), Permission.MANAGE_PRIVACY) as trail:
            trail.record("archive.expired", archive)
            archive.delete()
