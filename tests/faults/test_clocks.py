"""A scheduler on a machine whose clock is wrong."""

import subprocess
import sys

import pytest

from annie.jobs import broker
from annie.jobs.models import Job
from annie.placements.services.optimising import request_optimisation
from tests.faults.support import fall_silent
from tests.processes import on_test_database, wait_for

pytestmark = pytest.mark.slow


def test_lost_jobs_are_recovered_though_the_clock_is_behind_or_is_set_back(start, week, tmp_path):
    def lose_a_job():
        week.move(week.a, None)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(broker.app, "send_task", lambda *args, **kwargs: None)
            job = week.act(request_optimisation)
        fall_silent(job)
        return Job.objects.filter(pk=job.pk, state=Job.State.DONE)

    clock = tmp_path / "clock"
    clock.write_text("-20", encoding="ascii")
    start("quick")
    command = [sys.executable, "-m", "tests.faults.wrong_clock", clock]
    # The scheduler ends when its standard input is closed.
    with subprocess.Popen(command, env=on_test_database(), stdin=subprocess.PIPE) as scheduler:
        wait_for(lose_a_job().exists, seconds=180)
        clock.write_text("-7200", encoding="ascii")
        wait_for(lose_a_job().exists)
        assert scheduler.poll() is None
