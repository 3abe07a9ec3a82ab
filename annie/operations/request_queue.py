"""WSGI middleware that serialises the requests of one web process.

Threads share one interpreter, so requests that run side by side all finish late. One at a time,
most finish sooner (see docs/figures.md). A slow request, such as an export or a wait for a lock,
holds up the others only for `seconds`, and then goes on beside them.
"""

import threading
import time
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment


class RequestQueue:
    def __init__(self, application: WSGIApplication, seconds: float = 0.2) -> None:
        self._application, self._seconds = application, seconds
        self._freed = threading.Condition()
        self._busy_until = 0.0

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        with self._freed:
            while (wait := self._busy_until - time.monotonic()) > 0:
                self._freed.wait(wait)
            self._busy_until = deadline = time.monotonic() + self._seconds
        try:
            return self._application(environ, start_response)
        finally:
            with self._freed:
                if self._busy_until == deadline:
                    self._busy_until = 0.0
                    self._freed.notify()
