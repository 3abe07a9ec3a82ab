"""The real command, with its real workers."""

import re
import shutil
import subprocess
from contextlib import ExitStack, contextmanager

import pytest
from django.conf import settings

from annie.jobs.models import Job
from annie.placements.services.optimising import request_optimisation
from annie.tenancy.scope import agency_scope
from tests.accounts.support import NEW_PASSWORDS
from tests.factories import PASSWORD, make_team
from tests.processes import (
    annie,
    browser,
    environment,
    free_port,
    health,
    on_test_database,
    serving,
    submit,
    wait_for,
)
from tests.support import missing

pytestmark = pytest.mark.slow


def test_a_first_start_is_healthy_at_once_and_prints_the_only_way_in(committed, tmp_path):
    with serving("serve", env=on_test_database(), log=tmp_path / "log") as server:
        assert health(server)["status"] == "ok"
        link = re.search(r"http\S+/accounts/set-up/\S+", server.output)[0]
        assert browser().post(link).status_code == 403
        data = {"agency": "Lakeside", "name": "Noor", "email": "noor@x.org", **NEW_PASSWORDS}
        assert "Lakeside is ready" in submit(browser(), link, data).text
        assert server.interrupt() == 0
    assert "CSRF" in server.output
    assert server.output.count(link.split("/")[-2]) == 1


@contextmanager
def redis_server(port):
    if not shutil.which("redis-server"):
        missing("redis-server")
    arguments = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert any("Ready to accept" in line for line in process.stdout)
            yield
        finally:
            process.terminate()


def test_two_web_processes_and_separate_workers_act_as_one_over_redis(committed, tmp_path):
    # Workers that other tests killed would still count as alive.
    shutil.rmtree(settings.DATA_DIR / "pulses", ignore_errors=True)
    port = free_port()
    env, team = (
        on_test_database(CELERY_BROKER_URL=f"redis://127.0.0.1:{port}"),
        make_team("harbour"),
    )
    with ExitStack() as running, agency_scope(team.agency):

        def start(name, *roles):
            only = [f"--only={role}" for role in roles]
            return running.enter_context(serving("serve", *only, env=env, log=tmp_path / name))

        with redis_server(port):
            first, second = start("first", "web"), start("second", "web")
            assert (health(first)["broker"], health(first)["worker"]) == (True, False)

            def sign_in(server, password):
                data = {"login": "auditor@harbour.example", "password": password}
                return submit(browser(), f"{server.url}/accounts/login/", data).text

            for server in (first, second, first, second, first):
                assert "is not right" in sign_in(server, "wrong")
            assert "Too many failed attempts" in sign_in(second, PASSWORD)

            workers = start("workers", "quick", "long", "scheduler")
            wait_for(lambda: health(second)["status"] == "ok")
            # Queued on no broker of theirs, so only the scheduler's sweep can deliver it.
            case = team.outline(2, {team.affiliate("A", 10): 0.5})
            job = request_optimisation(
                actor=team.officer, round_=team.round([case], optimised=False)
            )
            Job.objects.update(heartbeat_at="2020-01-01T00:00Z")
            wait_for(lambda: Job.objects.get(pk=job.pk).state == Job.State.DONE)
            assert workers.interrupt() == 0
            assert health(first)["worker"] is False
        assert health(first)["broker"] is False

        elsewhere = environment(tmp_path / "machine", DATABASE_URL=env["DATABASE_URL"])
        refused = annie("serve", "--only", "long", env=elsewhere)
        assert (refused.returncode, "ANNIE_AUDIT_KEY" in refused.stderr) == (1, True)


def test_a_running_installation_is_not_restored_into(committed, team, tmp_path):
    assert annie("backup", tmp_path / "backup.zip", env=on_test_database()).returncode == 0
    env = environment(tmp_path / "new")
    with serving("serve", "--only", "web", env=env, log=tmp_path / "log") as server:
        health(server)
        assert "Annie is running" in annie("restore", tmp_path / "backup.zip", env=env).stderr
    assert annie("restore", tmp_path / "backup.zip", env=env).returncode == 0
