import re
import time

import pytest
from django.core.cache import caches
from django.test import Client
from django.urls import reverse

from annie.accounts.services.members import add_member
from annie.audit.verification import verify
from annie.tenancy.actor import Actor
from annie.tenancy.models import User
from tests.accounts.support import is_signed_in, sign_in, trail

OFFICER = "officer@harbour.example"
POLL = {"HX-Request": "true"}


def test_sign_ins_failures_and_sign_outs_are_in_the_trail_of_each_of_the_users_agencies(
    team, rival
):
    add_member(actor=Actor.system(rival.agency), email=OFFICER, name="", roles=["auditor"])
    assert not is_signed_in(sign_in(OFFICER, "not the password").client)
    client = sign_in(OFFICER.upper()).client
    assert is_signed_in(client)
    client.post(reverse("account_logout"))
    assert not is_signed_in(client)
    for each in (team, rival):
        assert trail(each, 3) == [
            "Annie refused a sign-in as Harbour officer: the password was wrong",
            "Harbour officer signed in with a password",
            "Harbour officer signed out",
        ]
        assert verify(each.agency).whole


def test_another_agencys_trail_hears_nothing(team, rival):
    before = trail(rival, 5)
    sign_in(OFFICER)
    assert trail(rival, 5) == before


@pytest.mark.slow
def test_an_unknown_address_is_answered_and_throttled_exactly_as_a_known_one(team):
    def answers(email):
        pages = [sign_in(email, "not the password").text for _ in range(6)]
        return [re.sub(r'value="[^"]*"', "", page) for page in pages]

    known = answers(OFFICER)
    assert answers("nobody@harbour.example") == known
    assert "is not right" in known[4]
    assert "Too many failed attempts" in known[5]


@pytest.mark.slow
def test_the_throttle_holds_whatever_the_address_host_or_process_and_then_lifts(team, monkeypatch):
    for attempt in range(5):
        sign_in(OFFICER, "wrong", REMOTE_ADDR=f"127.0.0.{attempt + 2}")
    del caches["default"]  # Whatever this process remembers.
    assert not is_signed_in(sign_in(OFFICER, HTTP_HOST="localhost:81").client)
    assert is_signed_in(sign_in("auditor@harbour.example").client)
    later = time.time() + 301
    monkeypatch.setattr(time, "time", lambda: later)
    assert is_signed_in(sign_in(OFFICER).client)


def test_a_disabled_account_is_refused_like_a_wrong_password(team):
    User.objects.filter(email=OFFICER).update(is_active=False)
    assert "is not right" in sign_in(OFFICER).text


def test_sign_in_leads_on_to_no_other_site(team):
    response = sign_in(OFFICER, QUERY_STRING="next=https://elsewhere.example/")
    assert response["Location"] == reverse("start")


class TestIdleTimeOut:
    @pytest.fixture
    def minutes_pass(self, monkeypatch):
        def pass_(minutes):
            later = time.time() + minutes * 60
            monkeypatch.setattr(time, "time", lambda: later)

        return pass_

    def test_work_keeps_a_sign_in_alive(self, team, minutes_pass):
        client = sign_in(OFFICER).client
        for _ in range(3):
            minutes_pass(50)
            assert is_signed_in(client)

    def test_a_move_made_through_htmx_counts_as_work(self, team, minutes_pass):
        client = sign_in(OFFICER).client
        minutes_pass(50)
        client.post(team.url("jobs:cancel", 0), headers=POLL)
        minutes_pass(50)
        assert is_signed_in(client)

    def test_polling_does_not(self, team, minutes_pass):
        client, page = sign_in(OFFICER).client, team.url("accounts:notifications")
        minutes_pass(50)
        assert client.get(page, headers=POLL).status_code == 200
        minutes_pass(11)
        assert client.get(page, headers=POLL).status_code == 401
        assert trail(team) == ["Annie signed out Harbour officer, who had been idle"]
        assert "had not been used for a while" in client.get(page, follow=True).text

    def test_signing_in_elsewhere_revives_no_idle_browser(self, team, minutes_pass):
        left_open = sign_in(OFFICER).client
        minutes_pass(61)
        assert is_signed_in(sign_in(OFFICER).client)
        assert not is_signed_in(left_open)


def test_there_is_no_sign_up_and_no_admin_site(db):
    for path in ("/accounts/signup/", "/admin/"):
        assert Client().get(path).status_code == 404
