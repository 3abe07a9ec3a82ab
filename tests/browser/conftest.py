import os
import shutil

import pytest
from django.conf import settings
from django.db import connections
from playwright.sync_api import expect, sync_playwright

from annie.tenancy.scope import agency_scope
from tests.factories import make_team, signed_in
from tests.processes import on_test_database, serving
from tests.support import missing

# Playwright keeps an event loop on the test's thread, which Django would take for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
expect.set_options(timeout=30_000)
BROWSERS = ("chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="session")
def chromium(django_db_setup):
    path = os.environ.get("ANNIE_CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    if not path:
        missing("Chromium on PATH, or its path in ANNIE_CHROMIUM")
    connections.close_all()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-quic"])
        yield browser
        browser.close()
        connections.close_all()


@pytest.fixture(scope="session")
def server(chromium, tmp_path_factory):
    """Web server, workers and scheduler, on the test's own database."""
    log = tmp_path_factory.mktemp("server") / "log"
    with serving("serve", env=on_test_database(), log=log) as running:
        yield running


@pytest.fixture
def team(committed):
    team = make_team("harbour")
    with agency_scope(team.agency):
        yield team


@pytest.fixture
def open_page(chromium):
    """Opens a window on a laptop's screen. The test fails if its console does not stay clean.

    A test that provokes a failed request lists the status in `page.tolerated`.
    """
    pages, complaints = [], []

    def open_(base_url, **options):
        options.setdefault("viewport", {"width": 1366, "height": 768})
        page = chromium.new_context(base_url=base_url, **options).new_page()
        page.set_default_timeout(60_000)
        page.tolerated = []

        def listen(message):
            expected = any(str(each) in message.text for each in page.tolerated)
            if message.type in ("error", "warning") and not expected:
                complaints.append(message.text)

        page.on("console", listen)
        page.on("pageerror", lambda error: complaints.append(str(error)))
        pages.append(page)
        return page

    yield open_
    for page in pages:
        page.context.close()
    assert complaints == []


@pytest.fixture
def visit(server, committed, open_page):
    """`visit(actor, path)` gives a window in which that member is signed in."""

    def visit_(actor, path, **options):
        page = open_page(server.url, **options)
        name = settings.SESSION_COOKIE_NAME
        cookie = {"name": name, "value": signed_in(actor).cookies[name].value, "url": server.url}
        page.context.add_cookies([cookie])
        page.goto(path)
        return page

    return visit_
