"""What differs between Windows, macOS and Linux, as far as it can be tried on any one of them."""

import os
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from annie.keys import stored_key
from tests.processes import annie, environment, health, serving, wait_for

READ_STANDARD_INPUT = """
import sys, time
from annie.background import end_with_parent
end_with_parent()
print(repr(sys.stdin.read()), flush=True)
time.sleep(600)
"""


def delivered(broker):
    with closing(sqlite3.connect(broker)) as database:
        # The sweep deletes delivered messages, so only the counter of ids shows that one was sent.
        sent = database.execute("SELECT 1 FROM sqlite_sequence WHERE name = 'kombu_message'")
        waiting = "SELECT 1 FROM kombu_message WHERE visible"
        return sent.fetchall() and not database.execute(waiting).fetchall()


@pytest.mark.slow
def test_any_name_will_do_for_the_data_folder(tmp_path):
    data = tmp_path / "home" / "Zoë's 数据; 100%20 #1?"
    with serving("serve", env=environment(data), log=tmp_path / "log") as server:
        assert health(server)["status"] == "ok"
        wait_for(lambda: delivered(data / "broker.sqlite3"))
    assert "Traceback" not in server.output
    assert list(data.parent.iterdir()) == [data]


def test_a_worker_waits_for_its_parent_on_another_descriptor_than_standard_input(tmp_path):
    """On Windows, a library that looks at standard input as it loads would wait for that read."""
    command, pipe = [sys.executable, "-c", READ_STANDARD_INPUT], subprocess.PIPE
    with subprocess.Popen(command, env=environment(tmp_path), stdin=pipe, stdout=pipe) as child:
        try:
            assert child.stdout.readline().strip() == b"''"
            assert child.poll() is None
            child.stdin.close()
            assert child.wait(timeout=60) == 0
        finally:
            child.kill()


@pytest.mark.slow
def test_a_second_annie_is_refused_the_port(tmp_path):
    env = environment(tmp_path / "data")
    with serving("serve", "--only", "web", env=env, log=tmp_path / "log") as server:
        second = annie("serve", "--port", server.url.rpartition(":")[2], env=env)
    assert (second.returncode, "Choose another with --port" in second.stderr) == (1, True)


@pytest.mark.slow
def test_the_data_folder_can_be_named_anywhere_and_any_name_can_be_printed(tmp_path):
    env = environment(tmp_path / "unused", PYTHONIOENCODING="ascii", HOME=str(tmp_path))
    created = annie("agency", "create", "Łódź", "--slug", "lodz", "--data-dir", "~/data", env=env)
    assert (created.returncode, created.stderr) == (0, "")
    assert "??d?" in annie(f"--data-dir={tmp_path / 'data'}", "agency", "list", env=env).stdout
    assert not (tmp_path / "unused").exists()
    assert annie("agency", "list", "--data-dir", "", env=env).returncode == 2


def test_processes_that_start_together_agree_on_a_key_without_hard_links(tmp_path, monkeypatch):
    """The file systems of memory sticks have none."""
    monkeypatch.delattr(os, "link")
    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(stored_key, [tmp_path / "key"] * 8))) == 1
