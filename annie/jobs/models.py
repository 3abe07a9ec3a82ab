from django.db import models

from annie.tenancy.actor import Channel
from annie.tenancy.models import AgencyOwned, User


class Job(AgencyOwned):
    """A piece of background work. This row holds all its state, and the broker only its id."""

    class State(models.TextChoices):
        QUEUED = "queued", "Waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    ACTIVE = (State.QUEUED, State.RUNNING)

    kind = models.CharField(max_length=40)
    # These are ids and options, and never personal details.
    arguments = models.JSONField(default=dict)
    # This names what the job works on, such as "round:12". No two active jobs share a subject.
    subject = models.CharField(max_length=60)
    owner = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    channel = models.CharField(max_length=10, choices=Channel.choices)
    token_id = models.BigIntegerField(null=True)  # This is set if an API token started the job.
    request_id = models.CharField(max_length=32)

    state = models.CharField(max_length=10, choices=State.choices, default=State.QUEUED)
    progress = models.FloatField(null=True, help_text="From 0 to 1, where it can be known.")
    message = models.TextField(blank=True)
    error = models.TextField(blank=True)
    stop_requested = models.BooleanField(default=False, help_text="Finish with what there is.")
    attempts = models.PositiveSmallIntegerField(default=0)

    created_at = models.DateTimeField(auto_now_add=True)
    # While the job is queued, this is when it was last sent to the broker.
    heartbeat_at = models.DateTimeField()
    finished_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["agency", "subject"],
                condition=models.Q(state__in=["queued", "running"]),
                name="one_active_job_a_subject",
            )
        ]
        indexes = [
            models.Index(fields=["state", "heartbeat_at"]),
            models.Index(fields=["agency", "subject"]),
        ]

    def __str__(self) -> str:
        return f"Job {self.pk} ({self.kind})"

    @property
    def active(self) -> bool:
        return self.state in self.ACTIVE


class Pulse(models.Model):
    """The latest heartbeat of one of Annie's processes. See `annie.jobs.heartbeats`."""

    name = models.CharField(max_length=60, unique=True)
    at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
