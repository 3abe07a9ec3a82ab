"""A write that fails is reported as what it is. tests/faults fills a real disk."""

import errno
import sqlite3
import time
from contextlib import closing
from unittest import mock

import psycopg
import pytest
from django.db import OperationalError, connection
from django.db.backends.utils import CursorWrapper
from django.test import Client
from django.urls import reverse

from annie.common import disk
from tests.factories import PASSWORD, signed_in


def sqlites_full_disk():
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute("PRAGMA max_page_count = 1")
        with pytest.raises(sqlite3.OperationalError) as raised:
            database.execute("CREATE TABLE too_large (data)")
    return raised.value


def failing(table, cause):
    """This lies beneath any `execute_wrapper`, where the database's own errors arise."""
    real = CursorWrapper._execute

    def execute(cursor, sql, *rest):
        if sql.startswith(("INSERT", "UPDATE")) and table in sql:
            raise OperationalError from cause
        return real(cursor, sql, *rest)

    return mock.patch.object(CursorWrapper, "_execute", execute)


@pytest.mark.parametrize(
    ("cause", "status", "said"),
    [
        (sqlites_full_disk(), 507, "disk is full"),
        (psycopg.errors.DiskFull(), 507, "disk is full"),
        (OSError(errno.EDQUOT, "Quota exceeded"), 507, "disk is full"),
        (psycopg.errors.ReadOnlySqlTransaction(), 500, "Something went wrong"),
    ],
)
def test_a_correct_password_is_never_taken_for_too_many_attempts(team, cause, status, said):
    client = Client(raise_request_exception=False, headers={"Accept": "text/html"})
    data = {"login": team.officer.user.email, "password": PASSWORD}
    with failing("annie_cache", cause):
        page = client.post(reverse("account_login"), data)
    assert (page.status_code, said in page.text) == (status, True)


def test_a_session_that_cannot_be_saved_is_not_called_a_bad_request(team):
    client = signed_in(team.officer)
    session = client.session
    session["last_active"] = time.time() - 60
    session.save()
    with failing("django_session", sqlites_full_disk()):
        assert client.get(team.url("home")).status_code == 507


def test_with_too_little_room_changes_are_refused_but_not_signing_out(team, monkeypatch):
    if connection.vendor != "sqlite":
        pytest.skip("only SQLite's data lies on Annie's own disk")
    client = signed_in(team.officer)
    monkeypatch.setattr(disk, "_RESERVE_BYTES", 2**80)
    refusal = client.post(team.url("home"), headers={"HX-Request": "true"})
    assert (refusal.status_code, refusal.text) == (507, disk.FULL_DISK_MESSAGE)
    assert Client().post("/api/v1/cases/").json()["message"] == disk.FULL_DISK_MESSAGE
    assert client.post(reverse("account_logout")).status_code == 302
