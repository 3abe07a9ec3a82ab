"""Sending the tasks of `broker.every`, whatever this machine's clock says."""

import time
from typing import Any

from celery import beat
from django.db import Error, connection

from annie.jobs import heartbeats

# A laptop may never be on for a whole hour, so no task waits longer than this for its first turn.
_LONGEST_FIRST_WAIT_SECONDS = 600
_TICK_SECONDS = 1.0


class Scheduler(beat.Scheduler):
    """Celery's own goes by the time of day, and so sends nothing after the clock is set back.

    Messages do not expire, because a worker would judge this machine's deadline by its own clock.
    So that they do not pile up, none is sent while no worker is there to take it.
    """

    def setup_schedule(self) -> None:
        self.merge_inplace(self.app.conf.beat_schedule)
        self._due_at = {
            name: time.monotonic() + min(entry.schedule.seconds, _LONGEST_FIRST_WAIT_SECONDS)
            for name, entry in self.schedule.items()
        }

    def tick(self, *args: Any, **kwargs: Any) -> float:
        due = [name for name, due_at in self._due_at.items() if due_at <= time.monotonic()]
        running = _running_workers() if due else set()
        for name in due:
            entry = self.schedule[name]
            if self.app.amqp.router.route({}, entry.task)["queue"].name in running:
                self.apply_entry(entry, producer=self.producer)
                self._due_at[name] = time.monotonic() + entry.schedule.seconds
        return _TICK_SECONDS


def _running_workers() -> set[str]:
    try:
        return heartbeats.running()
    except Error:
        connection.close()  # The next tick connects afresh.
        return set()
