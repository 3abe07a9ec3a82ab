import os

import pytest
from celery import Celery

from annie.jobs import broker
from annie.jobs.models import Job
from annie.placements.services.optimising import request_optimisation
from tests.processes import on_test_database, serving, wait_for
from tests.support import missing


@pytest.fixture
def redis_url(monkeypatch):
    url = os.environ.get("ANNIE_TEST_REDIS_URL") or missing("Redis, named in ANNIE_TEST_REDIS_URL")
    sender = Celery(broker=url, set_as_current=False)
    monkeypatch.setattr(broker.app, "send_task", sender.send_task)
    return url


@pytest.mark.slow
def test_a_job_goes_through_redis_to_a_real_worker(committed, redis_url, team, table_of, tmp_path):
    table = table_of([team.outline(2, {team.affiliate("North", 4): 0.5}, "A")], optimised=False)
    env = on_test_database(CELERY_BROKER_URL=redis_url)
    with serving("serve", env=env, log=tmp_path / "log"):
        job = table.act(request_optimisation)
        wait_for(lambda: not Job.objects.get(pk=job.pk).active)
    assert Job.objects.get(pk=job.pk).state == "done"
    assert table.places() == {"A": "North"}
