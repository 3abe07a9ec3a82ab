from annie.common.queries import get_or_not_found
from annie.jobs.kinds import KINDS
from annie.jobs.models import Job
from annie.tenancy.actor import Actor


def access_job(actor: Actor, pk: int) -> Job:
    job = get_or_not_found(Job.objects, pk=pk)
    actor.require(KINDS[job.kind].permission)
    return job


def latest_job(subject: str) -> Job | None:
    return Job.objects.filter(subject=subject).order_by("-pk").first()
