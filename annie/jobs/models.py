from django.db import models

from annie.tenancy.actor import Channel
from annie.tenancy.models import AgencyOwned, User


class Job(AgencyOwned):
    """Background work. This row is the truth; the broker only carries its id."""

    class State(models.TextChoices):
        QUEUED = "queued", "Waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    ACTIVE = (State.QUEUED, State.RUNNING)

    kind = models.CharField(max_length=40)
    # Ids and options, never personal detail.
    arguments = models.JSONField(default=dict)
    # What it works on, such as "round:12". Only one active job has a given subject.
    subject = models.CharField(max_length=60)
    owner = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    channel = models.CharField(max_length=10, choices=Channel.choices)
    token_id = models.BigIntegerField(null=True)  # the API token that started it
    request_id = models.CharField(max_length=32)

    state = models.CharField(max_length=10, choices=State.choices, default=State.QUEUED)
    progress = models.FloatField(null=True, help_text="From 0 to 1, where it can be known.")
    message = models.TextField(blank=True)
    error = models.TextField(blank=True)
    stop_requested = models.BooleanField(default=False, help_text="Finish with what there is.")
    attempts = models.PositiveSmallIntegerField(default=0)

    created_at = models.DateTimeField(auto_now_add=True)
    # While queued: when it was last sent to the broker.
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
    """When one of Annie's processes was last known to be alive."""

    name = models.CharField(max_length=60, unique=True)
    at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
