"""Web server, workers and scheduler under one command, started and stopped together."""

import logging
import os
import signal
import subprocess
import sys
import threading
from types import FrameType
from typing import Self

from django.conf import settings
from waitress import create_server

from annie.cli.output import CommandFailed
from annie.jobs import broker
from annie.jobs.kinds import Queue
from annie.wsgi import application

logger = logging.getLogger(__name__)

ROLES = (*(queue.value for queue in Queue), "scheduler")
_WATCH_SECONDS = 3


class Server:
    def __init__(self, host: str, port: int) -> None:
        try:
            self._web = create_server(
                application, host=host, port=port, threads=8, ident="Annie", **_behind_proxy()
            )
        except (OSError, ValueError, OverflowError) as error:
            raise CommandFailed(
                f"Annie cannot listen on {host}, port {port}: {error}. Choose another with --port."
            ) from error
        self.url = (
            settings.PUBLIC_URL or f"http://{host}:{getattr(self._web, 'effective_port', port)}"
        )
        self._children: dict[str, subprocess.Popen[bytes]] = {}
        self._stopping = threading.Event()
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        signal.signal(signal.SIGTERM, _interrupt)
        return self

    def run(self) -> None:
        """Serve until Ctrl-C or SIGTERM."""
        broker.prepare()
        for role in ROLES:
            self._children[role] = _start(role)
        threading.Thread(target=self._watch, daemon=True).start()
        self._web.run()

    def __exit__(self, *exception: object) -> None:
        with self._lock:
            self._stopping.set()
        for child in self._children.values():
            # Each child ends when this pipe closes, and so also if this process is killed.
            assert child.stdin is not None
            child.stdin.close()
        for child in self._children.values():
            try:
                child.wait(timeout=10)
            except subprocess.TimeoutExpired:
                child.kill()

    def _watch(self) -> None:
        while not self._stopping.wait(_WATCH_SECONDS):
            with self._lock:
                for role, child in self._children.items():
                    if child.poll() is not None and not self._stopping.is_set():
                        logger.error("The %s process ended, and is being started again.", role)
                        self._children[role] = _start(role)


def _start(role: str) -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [sys.executable, "-m", "annie.background", role],
        stdin=subprocess.PIPE,
        env={**os.environ, "ANNIE_DATA_DIR": str(settings.DATA_DIR)},
        # Out of the terminal's reach: Ctrl-C would interrupt a child in mid-import, noisily.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def _behind_proxy() -> dict[str, str]:
    """Annie speaks plain HTTP, so an https address means that a proxy stands in front."""
    return {"url_scheme": "https"} if settings.PUBLIC_URL.startswith("https://") else {}


def _interrupt(number: int, frame: FrameType | None) -> None:
    raise KeyboardInterrupt
