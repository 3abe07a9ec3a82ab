"""Annie on a small disk of its own, which fills up."""

import os
import re
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest

from tests.accounts.support import NEW_PASSWORDS
from tests.processes import browser, command, environment, health, serving, submit
from tests.support import missing, program

pytestmark = pytest.mark.slow


@pytest.fixture
def on_small_disk(tmp_path):
    """Only Annie's own processes see the mount, so it ends with them."""
    (tmp_path / "disk").mkdir()
    mount = 'mount -t tmpfs -o size=48m tmpfs "$0" && exec "$@"'
    unshare = [program("unshare"), "--map-root-user", "--mount"]
    prefix = [*unshare, "sh", "-c", mount, str(tmp_path / "disk")]
    if subprocess.run([*prefix, "true"], capture_output=True).returncode:
        missing("the right to mount a tmpfs in a namespace")
    return lambda *arguments: [*prefix, *command(*arguments)]


def fill(path):
    with path.open("wb", buffering=0) as file, suppress(OSError):
        for _ in range(64):
            file.write(bytes(2**20))


def test_a_full_disk_is_called_that_and_annie_carries_on_once_there_is_room(
    on_small_disk, tmp_path
):
    env, log = environment(tmp_path / "disk" / "data"), tmp_path / "log"
    with serving("serve", env=env, log=log, command=on_small_disk) as server:

        def sign_in():
            data = {"login": "noor@x.org", "password": next(iter(NEW_PASSWORDS.values()))}
            return submit(browser(), f"{server.url}/accounts/login/", data)

        link = re.search(r"http\S+/accounts/set-up/\S+", server.output)[0]
        data = {"agency": "Lakeside", "name": "Noor", "email": "noor@x.org", **NEW_PASSWORDS}
        at_work = browser()
        today = submit(at_work, link, data).url

        filler = Path(f"/proc/{server.process.pid}/root{tmp_path}/disk/filler")
        fill(filler)
        for _ in range(6):
            refusal = sign_in()
            assert (refusal.status_code, "disk is full" in refusal.text) == (507, True)
        assert (health(server)["status"], health(server)["disk"]) == ("down", False)

        os.truncate(filler, filler.stat().st_size - 4 * 2**20)
        page = at_work.get(today)
        assert (page.status_code, "disk is full" in page.text) == (200, True)

        filler.unlink()
        assert "Lakeside" in sign_in().text
        assert health(server)["disk"] is True
        assert "disk is full" not in at_work.get(today).text
