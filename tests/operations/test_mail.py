"""Email, against a mail server and an email service that the tests start."""

import threading
from datetime import timedelta

import pytest
from django.core.cache import cache
from django.core.exceptions import ImproperlyConfigured
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from annie.accounts.models import Notification
from annie.accounts.services.notification_emails import email_notifications
from annie.email_settings import SERVICES, email_settings
from annie.jobs import broker
from annie.operations.mail import sending
from annie.operations.mail.problems import MailProblem
from annie.operations.models import TaskStatus
from annie.tenancy.models import Membership
from tests.factories import signed_in
from tests.mail_servers import Api, Smtp, listening

pytestmark = pytest.mark.filterwarnings("ignore:The ``noload`` loader")

SECRET = "s3cret-w0rd"


def configured(**given):
    return email_settings(
        **dict.fromkeys(["url", "service", "key", "api_url", "sender"], "") | given
    )


def use(settings, **given):
    settings.SENDS_EMAIL = True
    for name, value in configured(**given).items():
        setattr(settings, name, value)


@pytest.fixture
def server(team, settings, monkeypatch):
    """A mail server that Annie uses. Each task message is done at once."""
    monkeypatch.setattr(broker.app, "send_task", lambda name, args: broker.app.tasks[name](*args))
    with listening(Smtp) as server:
        use(settings, url=f"smtp://annie:{SECRET}@127.0.0.1:{server.port}")
        yield server


def notice(actor, text="A round waits"):
    notification = Notification(agency=actor.agency, user=actor.user, text=text, path="/")
    Notification.unscoped.bulk_create([notification])


def later():
    """As if the pause after a failure had passed."""
    TaskStatus.objects.update(retry_at=timezone.now())


def page(team):
    return signed_in(team.administrator).get(team.url("accounts:email_and_backups")).text


def press_test(team, **data):
    url = team.url("accounts:send_test_email")
    return signed_in(team.administrator).post(url, data, follow=True).text


def test_a_failure_costs_one_try_and_each_pause_is_longer(server, team, settings):
    server.silent, settings.EMAIL_TIMEOUT = True, 0.01
    for _ in range(17):
        notice(team.officer)
    pauses = []
    for _ in range(7):
        email_notifications()
        email_notifications()
        pauses.append(round((TaskStatus.objects.get().retry_at - timezone.now()).seconds / 60))
        later()
    assert (TaskStatus.objects.get().failures, pauses) == (7, [1, 2, 4, 8, 16, 30, 30])
    assert "does not answer" in page(team)

    # A week passes before the server is mended.
    week_ago = timezone.now() - timedelta(days=7)
    Notification.unscoped.update(created_at=week_ago)
    TaskStatus.objects.update(created_at=week_ago)
    server.silent, settings.EMAIL_TIMEOUT = False, 60
    email_notifications()
    assert (len(server.received), sending.current_problem()) == (17, None)


@pytest.mark.parametrize("mend", ["test", "settings"])
def test_a_refused_login_is_not_tried_again_until_it_is_mended(server, team, settings, mend):
    server.replies["AUTH"] = "535 wrong password"
    notice(team.officer)
    for _ in range(3):
        email_notifications()
        later()
    forgotten = Client().post(reverse("account_reset_password"), {"email": "a@example.org"})
    assert "cannot send email just now" in forgotten.text
    server.replies.clear()
    email_notifications()
    assert (server.connections, server.received) == (1, [])

    if mend == "test":
        assert "accepted your test" in press_test(team)
    else:
        settings.EMAIL_HOST_PASSWORD = "another"
    email_notifications()
    assert server.received[-1]["To"] == team.officer.user.email


@pytest.mark.slow
def test_only_administrators_are_warned_and_learn_nothing_private(server, team, rival, caplog):
    assert Client().get("/healthz").json()["warnings"] == []
    server.replies["AUTH"] = f"535 {SECRET} is wrong"
    notice(rival.officer)
    notice(rival.officer)
    notice(team.supervisor)
    email_notifications()

    inbox = team.url("accounts:notifications")
    assert "cannot send email" in signed_in(team.administrator).get(inbox).text
    assert "cannot send email" not in signed_in(team.officer).get(inbox).text
    shown = page(team)
    assert "has stopped trying" in shown
    assert "1 notification waits" in shown
    assert SECRET not in shown + caplog.text + str(TaskStatus.objects.values())
    health = Client().get("/healthz")
    assert (health.status_code, health.json()["warnings"]) == (200, ["email"])


