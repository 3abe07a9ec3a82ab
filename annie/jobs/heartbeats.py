"""Which of Annie's processes are alive. Each sends a heartbeat every few seconds.

On PostgreSQL, heartbeats are rows of the `Pulse` model, which every machine can see. On SQLite they
are files, because a long import holds the one write lock and would block every worker's heartbeat.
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
EXPIRY_SECONDS = 45

_given_id: int | None = None


def identify_as(process_id: int) -> None:
    """Send this process's heartbeats under the id that its parent knows it by."""
    global _given_id
    _given_id = process_id


def send_heartbeat(role: str, process_id: int) -> None:
    name = _name(role, process_id)
    if settings.HEARTBEAT_DIR:
        settings.HEARTBEAT_DIR.mkdir(exist_ok=True)
        (settings.HEARTBEAT_DIR / name).touch()
    # This uses the database's clock, because the machines' clocks may differ.
    elif not Pulse.objects.filter(name=name).update(at=Now()):
        Pulse.objects.bulk_create([Pulse(name=name, at=Now())], ignore_conflicts=True)


def remove_heartbeat(role: str, process_id: int) -> None:
    """Mark a process as gone at once, without waiting for its heartbeat to expire."""
    if settings.HEARTBEAT_DIR:
        # Windows refuses while another process has the file open. It then expires as usual.
        with suppress(OSError):
            (settings.HEARTBEAT_DIR / _name(role, process_id)).unlink()
        return
    try:
        Pulse.objects.filter(name=_name(role, process_id)).delete()
    except Error:
        connection.close()


def running() -> set[str]:
    """The roles that some live process has."""
    if settings.HEARTBEAT_DIR:
        names = [name for name, age in _file_ages() if age < EXPIRY_SECONDS]
    else:
        recent = Pulse.objects.filter(at__gt=Now() - timedelta(seconds=EXPIRY_SECONDS))
        names = list(recent.values_list("name", flat=True))
    return {name.partition(".")[0] for name in names}


def missing() -> list[str]:
    """The background roles that no live process has. This is cheap enough for every page."""
    alive = (
        running() if settings.HEARTBEAT_DIR else _running_in(time.monotonic() // HEARTBEAT_SECONDS)
    )
    return [role for role in BACKGROUND if role not in alive]


def keep_sending_heartbeats(
    roles: Iterable[str], until: threading.Event | None = None
) -> threading.Thread:
    """Send heartbeats from a separate thread, so that a busy worker still counts as alive."""
    stop, own_roles = until or threading.Event(), tuple(roles)
    own_id = _given_id or os.getpid()

    def beat() -> None:
        with suppress(Error, OSError):
            _remove_expired()
        while True:
            try:
                for role in own_roles:
                    send_heartbeat(role, own_id)
            except (Error, OSError):
                connection.close()  # The next heartbeat connects afresh.
            if stop.wait(HEARTBEAT_SECONDS):
                break
        for role in own_roles:
            remove_heartbeat(role, own_id)
        connection.close()

    thread = threading.Thread(target=beat, daemon=True)
    thread.start()
    return thread


@lru_cache(maxsize=1)
def _running_in(period: float) -> set[str]:
    """The argument is only the cache's key, so there is one query in each period."""
    return running()


def _remove_expired() -> None:
    if not settings.HEARTBEAT_DIR:
        Pulse.objects.filter(at__lt=Now() - timedelta(seconds=EXPIRY_SECONDS)).delete()
        return
    for name, age in _file_ages():
        if age > EXPIRY_SECONDS:
            (settings.HEARTBEAT_DIR / name).unlink(missing_ok=True)


def _file_ages() -> list[tuple[str, float]]:
    found = []
    for path in settings.HEARTBEAT_DIR.glob("*") if settings.HEARTBEAT_DIR else ():
        # On Windows, a file that is being removed raises `PermissionError`.
        with suppress(FileNotFoundError, PermissionError):
            found.append((path.name, time.time() - path.stat().st_mtime))
    return found


def _name(role: str, process_id: int) -> str:
    machine = hashlib.sha256(socket.gethostname().encode()).hexdigest()[:12]
    return f"{role}.{machine}.{process_id}"
