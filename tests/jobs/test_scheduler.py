import time

from annie.jobs import broker, heartbeats
from annie.jobs.scheduler import Scheduler


def test_tasks_do_not_pile_up_while_no_worker_runs(db, settings, tmp_path, monkeypatch):
    settings.HEARTBEAT_DIR, sent, now = tmp_path, [], time.monotonic()
    scheduler = Scheduler(broker.app)
    scheduler.producer = None
    scheduler.apply_entry = lambda entry, producer: sent.append(entry.task)

    def tick(seconds):
        monkeypatch.setattr("annie.jobs.scheduler.time.monotonic", lambda: now + seconds)
        sent.clear()
        scheduler.tick()
        return sorted(sent)

    assert tick(700) == tick(800) == []
    heartbeats.send_heartbeat("quick", 1)
    long = ["operations.back_up", "placements.project"]
    assert sorted(set(broker.app.conf.beat_schedule) - set(tick(900))) == long
    heartbeats.send_heartbeat("long", 1)
    assert tick(901) == long
    assert "jobs.sweep" in tick(916)
    assert "operations.tidy" not in sent
