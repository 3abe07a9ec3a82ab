import socket
import subprocess

import pytest

from annie.cli.output import CommandFailed
from annie.cli.starting_page import starting_page
from tests.processes import browser, command, environment, serving, submit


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
