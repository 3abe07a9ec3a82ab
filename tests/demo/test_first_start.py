import socket
import sqlite3
import subprocess
from contextlib import closing

import pytest

from annie.cli.output import CommandFailed
from annie.cli.starting_page import starting_page
from tests.processes import annie, browser, command, environment, serving, submit


def test_the_starting_page_names_the_step_and_then_frees_its_port():
    with starting_page("127.0.0.1", 0) as page:
        port = page.port
        page.say("Placing <families>.")
        answer = browser().get(f"http://127.0.0.1:{port}/a/harbour/")
        assert answer.status_code == 503
        assert "Placing &lt;families&gt;." in answer.text
        with pytest.raises(CommandFailed, match="--port"), starting_page("127.0.0.1", port):
            pass
    socket.create_server(("127.0.0.1", port)).close()


def contents(folder):
    """Each table's definitions and number of rows, and every index and trigger."""
    with closing(sqlite3.connect(folder / "annie.sqlite3")) as database:
        found = {}
        for kind, name, sql in database.execute("SELECT type, name, sql FROM sqlite_master"):
            if kind == "table" and not name.startswith("sqlite_"):
                # A migration adds a column at the end, so the order may differ.
                parts = sorted(sql[sql.index("(") + 1 : -1].split(", "))
                rows = database.execute(f'SELECT count(*) FROM "{name}"').fetchone()
                found[name] = (parts, rows)
            elif sql:
                found[name] = sql
        return found


@pytest.mark.slow
def test_the_demos_tables_are_those_that_the_migrations_make(tmp_path):
    script = "from annie.demo.tables import create_tables; create_tables()"
    for name, arguments in (("made", ["shell", "-c", script]), ("migrated", ["migrate"])):
        done = annie("django", *arguments, env=environment(tmp_path / name))
        assert done.returncode == 0, done.stderr
    assert contents(tmp_path / "made") == contents(tmp_path / "migrated")


@pytest.mark.slow
def test_a_first_start_that_is_killed_begins_again(tmp_path):
    env = environment(tmp_path / "data")
    arguments = command("demo", "--port", "0")
    with subprocess.Popen(arguments, env=env, stdout=subprocess.PIPE, text=True) as first:
        assert any("Learning" in line for line in first.stdout)
        first.kill()
    with serving("demo", env=env, log=tmp_path / "log") as demo:
        assert "only once" in demo.output
        password = (tmp_path / "data" / "demo-password").read_text(encoding="utf-8").strip()
        data = {"login": "officer@demo.example", "password": password}
        assert "Week of" in submit(browser(), f"{demo.url}/accounts/login/", data).text
