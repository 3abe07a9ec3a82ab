import pytest
from celery import Celery

from annie.jobs import broker
from annie.jobs.models import Job
from annie.placements.services.optimising import request_optimisation
from tests.processes import on_test_database, serving, wait_for


@pytest.mark.slow
def test_a_real_worker_reads_what_kombus_own_transport_wrote(
    committed, team, table_of, tmp_path, monkeypatch
):
    url = f"sqla+sqlite:///{tmp_path / 'broker.sqlite3'}"
    monkeypatch.setattr(broker.app, "send_task", Celery(broker=url, set_as_current=False).send_task)
    table = table_of([team.outline(2, {team.affiliate("North", 4): 0.5}, "A")], optimised=False)
    with serving("serve", env=on_test_database(CELERY_BROKER_URL=url), log=tmp_path / "log"):
        job = table.act(request_optimisation)
        wait_for(lambda: not Job.objects.get(pk=job.pk).active)
    assert Job.objects.get(pk=job.pk).state == "done"
