"""The real `annie` command as a child process."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import requests
from django.conf import settings
from django.db import connection

from tests.support import ROOT


def environment(data_dir, **more):
    """For an installation of its own, in `data_dir`."""
    inherited = {**os.environ, "DJANGO_SETTINGS_MODULE": "annie.settings", "DATABASE_URL": ""}
    inherited.pop("DJANGO_ALLOW_ASYNC_UNSAFE", None)  # the browser tests' own need
    return {**inherited, "ANNIE_DATA_DIR": str(data_dir), "PYTHONPATH": str(ROOT), **more}


def on_test_database(**more):
    """For processes that share the test's database and keys."""
    name = connection.settings_dict["NAME"]
    url = os.environ["DATABASE_URL"]
    url = urlsplit(url)._replace(path=f"/{name}").geturl() if url else f"sqlite:///{name}"
    return environment(settings.DATA_DIR, DATABASE_URL=url, **more)


def command(*arguments):
    return [sys.executable, str(ROOT / "manage.py"), *map(str, arguments)]


def annie(*arguments, env):
    return subprocess.run(command(*arguments), env=env, capture_output=True, text=True, timeout=300)


def wait_for(condition, seconds=90):
    """The limit only keeps a broken test from hanging; it measures nothing."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


def browser():
    session = requests.Session()
    session.trust_env = False
    return session


def submit(session, url, data):
    token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', session.get(url).text)[1]
    return session.post(url, {"csrfmiddlewaretoken": token, **data})


def health(server):
    return browser().get(f"{server.url}/healthz").json()


@dataclass
class Running:
    process: subprocess.Popen
    log: Path

    @property
    def output(self):
        return self.log.read_text(encoding="utf-8")

    @property
    def url(self):
        return re.search(r"Annie is at (\S+)", self.output)[1]

    def interrupt(self):
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(timeout=60)


@contextmanager
def serving(*arguments, env, log, command=command, cwd=None):
    """`annie serve` or `annie demo` on a free port of this machine."""
    with log.open("wb") as output:
        process = subprocess.Popen(
            command(*arguments, "--port", "0"),
            env=env,
            cwd=cwd,
            stdout=output,
            stderr=subprocess.STDOUT,
            # A shell's background job ignores Ctrl-C, and so would its children.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
        )
    running = Running(process, log)
    try:
        wait_for(lambda: "Ctrl-C" in running.output or process.poll() is not None, seconds=400)
        assert process.poll() is None, running.output
        yield running
    finally:
        process.terminate()
        process.wait(timeout=60)
