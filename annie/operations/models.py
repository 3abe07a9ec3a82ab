from django.db import models


class KeyPrint(models.Model):
    """A fingerprint of a key, by which a machine that holds another key finds that out."""

    name = models.CharField(max_length=10, unique=True)
    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"The {self.name} key"


class TaskStatus(models.Model):
    """How sending email, or making daily backups, has gone. See `annie.operations.task_status`."""

    name = models.CharField(max_length=10, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    # This is a keyed digest of the settings under which the task last ran.
    fingerprint = models.CharField(max_length=64)
    succeeded_at = models.DateTimeField(null=True)
    # This is a key and never an error's own text, because every agency's administrators see it.
    problem = models.CharField(max_length=20, blank=True)
    failures = models.PositiveIntegerField(default=0)
    retry_at = models.DateTimeField(null=True)
    busy_until = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"The status of {self.name}"
