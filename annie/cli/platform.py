"""Starting Django for the commands that need the database."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from annie.cli.output import CommandFailed


def start_django() -> None:
    import django
    from django.core.exceptions import ImproperlyConfigured

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "annie.settings")
    try:
        django.setup()
    except (OSError, ImproperlyConfigured) as error:
        raise CommandFailed(f"Annie's settings cannot be used: {error}") from error


@contextmanager
def platform(*, migrate: bool = False) -> Iterator[None]:
    """Django with an up-to-date database. Refusals and database errors become plain messages."""
    start_django()
    from django.conf import settings
    from django.core.management import call_command
    from django.db import DatabaseError, connection
    from django.db.migrations.executor import MigrationExecutor

    from annie.tenancy.errors import Refused

    try:
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            if not migrate:
                raise CommandFailed(
                    f"There is no up-to-date Annie database for {settings.DATA_DIR}. "
                    "Check ANNIE_DATA_DIR and DATABASE_URL, or run `annie migrate`."
                )
            call_command("migrate", verbosity=0)
        yield
    except Refused as refusal:
        raise CommandFailed(refusal.message) from refusal
    except DatabaseError as error:
        raise CommandFailed(f"The database cannot be used: {error}") from error
