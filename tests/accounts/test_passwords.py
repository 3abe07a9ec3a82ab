from datetime import datetime, timedelta

import pytest
from django.contrib.auth.tokens import default_token_generator
from django.test import Client
from django.urls import reverse

from annie.cli import main
from annie.jobs import broker
from tests.accounts.support import (
    NEW_PASSWORD,
    NEW_PASSWORDS,
    is_signed_in,
    link_in,
    sign_in,
    trail,
)
from tests.factories import PASSWORD

OFFICER = "officer@harbour.example"


@pytest.fixture
def ask_for_reset(monkeypatch, outbox):
    """Each task message is done at once, and kept in `messages`."""

    def send_task(name, args, **options):
        ask.messages.append(args)
        broker.app.tasks[name].run(*args)

    def ask(email):
        return Client().post(reverse("account_reset_password"), {"email": email}, follow=True)

    ask.messages = []
    monkeypatch.setattr(broker.app, "send_task", send_task)
    return ask


def test_changing_a_password_ends_other_sign_ins_but_not_this_one(team):
    here, there = sign_in(OFFICER).client, sign_in(OFFICER).client
    here.post(reverse("account_change_password"), {"current": PASSWORD, **NEW_PASSWORDS})
    assert trail(team) == ["Harbour officer changed their password"]
    assert is_signed_in(here)
    assert not is_signed_in(there)
    assert is_signed_in(sign_in(OFFICER, NEW_PASSWORD).client)


@pytest.mark.parametrize(
    ("data", "field"),
    [
        ({"current": "wrong"}, "current"),
        ({"password": "short", "again": "short"}, "password"),
        ({"password": "password1234", "again": "password1234"}, "password"),
        ({"again": "something else"}, "again"),
    ],
)
def test_a_bad_change_is_refused_beside_its_field(team, data, field):
    client = sign_in(OFFICER).client
    data = {"current": PASSWORD, **NEW_PASSWORDS, **data}
    page = client.post(reverse("account_change_password"), data)
    assert list(page.context["form"].errors) == [field]
    assert is_signed_in(sign_in(OFFICER).client)


def test_an_emailed_link_resets_a_password_once_and_ends_every_sign_in(team, ask_for_reset, outbox):
    before = sign_in(OFFICER).client
    ask_for_reset(OFFICER)
    (mail,) = outbox
    assert mail.to == [OFFICER]
    assert Client().post(link_in(mail.body), NEW_PASSWORDS).status_code == 302
    assert trail(team) == ["Harbour officer chose a new password from a reset link"]
    assert Client().get(link_in(mail.body)).status_code == 404
    assert not is_signed_in(before)
    assert is_signed_in(sign_in(OFFICER, NEW_PASSWORD).client)


def test_asking_reveals_no_account_and_tells_the_broker_no_address(team, ask_for_reset, outbox):
    for email in (OFFICER, "nobody@harbour.example"):
        assert "If that address has an account" in ask_for_reset(email).text
    assert len(outbox) == 1
    assert len(ask_for_reset.messages) == 2
    assert "@" not in str(ask_for_reset.messages)


def test_nobody_can_flood_a_mailbox(team, ask_for_reset, outbox):
    pages = [ask_for_reset(OFFICER) for _ in range(4)]
    assert len(outbox) == 3
    assert "too many attempts" in pages[-1].text


def test_a_link_expires_and_fits_no_other_account(team, ask_for_reset, outbox, monkeypatch):
    ask_for_reset(OFFICER)
    link = link_in(outbox[0].body)
    another = link.replace(f"/{team.officer.user.pk}-", f"/{team.auditor.user.pk}-")
    assert Client().get(another).status_code == 404
    assert Client().get(link).status_code == 200
    later = datetime.now() + timedelta(hours=4, minutes=1)  # noqa: DTZ005
    monkeypatch.setattr(default_token_generator, "_now", lambda: later)
    assert Client().get(link).status_code == 404


@pytest.mark.slow
def test_without_email_the_operator_makes_the_link_and_it_lifts_the_throttle(team, capsys):
    assert "annie account reset-password" in Client().get(reverse("account_reset_password")).text
    for _ in range(5):
        sign_in(OFFICER, "forgotten")
    assert main(["account", "reset-password", OFFICER]) == 0
    assert trail(team) == ["Annie gave the operator a reset link for Harbour officer"]
    Client().post(link_in(capsys.readouterr().out), NEW_PASSWORDS)
    assert is_signed_in(sign_in(OFFICER, NEW_PASSWORD).client)
    assert main(["account", "reset-password", "nobody@harbour.example"]) == 1
