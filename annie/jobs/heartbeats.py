"""Which of Annie's processes are alive. Each gives a pulse every few seconds.

Pulses are rows on PostgreSQL, which every machine can see. On SQLite they are files, because a
long import holds the one write lock, and would silence every healthy worker.
"""

import hashlib
import os
import socket
import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from datetime import timedelta
from functools import lru_cache

from django.conf import settings
from django.db import Error, connection
from django.db.models.functions import Now

from annie.jobs.kinds import Queue
from annie.jobs.models import Pulse

WEB, SCHEDULER = "web", "scheduler"
BACKGROUND = (*(queue.value for queue in Queue), SCHEDULER)
HEARTBEAT_SECONDS = 5
SILENT_SECONDS = 45


def send_heartbeat(role: str, pid: int) -> None:
    name = _name(role, pid)
    if settings.PULSE_DIR:
        settings.PULSE_DIR.mkdir(exist_ok=True)
        (settings.PULSE_DIR / name).touch()
    # The database's clock, since the machines' own may differ.
    elif not Pulse.objects.filter(name=name).update(at=Now()):
        Pulse.objects.bulk_create([Pulse(name=name, at=Now())], ignore_conflicts=True)


def ended(role: str, pid: int) -> None:
    """Spares everyone the wait for its silence."""
    if settings.PULSE_DIR:
        (settings.PULSE_DIR / _name(role, pid)).unlink(missing_ok=True)
        return
    try:
        Pulse.objects.filter(name=_name(role, pid)).delete()
    except Error:
        connection.close()


def running() -> set[str]:
    """The roles that some live process has."""
    if settings.PULSE_DIR:
        names = [name for name, age in _files() if age < SILENT_SECONDS]
    else:
        recent = Pulse.objects.filter(at__gt=Now() - timedelta(seconds=SILENT_SECONDS))
        names = list(recent.values_list("name", flat=True))
    return {name.partition(".")[0] for name in names}


def missing() -> list[str]:
    """The background roles that nothing has. Cheap enough for every page."""
    alive = running() if settings.PULSE_DIR else _running_in(time.monotonic() // HEARTBEAT_SECONDS)
    return [role for role in BACKGROUND if role not in alive]


def keep_sending_heartbeats(
    roles: Iterable[str], until: threading.Event | None = None
) -> threading.Thread:
    """From a thread of its own, so that a worker that is busy still counts as alive."""
    stop, own = until or threading.Event(), tuple(roles)

    def beat() -> None:
        with suppress(Error, OSError):
            _forget_the_dead()
        while True:
            try:
                for role in own:
                    send_heartbeat(role, os.getpid())
            except (Error, OSError):
                connection.close()  # The next pulse connects afresh.
            if stop.wait(HEARTBEAT_SECONDS):
                break
        for role in own:
            ended(role, os.getpid())
        connection.close()

    thread = threading.Thread(target=beat, daemon=True)
    thread.start()
    return thread


@lru_cache(maxsize=1)
def _running_in(period: float) -> set[str]:
    return running()


def _forget_the_dead() -> None:
    if not settings.PULSE_DIR:
        Pulse.objects.filter(at__lt=Now() - timedelta(seconds=SILENT_SECONDS)).delete()
        return
    for name, age in _files():
        if age > SILENT_SECONDS:
            (settings.PULSE_DIR / name).unlink(missing_ok=True)


def _files() -> list[tuple[str, float]]:
    found = []
    for path in settings.PULSE_DIR.glob("*") if settings.PULSE_DIR else ():
        with suppress(FileNotFoundError):
            found.append((path.name, time.time() - path.stat().st_mtime))
    return found


def _name(role: str, pid: int) -> str:
    machine = hashlib.sha256(socket.gethostname().encode()).hexdigest()[:12]
    return f"{role}.{machine}.{pid}"
