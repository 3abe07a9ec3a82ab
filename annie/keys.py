"""Keys that an installation makes for itself, so that none is ever fixed in the source."""

import os
import secrets
import tempfile
from pathlib import Path


def stored_key(path: Path, *, length: int = 48) -> str:
    """The key kept at `path`, made on first use and readable by its owner alone."""
    if not path.exists():
        descriptor, draft = tempfile.mkstemp(dir=path.parent)
        with os.fdopen(descriptor, "w") as file:
            file.write(secrets.token_urlsafe(length))
        try:
            # A link never replaces a file, so processes that start together agree on one key.
            os.link(draft, path)
        except FileExistsError:
            pass
        finally:
            Path(draft).unlink()
    return path.read_text().strip()
