"""Locks between the processes of one machine. The system frees a lock when its holder dies."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.core.files import locks


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Wait for the lock at `path`, and hold it."""
    with path.open("ab") as file:
        locks.lock(file, locks.LOCK_EX)
        try:
            yield
        finally:
            locks.unlock(file)


def is_locked(path: Path) -> bool:
    with path.open("ab") as file:
        return not locks.lock(file, locks.LOCK_EX | locks.LOCK_NB)
