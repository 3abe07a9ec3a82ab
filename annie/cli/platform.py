"""Starting Django for the commands that need the database."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from annie.cli.output import CommandFailed


def start_django() -> None:
    import django
    from django.apps import apps
    from django.conf import settings
    from django.core.exceptions import ImproperlyConfigured

    from annie.temporary_files import keep_temporary_files_in

    if apps.ready:
        return
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "annie.settings")
    try:
        keep_temporary_files_in(settings.DATA_DIR)
        django.setup()
    except (OSError, ImproperlyConfigured) as error:
        raise CommandFailed(f"Annie's settings cannot be used: {error}") from error


@contextmanager
def plain_failures() -> Iterator[None]:
    """Start Django, and turn refusals and database errors into plain messages."""
    start_django()
    from django.db import Error

    from annie.common.disk import caused_by_full_disk
    from annie.common.errors import Refused

    try:
        yield
    except Refused as refusal:
        raise CommandFailed(refusal.message) from refusal
    except CommandFailed:
        raise
    except Exception as error:
        if caused_by_full_disk(error):
            raise CommandFailed("The disk is full. Free some space, and try again.") from error
        if isinstance(error, Error):
            raise CommandFailed(f"The database cannot be used: {error}") from error
        raise


@contextmanager
def platform(*, migrate: bool = False) -> Iterator[None]:
    """Start Django with an up-to-date database. A command that writes passes `migrate`."""
    with plain_failures():
        from django.conf import settings

        from annie.operations import key_fingerprints, migrating

        if migrate:
            with migrating.schema_lock():
                if not migrating.is_up_to_date():
                    migrating.bring_up_to_date()
                key_fingerprints.check_keys()
        elif not migrating.is_up_to_date():
            raise CommandFailed(
                f"There is no up-to-date Annie database for {settings.DATA_DIR}. "
                "Check --data-dir, ANNIE_DATA_DIR and DATABASE_URL, or run `annie django migrate`."
            )
        yield


def link_to(path: str) -> str:
    """The full address of a page, for a command that runs apart from the server."""
    from django.conf import settings

    if settings.PUBLIC_URL:
        return settings.PUBLIC_URL + path
    return f"http://127.0.0.1:8000{path}\nIf Annie is on another port, change 8000."
