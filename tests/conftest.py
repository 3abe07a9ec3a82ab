import os
from functools import partial
from unittest.mock import patch
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg
import pytest
from django.db import OperationalError, connection

from annie.audit import triggers
from annie.operations.migrating import bring_up_to_date
from annie.tenancy.scope import agency_scope
from tests.factories import make_team
from tests.rounds import Table


@pytest.fixture
def team(db):
    """An agency with a member in each role. The test runs inside its scope."""
    team = make_team("harbour")
    with agency_scope(team.agency):
        yield team


@pytest.fixture
def rival(db):
    """Another agency, which must never see the first."""
    return make_team("rival")


@pytest.fixture
def table_of(team):
    return lambda cases, **more: Table(team, team.round(cases, **more))


@pytest.fixture
def week(team, table_of):
    """North takes 4 and South 5. The best placement is A at North, B and C at South: 1.8."""
    north, south = team.affiliate("North", 4), team.affiliate("South", 5)
    a = team.outline(3, {north: 0.9, south: 0.2}, "A")
    b = team.outline(2, {north: 0.6, south: 0.5}, "B")
    c = team.outline(1, {north: 0.3, south: 0.4}, "C", unsupported=[north])
    table = table_of([a, b, c])
    vars(table).update(north=north, south=south, a=a, b=b, c=c)
    return table


@pytest.fixture(scope="session")
def django_db_setup(request, django_test_environment, django_db_blocker):
    """SQLite's file is already in a throwaway folder, so it is made as an installation's is."""
    if connection.vendor != "sqlite":
        return request.getfixturevalue("django_db_setup")
    with django_db_blocker.unblock():
        return bring_up_to_date()


def _despite_deadlocks(step, *arguments):
    """A server that shares the database may still be answering when a test ends.

    Its request and the clean-up then lock tables in opposite orders, and PostgreSQL ends one.
    """
    for tries_left in reversed(range(10)):
        try:
            return step(*arguments)
        except OperationalError as error:
            if not (tries_left and isinstance(error.__cause__, psycopg.errors.DeadlockDetected)):
                raise


@pytest.fixture
def _guarded_again(django_db_setup, django_db_blocker):
    flush = partial(_despite_deadlocks, connection.ops.execute_sql_flush)
    with patch.object(connection.ops, "execute_sql_flush", flush):
        yield
    with django_db_blocker.unblock():
        _despite_deadlocks(triggers.install, connection)


@pytest.fixture
def committed(_guarded_again, transactional_db):
    """Real commits, for threads and other processes. Name it before `team`.

    The trail's triggers would refuse the clean-up, so they are lifted for that alone.
    """
    yield
    _despite_deadlocks(triggers.drop, connection)


@pytest.fixture
def postgres():
    """The address of a new, empty database."""
    url, name = os.environ["DATABASE_URL"], f"test_restore_{uuid4().hex}"
    if not url:
        pytest.skip("needs PostgreSQL in ANNIE_TEST_DATABASE_URL")
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        yield urlsplit(url)._replace(path=f"/{name}").geturl()
        server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def pytest_itemcollected(item):
    by_fixture = {"django_db_setup", "postgres"}.intersection(item.fixturenames)
    if by_fixture or item.get_closest_marker("django_db"):
        item.add_marker("database")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    # Their server shares the test database and lives to the end, so nothing may run after them.
    items.sort(key=lambda item: "chromium" in item.fixturenames)
