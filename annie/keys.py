"""Keys that an installation makes for itself, so that none is ever fixed in the source."""

import os
import secrets
import tempfile
from pathlib import Path


def new_key(length: int = 48) -> str:
    return secrets.token_urlsafe(length)


def stored_key(path: Path, *, length: int = 48) -> str:
    """The key kept at `path`, made on first use and readable by its owner alone."""
    if not path.exists():
        draft = _draft(path, new_key(length))
        try:
            # A link never replaces a file, so processes that start together agree on one key.
            os.link(draft, path)
        except FileExistsError:
            pass
        finally:
            draft.unlink()
    return path.read_text().strip()


def replace_key(path: Path, key: str) -> str:
    _draft(path, key).replace(path)
    return key


def _draft(path: Path, key: str) -> Path:
    descriptor, draft = tempfile.mkstemp(dir=path.parent)
    with os.fdopen(descriptor, "w") as file:
        file.write(key)
        file.flush()
        os.fsync(descriptor)
    return Path(draft)
