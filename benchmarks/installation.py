"""A throwaway installation, its server and a browser, for measuring Annie as users meet it."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING
from urllib.error import URLError
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

if TYPE_CHECKING:
    from playwright.sync_api import Page

    from annie.tenancy.actor import Actor


@contextmanager
def empty_installation(database: str) -> Iterator[None]:
    """Set Annie up on SQLite, or in a temporary database beside the PostgreSQL one named."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("CELERY_BROKER_URL", None)
        os.environ.update(
            DJANGO_SETTINGS_MODULE="annie.settings", ANNIE_DATA_DIR=folder, DATABASE_URL=database
        )
        import django
        from django.db import connection

        django.setup()
        named = connection.settings_dict["NAME"]
        temporary = f"annie_benchmark_{os.getpid()}" if database else f"{folder}/benchmark.sqlite3"
        connection.settings_dict["TEST"]["NAME"] = temporary
        connection.creation.create_test_db(verbosity=0, serialize=False)
        # Child processes must use the same database.
        os.environ["DATABASE_URL"] = (
            urlsplit(database)._replace(path=f"/{temporary}").geturl()
            if database
            else f"sqlite:///{temporary}"
        )
        try:
            yield
        finally:
            connection.creation.destroy_test_db(named, verbosity=0)


@contextmanager
def served(*arguments: str) -> Iterator[str]:
    """The address of `annie serve` on a free port of this machine, once its workers are up."""
    command = [sys.executable, "-c", "import sys, annie.cli; sys.exit(annie.cli.main())"]
    with subprocess.Popen(
        [*command, "serve", "--port", "0", *arguments],
        stdout=subprocess.PIPE,
        text=True,
        # Linux shares out the processor by session, and a real server would have its own.
        start_new_session=True,
    ) as process:
        try:
            found = (re.search(r"Annie is at (\S+)", line) for line in process.stdout or ())
            address = next(match[1] for match in found if match)
            _wait_until_healthy(address)
            yield address
        finally:
            process.terminate()


def _wait_until_healthy(address: str) -> None:
    for _ in range(120):
        try:
            build_opener(ProxyHandler({})).open(f"{address}/healthz", timeout=10).close()
        except (URLError, TimeoutError):
            time.sleep(0.5)
        else:
            # Workers go on loading the solver for a moment after their first heartbeat.
            time.sleep(5)
            return
    raise SystemExit("Annie did not become healthy.")


def session_cookie(actor: "Actor") -> str:
    from django.conf import settings
    from django.test import Client

    assert actor.user is not None
    client = Client()
    client.force_login(actor.user)
    return client.cookies[settings.SESSION_COOKIE_NAME].value


@contextmanager
def chromium(address: str, session: str) -> Iterator["Page"]:
    """A signed-in window the size of a small laptop's screen."""
    from django.conf import settings
    from playwright.sync_api import sync_playwright

    path = os.environ.get("ANNIE_CHROMIUM") or shutil.which("chromium")
    if not path:
        raise SystemExit("This needs Chromium on PATH, or its path in ANNIE_CHROMIUM.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        context = browser.new_context(base_url=address, viewport={"width": 1366, "height": 768})
        context.add_cookies(
            [{"name": settings.SESSION_COOKIE_NAME, "value": session, "url": address}]
        )
        yield context.new_page()
        browser.close()
