"""What keeps an installation safe when nobody has configured it."""

import logging
import sys

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.test import Client
from django.utils.module_loading import import_string

from annie import environment
from annie.files.tables.limits import Limits
from annie.operations.request_limits import RateLimiter
from tests import processes
from tests.factories import signed_in


@pytest.mark.slow
def test_djangos_deployment_check_is_clean_with_an_https_address(tmp_path):
    env = processes.environment(tmp_path, ANNIE_URL="https://annie.example")
    result = processes.annie("django", "check", "--deploy", "--fail-level", "WARNING", env=env)
    assert result.returncode == 0, result.stderr
    assert "no issues (0 silenced)" in result.stdout


@pytest.mark.parametrize(
    ("read", "value"),
    [
        (environment.address, "annie.example"),
        (environment.address, "https://annie.example/annie"),
        (environment.address, "https://annie.example:port"),
        (environment.database, "mysql://annie"),
        (lambda name: environment.number(name, 1, least=1), "0"),
        (lambda name: environment.number(name, 1), "an hour"),
    ],
)
def test_a_bad_setting_is_named(monkeypatch, read, value):
    monkeypatch.setenv("ANNIE_SETTING", value)
    with pytest.raises(ImproperlyConfigured, match="ANNIE_SETTING"):
        read("ANNIE_SETTING")


def test_an_oversized_request_is_refused_but_not_the_largest_import(team, settings):
    client, url = signed_in(team.officer), team.url("home")
    assert Limits().file_bytes < settings.MAX_REQUEST_BYTES
    too_large = client.post(url, CONTENT_LENGTH=str(settings.MAX_REQUEST_BYTES + 1))
    assert (too_large.status_code, "too large" in too_large.text) == (413, True)


def test_the_rate_limit_is_each_users_own_and_each_strangers_addresss(team, settings):
    settings.REQUESTS_PER_MINUTE = 2
    client = Client()

    def statuses(**more):
        return [client.get("/accounts/logout/", **more).status_code == 429 for _ in range(3)]

    assert statuses() == statuses(REMOTE_ADDR="127.0.0.2") == [False, False, True]
    for actor in (team.officer, team.auditor):
        client.force_login(actor.user)
        assert statuses() == [False, False, True]
    assert int(client.get("/")["Retry-After"]) in range(1, 31)


def test_an_allowance_refills_at_its_rate_and_no_further():
    limiter = RateLimiter(per_minute=2)
    waits = [limiter.wait("a", now) for now in (0, 0, 0, 10, 31, 31, 999, 999, 999)]
    assert [wait > 0 for wait in waits] == [0, 0, 1, 1, 0, 1, 0, 0, 1]
    assert waits[2] == 30


class TestLogs:
    @pytest.fixture
    def written(self, settings):
        formatter = import_string(settings.LOGGING["formatters"]["plain"]["class"])()

        def written_(message, *arguments):
            failure = sys.exc_info() if sys.exception() else None
            return formatter.format(logging.LogRecord("", 40, "", 0, message, arguments, failure))

        return written_

    def test_they_hold_no_secret_link_address_query_or_password(self, written):
        line = written(
            "%s %s %s %s",
            "/accounts/join/SECRET/",
            "SECRET@example.org",
            "/a/harbour/cases/?q=SECRET",
            "redis://:SECRET@broker/0",
        )
        assert "SECRET" not in line
        assert "/a/harbour/cases/" in line

    def test_a_failure_says_where_but_quotes_no_value(self, written):
        condition = "Tuberculosis"
        try:
            try:
                int(condition)
            except ValueError as error:
                raise KeyError(condition) from error
        except KeyError as error:
            line = written("Task raised %r", error)
        assert condition not in line
        assert all(part in line for part in ("ValueError", "KeyError", "int(condition)"))
