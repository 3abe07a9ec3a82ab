"""A job as it is read."""

from typing import Any

from rest_framework import serializers as s

from annie.api.framework.serializers import Answer, Moment, Named
from annie.jobs.kinds import KINDS
from annie.jobs.models import Job


class JobSerializer(Answer):
    id = s.IntegerField()
    title = s.SerializerMethodField()
    subject = s.CharField(help_text="What it works on, such as `round:12` or `import:3`.")
    state = s.ChoiceField(Job.State.values)
    ended = s.SerializerMethodField(help_text="Whether it is done, failed or cancelled.")
    progress = s.FloatField(allow_null=True, help_text="From 0 to 1, where it can be known.")
    message = s.CharField()
    error = s.CharField(help_text="Why it failed.")
    owner = Named(allow_null=True)
    created_at = Moment()
    finished_at = Moment(allow_null=True)

    def get_title(self, job: Job) -> str:
        return KINDS[job.kind].title

    def get_ended(self, job: Job) -> bool:
        return not job.active


# For an operation that starts a job, or finds the same one already at work.
STARTS_A_JOB: dict[str, Any] = {"returns": JobSerializer, "status": 202}
