"""Keeping temporary files, which may hold personal data, inside the data folder.

Each process has a folder of its own, and holds a lock on a file beside it for as long as it lives.
A folder whose lock is free was left by a process that has ended.
"""

import os
import secrets
import shutil
import sqlite3
import tempfile
from contextlib import ExitStack, closing, suppress
from functools import cache
from pathlib import Path

from annie.file_locks import is_locked, locked

# Libraries and outside solvers that do not ask Python's `tempfile` read one of these.
_VARIABLES = ("TMPDIR", "TMP", "TEMP", "SQLITE_TMPDIR", "JOBLIB_TEMP_FOLDER")
_held_until_exit = ExitStack()


@cache
def keep_temporary_files_in(data_dir: Path) -> None:
    """Remove what ended processes have left, and give this process its own folder."""
    root = data_dir / "tmp"
    root.mkdir(mode=0o700, exist_ok=True)
    folder = root / secrets.token_hex(6)
    # Without this lock, one process could find another's lock file before that has locked it.
    with locked(data_dir / "tmp.lock"):
        _remove_abandoned(root)
        _held_until_exit.enter_context(locked(folder.with_suffix(".lock")))
        folder.mkdir()
    tempfile.tempdir = str(folder)
    os.environ.update(dict.fromkeys(_VARIABLES, str(folder)))
    # SQLite reads the variables only as it loads. This pragma applies to the whole process.
    with closing(sqlite3.connect(":memory:")) as database:
        literal = str(folder).replace("'", "''")
        database.execute(f"PRAGMA temp_store_directory = '{literal}'")


def _remove_abandoned(root: Path) -> None:
    for lock in root.glob("*.lock"):
        # Windows cannot remove a file that a virus scanner has open. The next start tries again.
        with suppress(OSError):
            if not is_locked(lock):
                if lock.with_suffix("").exists():
                    shutil.rmtree(lock.with_suffix(""))
                lock.unlink()
