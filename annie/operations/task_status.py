"""Remembering how a recurring task has gone, and letting one process at a time run it."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.crypto import salted_hmac

from annie.operations.models import TaskStatus


class RecurringTask:
    def __init__(self, name: str, *settings: object) -> None:
        """A failure is forgotten when any of `settings` changes."""
        self.name = name
        self.fingerprint = salted_hmac(name, repr(settings), algorithm="sha256").hexdigest()

    def status(self) -> TaskStatus:
        """Read the status, without writing anything. It is unsaved if the task has never run."""
        status = self._row().first() or TaskStatus(name=self.name, created_at=timezone.now())
        if status.fingerprint != self.fingerprint:
            status.problem, status.failures, status.retry_at = "", 0, None
        return status

    def is_backing_off(self) -> bool:
        retry_at = self.status().retry_at
        return retry_at is not None and retry_at > timezone.now()

    def record_success(self) -> None:
        self._update(succeeded_at=timezone.now(), problem="", failures=0, retry_at=None)

    def record_failure(self, problem: str, *, retry_after: timedelta) -> None:
        failures = F("failures") + 1 if self.status().failures else 1
        self._update(problem=problem, failures=failures, retry_at=timezone.now() + retry_after)

    @contextmanager
    def lease(self, length: timedelta) -> Iterator[bool]:
        """Yield whether this process may run the task. A killed holder's lease runs out."""
        now = timezone.now()
        TaskStatus.objects.get_or_create(name=self.name)
        # A lease that ends far ahead was taken under a wrong clock.
        held = Q(busy_until__range=(now, now + 2 * length))
        if not self._row().exclude(held).update(busy_until=now + length):
            yield False
            return
        try:
            yield True
        finally:
            self._row().filter(busy_until=now + length).update(busy_until=None)

    def _update(self, **values: object) -> None:
        TaskStatus.objects.get_or_create(name=self.name)
        self._row().update(fingerprint=self.fingerprint, **values)

    def _row(self) -> QuerySet[TaskStatus]:
        return TaskStatus.objects.filter(name=self.name)
