"""Temporary files hold personal data, so they stay in the data folder and do not outlive a kill."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest
from django.conf import settings

from tests.faults.support import post, sign_in
from tests.processes import annie, environment, on_test_database
from tests.support import missing

pytestmark = pytest.mark.slow

NAME = b"Synthetic Person"
# SQLite creates a temporary file only once its cache overflows, and unlinks it at once.
WATCH_VACUUM = """
import os
from annie.cli.platform import start_django
start_django()
from django.db import connection
from annie.privacy.erasing.copies import scrub
def show_open_files():
    for each in os.scandir("/proc/self/fd"):
        if os.path.exists(each.path):
            print(os.readlink(each.path))
with connection.cursor() as cursor:
    cursor.execute("CREATE TABLE large (data)")
    cursor.executemany("INSERT INTO large VALUES (zeroblob(100000))", [()] * 100)
connection.connection.set_progress_handler(show_open_files, 50)
scrub(None)
"""


@pytest.fixture
def elsewhere(tmp_path):
    """Stands for the system's temporary folder."""
    if not Path("/proc/self/fd").exists():
        missing("Linux, to see which files a process has open")
    (folder := tmp_path / "system").mkdir()
    return folder


def open_files(process):
    found = []
    for link in Path(f"/proc/{process.pid}/fd").iterdir():
        with suppress(OSError):
            found.append(link.readlink())
    return found


def uploads(folder):
    return [path for path in folder.rglob("*.upload.csv") if NAME in path.read_bytes()]


def test_an_upload_stays_in_the_data_folder_and_the_next_start_removes_what_a_kill_left(
    start, team, elsewhere
):
    session, path = sign_in(team.officer), team.url("imports:upload_any")
    files = {"file": ("cases.csv", b"Case,Name\n" + b"1,%s\n" % NAME * 200_000)}
    moment = "django.core.files.uploadhandler:TemporaryFileUploadHandler.file_complete"
    killed, alive = (start("web", moment, TMPDIR=str(elsewhere)) for _ in range(2))
    with ThreadPoolExecutor() as browser:
        answers = [browser.submit(post, each, session, path, files) for each in (killed, alive)]
        try:
            killed.reaches_its_moment()
            alive.reaches_its_moment()
            # This also sees the web server's own copy, which has no name.
            assert [each for each in open_files(alive.process) if elsewhere in each.parents] == []
            killed.kill()
            assert (list(elsewhere.iterdir()), len(uploads(settings.DATA_DIR))) == ([], 2)

            assert annie("agency", "list", env=on_test_database()).returncode == 0
            (left,) = uploads(settings.DATA_DIR)
            assert left in open_files(alive.process)
        finally:
            killed.kill()
            alive.carry_on()
        assert answers[1].result().status_code == 200


def test_erasure_copies_the_database_only_within_the_data_folder(elsewhere, tmp_path):
    env = environment(tmp_path / "data", TMPDIR=str(elsewhere), SQLITE_TMPDIR=str(elsewhere))
    ran = subprocess.run(
        [sys.executable, "-c", WATCH_VACUUM], env=env, capture_output=True, text=True
    )
    copies = {Path(line) for line in ran.stdout.splitlines() if "etilqs" in line}
    assert copies, ran.stderr
    assert all(tmp_path / "data" in copy.parents for copy in copies)
