"""Workers that are killed, that stall, and that are sent the same job twice."""

import os
import signal
import sqlite3
from contextlib import closing

import pytest
from django.conf import settings
from django.db import connection, transaction

from annie.cases.models import Case, Member
from annie.imports.models import Import, Upload
from annie.jobs import broker
from annie.jobs.models import Job
from annie.jobs.services import MAX_ATTEMPTS, recover_jobs
from annie.placements.models import Run
from annie.placements.services.optimising import request_optimisation
from tests.factories import signed_in
from tests.faults.support import (
    IN_THE_SOLVER,
    OPTIMAL,
    ended,
    everything,
    fall_silent,
    times_recorded,
)
from tests.imports.importing import commit, previewed

pytestmark = pytest.mark.slow

CASES = 2500  # enough for the file to go to the long queue
BEFORE_SAVING = "annie.cases.services.intake.writing:PlanWriter.__init__"
# Its cases, but not their members.
HALF_WRITTEN = "annie.cases.services.intake.upsert:Upsert.write"


@pytest.fixture
def solving(week):
    week.move(week.a, None)
    return week.act(request_optimisation)


@pytest.fixture
def importing(team):
    rows = (f"FAULT-{at:05},{seq},1990-01-31\n" for at in range(CASES) for seq in (1, 2))
    return commit(team, previewed(team, "arrivals", "Case Number,Seq,DOB\n" + "".join(rows)))


def imported_once():
    assert (Case.objects.count(), Member.objects.count()) == (CASES, 2 * CASES)
    assert (Import.objects.get().state, Upload.objects.count()) == ("committed", 0)
    assert times_recorded("import.committed") == times_recorded("intake.added") == 1


def pause(worker):
    """Under both write locks, so that it is not frozen while it holds one of them itself."""
    with closing(sqlite3.connect(settings.DATA_DIR / "broker.sqlite3", timeout=60)) as messages:
        messages.execute("BEGIN IMMEDIATE")
        with transaction.atomic():
            list(Job.objects.select_for_update())
            worker.process.send_signal(signal.SIGSTOP)
            os.waitpid(worker.process.pid, os.WUNTRACED)


def kill_at(start, role, moment, job):
    """Nothing is saved by a worker that dies there, and the sweep then finds the job."""
    before, worker = everything(), start(role, moment)
    worker.reaches_its_moment()
    worker.kill()
    assert Job.objects.get(pk=job.pk).state == "running"
    assert everything() == before
    fall_silent(job)
    recover_jobs()


@pytest.mark.parametrize(
    "moment", [IN_THE_SOLVER, "annie.placements.services.optimising:_apply"], ids=["solve", "save"]
)
def test_a_solve_whose_worker_is_killed_is_done_once_by_the_next(start, week, solving, moment):
    runs, optimised = Run.objects.count(), times_recorded("round.optimised")
    kill_at(start, "quick", moment, solving)
    start("quick")
    job = ended(solving)
    assert (job.state, job.attempts) == ("done", 2)
    assert week.places() == OPTIMAL
    assert (Run.objects.count(), times_recorded("round.optimised")) == (runs + 1, optimised + 1)


def test_an_import_whose_worker_is_killed_is_done_once_by_the_next(start, importing):
    kill_at(start, "long", HALF_WRITTEN, importing)
    start("long")
    job = ended(importing)
    assert (job.state, job.attempts) == ("done", 2)
    imported_once()


def test_an_import_that_kills_every_worker_fails_where_its_owner_sees_it(start, team, importing):
    for _ in range(MAX_ATTEMPTS):
        kill_at(start, "long", HALF_WRITTEN, importing)
    page = signed_in(team.officer).get(team.url("jobs:detail", importing.pk))
    assert "The worker stopped 3 times during this job. Nothing was saved." in page.text
    assert not Case.objects.exists()


def test_a_job_delivered_again_during_and_after_its_run_is_done_once(start, importing):
    def deliver_again():
        broker.app.send_task("jobs.run", args=[importing.pk], queue="long")

    first = start("long", BEFORE_SAVING)
    first.reaches_its_moment()
    # Stopped, or it would take the second message for itself and keep it until it is free.
    pause(first)
    second = start("long")
    deliver_again()
    second.waits_for(lambda: second.deliveries(importing))
    assert not Case.objects.exists()
    first.carry_on()
    first.process.send_signal(signal.SIGCONT)
    assert ended(importing).state == "done"
    delivered = first.deliveries(importing) + second.deliveries(importing)
    deliver_again()
    second.waits_for(lambda: first.deliveries(importing) + second.deliveries(importing) > delivered)
    assert Job.objects.get(pk=importing.pk).attempts == 1
    imported_once()


def test_a_worker_that_wakes_after_its_job_was_given_to_another_saves_nothing(start, importing):
    sleeper = start("long", BEFORE_SAVING)
    sleeper.reaches_its_moment()
    pause(sleeper)
    fall_silent(importing)
    recover_jobs()
    successor = start("long", BEFORE_SAVING)
    successor.reaches_its_moment()
    sleeper.carry_on()
    sleeper.process.send_signal(signal.SIGCONT)
    sleeper.waits_for(lambda: sleeper.deliveries(importing))
    assert (Job.objects.get(pk=importing.pk).state, Case.objects.count()) == ("running", 0)
    successor.carry_on()
    assert ended(importing).state == "done"
    imported_once()


def test_a_worker_whose_connections_are_cut_gives_signs_of_life_again(start, importing):
    if connection.vendor != "postgresql":
        pytest.skip("SQLite has no connection to cut")

    def beats():
        fall_silent(importing)
        silent = Job.objects.get(pk=importing.pk).heartbeat_at
        worker.waits_for(lambda: Job.objects.get(pk=importing.pk).heartbeat_at > silent)

    worker = start("long", BEFORE_SAVING)
    worker.reaches_its_moment()
    beats()
    connection.cursor().execute(
        "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity"
        " WHERE datname = current_database() AND pid <> pg_backend_pid()"
    )
    beats()
    worker.carry_on()
    job = ended(importing)
    assert (job.state, "nothing was saved" in job.error) == ("failed", True)
    assert not Case.objects.exists()
