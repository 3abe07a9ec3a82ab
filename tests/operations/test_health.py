import sqlite3
import threading
from contextlib import closing

import pytest
from django.db import OperationalError, connection
from django.test import Client

from annie.jobs import broker, heartbeats
from tests.factories import signed_in
from tests.processes import wait_for

pytestmark = pytest.mark.filterwarnings("ignore:The ``noload`` loader")


@pytest.fixture(params=["files", "rows"])
def pulses(request, db, settings, tmp_path):
    settings.HEARTBEAT_DIR = tmp_path if request.param == "files" else None
    for role in heartbeats.BACKGROUND:
        heartbeats.send_heartbeat(role, 1)


def health():
    response = Client().get("/healthz")
    return response.status_code, {name for name, well in response.json().items() if well is False}


def banner(team):
    heartbeats._running_in.cache_clear()
    return signed_in(team.officer).get(team.url("accounts:notifications")).text


def test_health_and_the_banner_follow_the_workers(pulses, team):
    assert health() == (200, set())
    assert "no-worker" not in banner(team)
    heartbeats.send_heartbeat("long", 2)
    heartbeats.remove_heartbeat("long", 1)
    assert health() == (200, set())
    heartbeats.remove_heartbeat("long", 2)
    assert health() == (503, {"worker"})
    assert "No worker is running for long jobs" in banner(team)
    heartbeats.remove_heartbeat("quick", 1)
    assert "No worker is running." in banner(team)


def test_a_process_that_falls_silent_counts_as_dead(pulses, monkeypatch):
    monkeypatch.setattr(heartbeats, "EXPIRY_SECONDS", -1)
    assert health() == (503, {"worker", "scheduler"})


def test_a_broker_that_cannot_be_opened_is_reported(db, tmp_path, monkeypatch):
    connect, lost = broker.app.connection_for_read, f"sqla+sqlite:///{tmp_path}/no/broker"
    monkeypatch.setattr(broker.app, "connection_for_read", lambda **more: connect(lost, **more))
    assert health() == (503, {"broker"})


def test_a_database_that_fails_is_reported(db):
    def fail(*arguments):
        raise OperationalError

    with connection.execute_wrapper(fail):
        status, failing = health()
    assert (status, "database" in failing) == (503, True)


def test_sqlites_write_lock_silences_no_worker(committed, settings, tmp_path):
    if connection.vendor != "sqlite":
        pytest.skip("only SQLite has one write lock")
    settings.HEARTBEAT_DIR, stop = tmp_path, threading.Event()
    with closing(sqlite3.connect(connection.settings_dict["NAME"])) as long_import:
        long_import.execute("BEGIN IMMEDIATE")
        worker = heartbeats.keep_sending_heartbeats(heartbeats.BACKGROUND, until=stop)
        assert wait_for(lambda: health() == (200, set()))
    stop.set()
    worker.join()
    assert heartbeats.running() == set()
