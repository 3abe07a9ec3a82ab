import re
import time

import pytest
from allauth.mfa.models import Authenticator
from django.urls import reverse

from annie.accounts.services.agencies import change_settings
from annie.accounts.services.members import add_member
from annie.cli import main
from annie.tenancy.actor import Actor
from tests.accounts.support import app_code, is_signed_in, sign_in, trail
from tests.factories import PASSWORD

OFFICER = "officer@harbour.example"


def turn_on(client):
    """Returns the app's key and the recovery codes."""
    url = reverse("mfa_activate_totp")
    key = re.search(r'id="key">(\w+)<', client.get(url).text)[1]
    page = client.post(url, {"code": app_code(key)}, follow=True)
    return key, re.findall(r"<li><code>([^<]+)<", page.text)


def sign_in_with(code):
    client = sign_in(OFFICER).client
    client.post(reverse("mfa_authenticate"), {"code": code})
    return is_signed_in(client)


@pytest.fixture
def browser(team):
    return sign_in(OFFICER).client


def test_the_password_is_no_longer_enough_and_a_code_works_once(team, browser):
    earlier = sign_in(OFFICER).client
    key, _ = turn_on(browser)
    assert is_signed_in(browser)
    assert not is_signed_in(earlier)
    assert not is_signed_in(sign_in(OFFICER).client)
    code = app_code(key, steps_ahead=1)
    assert sign_in_with(code)
    assert not sign_in_with(code)
    assert trail(team, 3) == [
        "Harbour officer turned on two-step sign-in",
        "Harbour officer signed in with a password and a second-step code",
        "Annie refused a sign-in as Harbour officer: the code was wrong",
    ]


def test_guessing_codes_is_throttled(browser):
    key, _ = turn_on(browser)
    assert not any(sign_in_with("guess") for _ in range(5))
    assert not sign_in_with(app_code(key))


def test_recovery_codes_are_shown_once_work_once_and_can_be_replaced(browser):
    _, codes = turn_on(browser)
    assert len(set(codes)) == 10
    assert codes[0] not in browser.get(reverse("mfa_view_recovery_codes")).text
    assert sign_in_with(codes[0])
    assert not sign_in_with(codes[0])
    assert "9 recovery codes left" in browser.get(reverse("account")).text
    browser.post(reverse("mfa_generate_recovery_codes"))
    assert not sign_in_with(codes[1])


def test_secrets_are_encrypted_and_outlive_a_new_secret_key(browser, settings):
    key, _ = turn_on(browser)
    stored = {each.type: each.data for each in Authenticator.objects.all()}
    assert key not in str(stored) + str(dict(browser.session))
    seed = Authenticator.objects.get(type="recovery_codes").wrap().generate_codes()
    assert seed[0] not in str(stored)
    assert stored["recovery_codes"]["seed"].startswith("gAAAA")  # Fernet's mark
    settings.SECRET_KEY = "another secret key"
    assert sign_in_with(app_code(key))


def test_an_agency_that_requires_it_is_closed_until_it_is_on(team, rival, browser):
    add_member(actor=Actor.system(rival.agency), email=OFFICER, name="", roles=["auditor"])
    change_settings(actor=team.administrator, require_two_step=True)
    page = team.url("accounts:notifications")
    assert browser.get(page)["Location"] == reverse("mfa_activate_totp")
    assert browser.post(team.url("jobs:cancel", 1))["Location"] == reverse("mfa_activate_totp")
    assert browser.get(page, headers={"HX-Request": "true"}).status_code == 409
    assert browser.get(rival.url("accounts:notifications")).status_code == 200
    turn_on(browser)
    assert browser.get(page).status_code == 200
    browser.post(reverse("mfa_deactivate_totp"))
    assert trail(team) == ["Harbour officer turned off two-step sign-in"]
    assert browser.get(page)["Location"] == reverse("mfa_activate_totp")


def test_a_browser_left_open_cannot_turn_it_off_without_the_password(browser, monkeypatch):
    turn_on(browser)
    later = time.time() + 600
    monkeypatch.setattr(time, "time", lambda: later)
    confirm = browser.post(reverse("mfa_deactivate_totp"))["Location"]
    assert "This is not your password" in browser.post(confirm, {"password": "wrong"}).text
    assert Authenticator.objects.exists()
    browser.post(confirm, {"password": PASSWORD})
    assert Authenticator.objects.exists()
    browser.post(reverse("mfa_deactivate_totp"))
    assert not Authenticator.objects.exists()


def test_the_operator_resets_it_for_someone_who_has_lost_everything(team, browser):
    turn_on(browser)
    assert main(["account", "reset-two-step", OFFICER]) == 0
    assert trail(team) == ["Annie reset two-step sign-in for Harbour officer"]
    assert not is_signed_in(browser)
    assert is_signed_in(sign_in(OFFICER).client)
    assert main(["account", "reset-two-step", OFFICER]) == 1
