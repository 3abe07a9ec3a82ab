"""Bringing the database up to date, from one process at a time."""

import time
from collections.abc import Iterator
from contextlib import closing, contextmanager

from django.conf import settings
from django.core.management import call_command
from django.db import OperationalError, connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor

from annie.file_locks import locked
from annie.operations.new_database import create_tables

_TRY_LOCK = "SELECT pg_try_advisory_xact_lock(%s)"
_ADVISORY_LOCK = int.from_bytes(b"annie")
_LOCK_TIMEOUT_SECONDS = 3600


def is_up_to_date() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def bring_up_to_date() -> None:
    if connection.vendor != "sqlite":
        call_command("migrate", verbosity=0)
        return
    # Django may commit a migration before it records it. A start that was stopped in between would
    # fail for ever after, so all share one transaction. Each still checks the foreign keys.
    with connection.constraint_checks_disabled(), transaction.atomic():
        if not connection.introspection.table_names():
            create_tables()
        call_command("migrate", verbosity=0)


@contextmanager
def schema_lock() -> Iterator[None]:
    """Let one process at a time change the schema. The lock is freed if its holder dies."""
    if connection.vendor == "postgresql":
        with _advisory_lock():
            yield
        return
    with locked(settings.DATA_DIR / "schema.lock"):
        yield


@contextmanager
def _advisory_lock() -> Iterator[None]:
    """Hold the lock in a transaction, on a connection of its own.

    A session's lock would leak through pgbouncer, which lends a connection for one transaction.
    """
    deadline = time.monotonic() + _LOCK_TIMEOUT_SECONDS
    with closing(connections.create_connection("default")) as holder, holder.cursor() as cursor:
        holder.set_autocommit(False)
        # Waiting inside PostgreSQL could use up the pool, and leave the lock's holder none.
        while not cursor.execute(_TRY_LOCK, [_ADVISORY_LOCK]).fetchone()[0]:
            holder.rollback()
            if time.monotonic() > deadline:
                raise OperationalError("another process has been migrating it for an hour")
            time.sleep(0.2)
        cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
        try:
            yield
        finally:
            holder.rollback()
