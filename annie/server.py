"""Web server, workers and scheduler under one command, started and stopped together."""

import gc
import logging
import os
import secrets
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from types import FrameType
from typing import Any, Self

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connections
from django.template import engines
from django.template.loader import get_template
from django.urls import get_resolver
from waitress import create_server

from annie.cli.output import CommandFailed
from annie.jobs import broker, heartbeats
from annie.operations.request_queue import RequestQueue
from annie.vocabulary.countries import country_choices

logger = logging.getLogger(__name__)

ROLES = (heartbeats.WEB, *heartbeats.BACKGROUND)
_RESTART_CHECK_SECONDS = 3


class _Child(subprocess.Popen[bytes]):
    def __init__(self, role: str) -> None:
        # The pid would not do. On Windows it is that of a launcher, which the child never learns.
        self.heartbeat_id = secrets.randbits(48)
        super().__init__(
            [sys.executable, "-m", "annie.background", role, str(self.heartbeat_id)],
            stdin=subprocess.PIPE,
            env={**os.environ, "ANNIE_DATA_DIR": str(settings.DATA_DIR)},
            # In the terminal's session, Ctrl-C would reach the child and print a traceback.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )


class Server:
    def __init__(self, host: str, port: int, roles: Sequence[str] = ROLES) -> None:
        self._web = _listen(host, port) if heartbeats.WEB in roles else None
        self.url = settings.PUBLIC_URL or _own_address(host, port, self._web)
        self._background = [role for role in roles if role != heartbeats.WEB]
        self._children: dict[str, _Child] = {}
        self._heartbeat_thread: threading.Thread | None = None
        self._stopping = threading.Event()
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        # Closing a terminal sends SIGHUP, and Ctrl-Break on Windows sends SIGBREAK.
        for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
            number = getattr(signal, name, None)
            if number and signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, _interrupt)
        return self

    def run(self) -> None:
        """Serve until Ctrl-C or SIGTERM."""
        broker.prepare()
        for role in self._background:
            self._children[role] = _Child(role)
            # This covers the child while it loads. A child that is restarted gets no such
            # heartbeat, so that one which keeps crashing shows as down.
            heartbeats.send_heartbeat(role, self._children[role].heartbeat_id)
        connections.close_all()
        threading.Thread(target=self._restart_ended_children, daemon=True).start()
        if self._web is None:
            with suppress(KeyboardInterrupt):
                # Windows does not interrupt an endless wait.
                while not self._stopping.wait(1):
                    pass
            return
        self._heartbeat_thread = heartbeats.keep_sending_heartbeats(
            [heartbeats.WEB], until=self._stopping
        )
        _preload()
        self._web.run()

    def __exit__(self, *exception: object) -> None:
        with self._lock:
            self._stopping.set()
        for child in self._children.values():
            # Each child ends when this pipe closes, and so also if this process is killed.
            assert child.stdin is not None
            child.stdin.close()
        for role, child in self._children.items():
            try:
                child.wait(timeout=10)
            except subprocess.TimeoutExpired:
                child.kill()
            heartbeats.remove_heartbeat(role, child.heartbeat_id)
        if self._heartbeat_thread:
            self._heartbeat_thread.join(timeout=5)

    def _restart_ended_children(self) -> None:
        while not self._stopping.wait(_RESTART_CHECK_SECONDS):
            with self._lock:
                for role, child in self._children.items():
                    if child.poll() is not None and not self._stopping.is_set():
                        logger.error("The %s process ended, and is being started again.", role)
                        heartbeats.remove_heartbeat(role, child.heartbeat_id)
                        self._children[role] = _Child(role)


def _preload() -> None:
    """Load the code and templates now, so that the first visitors do not wait for them."""
    for module in (settings.ROOT_URLCONF, "estimation.scorer"):
        import_module(module)
    get_resolver().reverse_dict  # noqa: B018 - Reading this builds the URL tables.
    country_choices()
    for folder in engines["django"].dirs:
        for path in Path(folder).rglob("*.html"):
            get_template(path.relative_to(folder).as_posix())
    # Otherwise each full collection searches all of this, and doubles the time of some request.
    gc.freeze()


def _listen(host: str, port: int) -> Any:
    options: dict[str, Any] = {"url_scheme": "https" if settings.HTTPS else "http"}
    if settings.PROXIES:
        # Otherwise every visitor would have the proxy's address, and share one throttle.
        options |= {
            "trusted_proxy": "*",
            "trusted_proxy_count": settings.PROXIES,
            "trusted_proxy_headers": {"x-forwarded-for"},
        }
    try:
        return create_server(
            RequestQueue(get_wsgi_application()),
            sockets=_bound_sockets(host, port),
            ident="Annie",
            threads=settings.WEB_THREADS,
            # Each open browser keeps several connections.
            connection_limit=500,
            asyncore_use_poll=True,
            # This is above Annie's own limit, whose refusal is a page that explains itself.
            max_request_body_size=2 * settings.MAX_REQUEST_BYTES,
            **options,
        )
    except (OSError, ValueError, OverflowError) as error:
        raise CommandFailed(
            f"Annie cannot listen on {host}, port {port}: {error}. Choose another with --port."
        ) from error


def _bound_sockets(host: str, port: int) -> list[socket.socket]:
    """Waitress would bind with SO_REUSEADDR, which on Windows lets two servers share a port."""
    name = None if host == "*" else host.strip("[]")
    found = socket.getaddrinfo(name, 0, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
    addresses = dict.fromkeys((family, address[0]) for family, *_, address in found)
    return [socket.create_server((ip, port), family=family) for family, ip in addresses]


def _own_address(host: str, port: int, web: Any) -> str:
    listening = getattr(web, "effective_listen", [(host, getattr(web, "effective_port", port))])
    name = {"0.0.0.0": "127.0.0.1", "::": "[::1]", "::1": "[::1]"}.get(host, host)
    return f"http://{name}:{listening[0][1]}"


def _interrupt(number: int, frame: FrameType | None) -> None:
    raise KeyboardInterrupt
