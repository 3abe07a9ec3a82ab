import subprocess
import sys
from dataclasses import dataclass
from itertools import count

import pytest

from annie.audit.verification import verify
from annie.jobs import broker
from annie.tenancy.scope import agency_scope
from tests.factories import make_team
from tests.processes import Running, on_test_database, wait_for


@dataclass
class Held(Running):
    def reaches_its_moment(self):
        self.waits_for(lambda: (self.log.parent / "reached").exists())

    def carry_on(self):
        (self.log.parent / "go").touch()

    def waits_for(self, condition):
        wait_for(lambda: condition() or self.process.poll() is not None, seconds=180)
        assert self.process.poll() is None, self.output

    def deliveries(self, job):
        """How many messages about this job it has dealt with."""
        file = self.log.parent / "deliveries"
        return file.read_text().count(f"jobs.run[{job.pk}]") if file.exists() else 0

    def kill(self):
        self.process.kill()
        self.process.wait()


@pytest.fixture
def team(committed):
    """Whatever a test has done to it, its chain must verify at the end."""
    broker.prepare()
    broker.app.control.purge()
    team = make_team("harbour")
    with agency_scope(team.agency):
        yield team
    assert verify(team.agency).whole


@pytest.fixture
def start(team, tmp_path):
    """`start(role, held_after)` runs a process on the test's database."""
    started, numbers = [], count()

    def start_(role, held_after="", **environment):
        folder = tmp_path / f"{role}-{next(numbers)}"
        folder.mkdir()
        with (folder / "log").open("w") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", "tests.faults.held", str(folder), held_after, role],
                env=on_test_database(**environment),
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=subprocess.STDOUT,
            )
        started.append(held := Held(process, folder / "log"))
        if role == "web":
            held.waits_for(lambda: "Ctrl-C" in held.output)
        return held

    yield start_
    for held in started:
        held.kill()
        held.process.stdin.close()
