"""Telling when the disk is full, so that Annie can say so."""

import errno
import shutil
import sqlite3

from django.conf import settings

FULL_DISK_MESSAGE = (
    "The disk is full on the computer that runs Annie, so nothing was saved. "
    "Try again once space has been freed there."
)
# Stopping this far short leaves room to keep sign-ins alive, so that people can go on reading.
_RESERVE_BYTES = 16 * 2**20
_POSTGRESQL_DISK_FULL = "53100"


def disk_is_full() -> bool:
    """Whether the data folder's disk is full, or as good as full."""
    return shutil.disk_usage(settings.DATA_DIR).free < _RESERVE_BYTES


def caused_by_full_disk(error: BaseException | None) -> bool:
    """Whether this error, or one that led to it, came from a full disk or a spent quota."""
    seen = []
    while error is not None and error not in seen:
        if _says_full(error):
            return True
        seen.append(error)
        error = error.__cause__ or error.__context__
    return False


def _says_full(error: BaseException) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT)
    if isinstance(error, sqlite3.Error):
        # SQLite reports no room for its log's index as a mere I/O error.
        name = getattr(error, "sqlite_errorname", "")
        return name == "SQLITE_FULL" or (name.startswith("SQLITE_IOERR") and disk_is_full())
    return getattr(error, "sqlstate", None) == _POSTGRESQL_DISK_FULL
