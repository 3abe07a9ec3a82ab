"""A Redis of the test's own, killed and started again empty."""

import signal

import pytest
import redis

from annie.jobs.models import Job
from tests.faults.own_redis import OwnRedis
from tests.faults.support import (
    IN_THE_SOLVER,
    OPTIMAL,
    ended,
    fall_silent,
    post,
    sign_in,
    times_recorded,
)

pytestmark = pytest.mark.slow


@pytest.fixture
def broker(tmp_path):
    broker = OwnRedis(tmp_path)
    broker.start()
    yield broker
    broker.kill()


@pytest.fixture
def run(broker, start):
    return lambda *given: start(*given, CELERY_BROKER_URL=broker.url)


@pytest.fixture
def optimise(run, week):
    """Clicks Optimise on a board that needs it, and returns the job."""
    web, session = run("web"), sign_in(week.team.officer)

    def click():
        week.move(week.a, None)
        answer = post(web, session, f"{week.url}act/", action="optimise", moves="release")
        assert answer.status_code == 200
        return Job.objects.filter(kind="round.optimise").latest("pk")

    return click


def done_once(job, week, solves):
    job = ended(job)
    assert (job.state, job.attempts, week.places()) == ("done", 1, OPTIMAL)
    assert times_recorded("round.optimised") == 1 + solves


def test_a_waiting_job_that_redis_forgets_is_sent_again_by_the_scheduler(
    broker, run, optimise, week
):
    job = optimise()
    with redis.Redis(port=broker.port, host="127.0.0.1") as client:
        assert client.llen("quick") == 1
    broker.kill()
    broker.start()
    fall_silent(job)
    run("quick")
    run("scheduler")
    done_once(job, week, solves=1)


def test_every_process_outlives_redis_and_no_job_is_lost(broker, run, optimise, week):
    worker, scheduler = run("quick", IN_THE_SOLVER), run("scheduler")
    running = optimise()
    worker.reaches_its_moment()
    broker.kill()
    worker.carry_on()
    done_once(running, week, solves=1)

    unsent = optimise()
    assert unsent.state == "queued"
    scheduler.waits_for(lambda: "ERROR" in scheduler.output)  # it has met the outage too
    broker.start()
    fall_silent(unsent)
    done_once(unsent, week, solves=2)
    done_once(optimise(), week, solves=3)


def test_a_page_is_answered_while_redis_is_frozen(broker, run, optimise, week):
    broker.process.send_signal(signal.SIGSTOP)
    job = optimise()
    broker.process.send_signal(signal.SIGCONT)
    fall_silent(job)
    run("quick")
    run("scheduler")
    done_once(job, week, solves=1)
