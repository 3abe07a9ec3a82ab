"""Verifying the trail from a page or on a schedule, and exporting its checkpoint."""

from datetime import timedelta

from django.utils import timezone

from annie.accounts.selectors import members_who_can
from annie.accounts.services.notifications import notify
from annie.audit import selectors
from annie.audit.models import Check
from annie.audit.services import change
from annie.audit.verification import Checkpoint, verify
from annie.common.errors import Refused
from annie.jobs.models import Job
from annie.jobs.runner import JobRun
from annie.jobs.services import start_job
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.models import Agency
from annie.tenancy.roles import Permission
from annie.tenancy.scope import agency_scope

JOB = "trail.check"


def request_check(*, actor: Actor, checkpoint: Checkpoint | None = None) -> Job:
    if checkpoint and checkpoint.agency != actor.agency.slug:
        raise Refused("This checkpoint is another agency's.")
    text = checkpoint.to_json() if checkpoint else None
    # A check against a checkpoint must not be answered by a plain one that is already running.
    subject = f"trail:{checkpoint.digest[:40]}" if checkpoint else "trail"
    return start_job(actor=actor, kind=JOB, subject=subject, checkpoint=text)


def check_trail(run: JobRun, checkpoint: str | None) -> None:
    run.report("Checking every entry…")
    against = Checkpoint.from_json(checkpoint) if checkpoint else None
    verdict = verify(run.actor.agency, against)
    with run.finishing(), change(run.actor, Permission.VIEW_TRAIL) as trail:
        length = against.length if against else None
        check = Check.objects.create(**vars(verdict), checkpoint_length=length)
        trail.record("trail.checked", check, after=vars(verdict))
        if not verdict.whole:
            overseers = members_who_can(Permission.VIEW_TRAIL)
            notify(trail, overseers, str(verdict), agency_url("reports:trail"))


def check_daily() -> None:
    for agency in Agency.objects.all():
        with agency_scope(agency):
            if not Check.objects.filter(at__gt=timezone.now() - timedelta(days=1)).exists():
                request_check(actor=Actor.system(agency))


def export_checkpoint(*, actor: Actor) -> Checkpoint:
    with change(actor, Permission.VIEW_TRAIL) as trail:
        checkpoint = selectors.checkpoint()
        trail.record("trail.checkpoint_exported", actor.agency, after={"length": checkpoint.length})
        return checkpoint
