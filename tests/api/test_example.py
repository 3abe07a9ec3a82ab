import os
import re
import subprocess
import sys

import pytest

from annie.audit.selectors import entries
from annie.audit.verification import verify
from tests.processes import on_test_database, serving
from tests.support import ROOT


@pytest.mark.slow
def test_the_worked_example_prints_what_the_manual_says(
    committed, team, officer, supervisor, tmp_path
):
    manual = (ROOT / "docs/api.md").read_text()
    script = re.search(r"python (docs/\S+\.py)", manual)[1]
    tokens = {"OFFICER_TOKEN": officer.secret, "SUPERVISOR_TOKEN": supervisor.secret}
    with serving("serve", env=on_test_database(), log=tmp_path / "log") as server:
        env = {**os.environ, **tokens, "ANNIE_ADDRESS": server.url, "no_proxy": "127.0.0.1"}
        ran = subprocess.run(
            [sys.executable, script], cwd=ROOT, env=env, capture_output=True, text=True, timeout=300
        )
    assert (ran.stderr, ran.stdout) == ("", re.search(r"```text\n(.*?)```", manual, re.S)[1])

    by_workers = entries().filter(action__in=["import.committed", "round.optimised"])
    assert [entry.token_id for entry in by_workers] == [officer.token.pk] * 2
    assert verify(team.agency).whole
