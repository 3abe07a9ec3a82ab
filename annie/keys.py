"""Keys that an installation makes for itself, so that none is ever fixed in the source."""

import os
import secrets
import tempfile
from pathlib import Path

from annie.file_locks import locked


def new_key(length: int = 48) -> str:
    return secrets.token_urlsafe(length)


def stored_key(path: Path, *, length: int = 48) -> str:
    """The key kept at `path`, made on first use and readable by its owner alone."""
    if not path.exists():
        # Processes that start together must agree on one key.
        with locked(path.parent / "keys.lock"):
            if not path.exists():
                replace_key(path, new_key(length))
    return path.read_text(encoding="utf-8").strip()


def replace_key(path: Path, key: str) -> str:
    descriptor, draft = tempfile.mkstemp(dir=path.parent)
    with os.fdopen(descriptor, "w", encoding="utf-8") as file:
        file.write(key)
        file.flush()
        os.fsync(descriptor)
    Path(draft).replace(path)
    return key
