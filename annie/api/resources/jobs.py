from typing import Any

from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, filters_of, page, page_of
from annie.api.path_objects import find
from annie.api.serializers.jobs import JobSerializer
from annie.jobs import services
from annie.jobs.kinds import KINDS
from annie.jobs.models import Job
from annie.tenancy.roles import Permission

TAG = "Jobs"


class JobQuery(Paging):
    state = s.ChoiceField(Job.State.values, required=False)
    subject = s.CharField(required=False, max_length=60)


@operation("GET jobs/", Permission.ENTER, query=JobQuery, returns=page_of(JobSerializer))
def list_jobs(call: Call) -> Any:
    """List jobs of the kinds that your roles may start."""
    kinds = [name for name, kind in KINDS.items() if call.actor.can(kind.permission)]
    jobs = Job.objects.select_related("owner").filter(kind__in=kinds, **filters_of(call))
    return page(call, jobs)


@operation("GET jobs/{job}/", Permission.ENTER, returns=JobSerializer)
def get_job(call: Call, job: Job) -> Job:
    """Read a job's progress.

    It needs a role that may start such a job.
    """
    return job


@operation("POST jobs/{job}/cancel/", Permission.ENTER, returns=JobSerializer)
def cancel_job(call: Call, job: Job) -> Job:
    """Cancel a job. Nothing of it is saved.

    It needs a role that may start such a job.
    """
    services.cancel_job(actor=call.actor, job=job)
    return find(Job, job.pk)


@operation("POST jobs/{job}/stop/", Permission.ENTER, returns=JobSerializer)
def stop_job(call: Call, job: Job) -> Job:
    """Ask an optimisation to finish now, and keep its best result so far.

    It needs a role that may start such a job.
    """
    services.stop_job_early(actor=call.actor, job=job)
    return find(Job, job.pk)
