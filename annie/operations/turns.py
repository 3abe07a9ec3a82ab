"""A process's requests take turns.

Threads share one interpreter, so requests that run side by side all finish late. In single file
most finish sooner. A slow one, such as an export or a wait for a lock, soon loses its turn and goes
on beside the rest.
"""

import threading
import time
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment


class Turns:
    def __init__(self, application: WSGIApplication, seconds: float = 0.2) -> None:
        self._application, self._seconds = application, seconds
        self._freed = threading.Condition()
        self._taken_until = 0.0

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        with self._freed:
            while (left := self._taken_until - time.monotonic()) > 0:
                self._freed.wait(left)
            self._taken_until = own = time.monotonic() + self._seconds
        try:
            return self._application(environ, start_response)
        finally:
            with self._freed:
                if self._taken_until == own:
                    self._taken_until = 0.0
                    self._freed.notify()
