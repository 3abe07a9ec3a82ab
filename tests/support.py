"""What the tests need from outside the project, and what happens when it is missing."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("ANNIE_SHARED_DIR", ROOT.parent / "shared"))
# Apps and models whose rows each installation makes afresh, so that no backup holds them.
NOT_KEPT = {"auth", "contenttypes", "sessions", "operations", "pulse", "setuplink"}


def missing(what):
    """A visible skip on a newcomer's machine, and a failure in CI."""
    if os.environ.get("CI"):
        pytest.fail(f"CI needs {what}")
    pytest.skip(f"needs {what}")


def program(name):
    """The path of a program that a test runs. Debian keeps some out of a user's `PATH`."""
    return shutil.which(name) or shutil.which(name, path="/usr/sbin") or missing(name)


def shared(name):
    """A file or folder of reference data, which has no licence to be kept in the project."""
    path = SHARED / name
    if not path.exists():
        missing(f"the reference data {name} (set ANNIE_SHARED_DIR)")
    return path
