"""A clock that can be set back, so that the demo's history is recorded with past dates."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta

from django.utils import timezone


class Clock:
    def __init__(self) -> None:
        self.true_now = timezone.now
        self._behind = timedelta()

    def now(self) -> datetime:
        return self.true_now() - self._behind

    def go_to(self, day: date) -> None:
        """Set the clock to 09:00 on that day."""
        self._behind = self.true_now() - timezone.make_aware(datetime.combine(day, time(9)))

    def wait(self, minutes: int) -> None:
        self._behind -= timedelta(minutes=minutes)

    def go_to_the_present(self) -> None:
        self._behind = timedelta()


@contextmanager
def simulated_clock() -> Iterator[Clock]:
    """Replace `timezone.now` for the whole process, so use it only before serving requests."""
    clock = Clock()
    timezone.now = clock.now
    try:
        yield clock
    finally:
        timezone.now = clock.true_now
