"""A real worker, and a mail server that takes the connection and then says nothing."""

import pytest

from annie.accounts.models import Notification
from annie.jobs import broker
from annie.placements.services.optimising import request_optimisation
from tests.faults.support import ended
from tests.mail_servers import Smtp, listening

pytestmark = pytest.mark.slow

THREADS = 4


def test_a_silent_mail_server_holds_up_no_board_and_a_kill_loses_no_notice(week, team, start):
    for number in range(17):
        Notification.objects.create(user=team.supervisor.user, text=f"Notice {number}", path="/")
    with listening(Smtp) as server:
        server.silent = True
        for _ in range(THREADS):
            broker.app.send_task("accounts.email")
            broker.app.send_task("accounts.email_reset_link", args=[team.officer.user.pk, ""])
        broker.app.send_task("jobs.sweep")
        worker = start(
            "quick",
            EMAIL_URL=f"smtp://127.0.0.1:{server.port}",
            DJANGO_SETTINGS_MODULE="tests.faults.settings_without_mail_timeout",
        )
        done = worker.log.with_name("deliveries")
        worker.waits_for(lambda: server.connections)
        worker.waits_for(
            lambda: server.connections >= THREADS or (done.exists() and "sweep" in done.read_text())
        )
        assert server.connections == 1, "Mail has taken the threads that optimise."

        week.move(week.a, None)
        assert ended(week.act(request_optimisation)).state == "done"
        worker.kill()
    assert Notification.objects.filter(emailed_at=None, text__startswith="Notice").count() == 17