def test_a_refused_address_blocks_nobody_else(server, team, rival):
    server.replies[f"RCPT TO:<{team.auditor.user.email.upper()}"] = "550 no such mailbox"
    notice(team.auditor)
    notice(team.officer)
    email_notifications()
    email_notifications()
    assert [mail["To"] for mail in server.received] == [team.officer.user.email]
    assert (server.connections, sending.current_problem()) == (2, None)
    assert "refuses the address of" in page(team)
    assert "refuses the address of" not in page(rival)

    server.replies.clear()
    cache.clear()
    email_notifications()
    assert server.received[-1]["To"] == team.auditor.user.email


def test_someone_who_has_left_is_sent_nothing_that_waited(server, team):
    notice(team.auditor)
    Membership.objects.filter(user=team.auditor.user).delete()
    email_notifications()
    assert server.connections == 0


@pytest.mark.parametrize(
    ("command", "reply", "problem"),
    [
        ("AUTH", "454 try later", MailProblem.BUSY),
        ("MAIL", "553 not your address", MailProblem.MESSAGE),
        ("RCPT", "554 relay access denied", MailProblem.MESSAGE),
        ("EHLO", "250 no login here", MailProblem.ENCRYPTION),
    ],
)
def test_each_refusal_is_told_apart(server, command, reply, problem):
    server.replies[command] = reply
    assert sending.send("a@example.org", "Subject", "Body") == problem


def test_a_test_goes_only_to_its_sender_and_not_too_often(server, team):
    pages = [press_test(team, email="other@example.org", to="other@example.org") for _ in range(4)]
    assert [mail["To"] for mail in server.received] == [team.administrator.user.email] * 3
    assert "Wait five minutes" in pages[-1]


def test_an_invitations_page_does_not_wait_for_a_silent_server(server, team, settings, monkeypatch):
    server.silent, settings.EMAIL_TIMEOUT = True, None
    monkeypatch.setattr(sending, "PAGE_WAIT_SECONDS", 0)
    recorded = threading.Event()
    monkeypatch.setattr(sending, "_record", lambda problem: recorded.set())
    form = {"email": "new@example.org", "roles": ["officer"]}
    shown = signed_in(team.administrator).post(team.url("accounts:invite"), form).text
    assert ("/accounts/join/" in shown, recorded.is_set()) == (True, False)
    server.closing.set()
    assert recorded.wait(60)


@pytest.mark.slow
@pytest.mark.parametrize("service", SERVICES)
def test_an_email_service_sends_with_a_key_and_stops_at_a_wrong_one(
    team, settings, monkeypatch, service
):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with listening(Api) as api:
        url = f"http://127.0.0.1:{api.port}"
        use(settings, service=service, key=SECRET, api_url=url, sender="annie@example.org")
        notice(team.officer)
        email_notifications()
        assert "A+round+waits" in api.received[0][1].replace(" ", "+")
        assert not Notification.unscoped.filter(emailed_at=None).exists()

        notice(team.officer)
        for api.status in (503, 401, 200):
            email_notifications()
            later()
        assert (len(api.received), sending.is_stopped()) == (3, True)
        assert "private words" not in page(team)


@pytest.mark.parametrize(
    ("given", "advice"),
    [
        ({"url": f"smtps://a:{SECRET}@host:465"}, r"smtp\+ssl:// for port 465"),
        ({"url": "smtp://host:465"}, r"smtp\+ssl:// for port 465"),
        ({"url": "smtp+ssl://host:587"}, r"smtp\+tls:// for port 587"),
        ({"url": f"smtp+tls://a:{SECRET}/x@host:587"}, "Percent-encode"),
        ({"url": "smtp://host", "service": "brevo"}, "not both"),
        ({"service": "pigeon", "key": SECRET}, "one of brevo"),
        ({"service": "brevo", "key": SECRET}, "ANNIE_FROM_EMAIL"),
        ({"key": SECRET}, "needs ANNIE_EMAIL_SERVICE"),
    ],
)
def test_settings_that_cannot_work_are_refused_without_quoting_a_secret(given, advice):
    with pytest.raises(ImproperlyConfigured, match=advice) as refusal:
        configured(**given)
    assert SECRET not in str(refusal.value)


def test_both_ports_are_accepted_with_their_own_encryption():
    assert configured(url="smtp+ssl://host:465")["EMAIL_USE_SSL"]
    assert configured(url="smtps://host:587")["EMAIL_USE_TLS"]
