import pytest
from django.test import Client
from django.urls import reverse

from annie.accounts.services.credentials import issue_reset_link
from annie.operations.logs import RedactingFormatter
from annie.tenancy.models import User
from tests.accounts.provider import CLIENT_ID, SECRET, Provider
from tests.accounts.support import NEW_PASSWORDS, app_code, is_signed_in, sign_in, trail
from tests.accounts.test_two_step import turn_on

OFFICER = "officer@harbour.example"
START = "/accounts/sso/"


@pytest.fixture
def provider(team, settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    provider = Provider()
    provider.claims = {"sub": "17", "email": OFFICER, "email_verified": True}
    client = {
        "provider_id": settings.OIDC_PROVIDER,
        "client_id": CLIENT_ID,
        "secret": SECRET,
        "settings": {"server_url": provider.url, "oauth_pkce_enabled": True},
    }
    settings.OIDC_NAME = "Staff ID"
    settings.SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": [client]}}
    yield provider
    provider.stop()


def through(provider, client=None, query="?next=/accounts/"):
    client = client or Client()
    return client.get(provider.approve(client.get(START + query)["Location"]), follow=True)


def connect(provider, client):
    client.get(reverse("connect_sso"))
    return through(provider, client, "?process=connect")


def test_a_verified_address_signs_its_member_in_and_leaves_their_password(team, provider):
    assert "Continue with Staff ID" in Client().get(reverse("account_login")).text
    page = through(provider, query=f"?next={team.url('accounts:notifications')}")
    assert page.redirect_chain[-1][0] == team.url("accounts:notifications")
    assert trail(team, 2) == [
        "Harbour officer connected single sign-on",
        "Harbour officer signed in with single sign-on",
    ]
    assert is_signed_in(sign_in(OFFICER).client)


@pytest.mark.parametrize(
    "claims",
    [
        {"email": "stranger@example.org"},
        {"email_verified": False},
        {"aud": "another application"},
        {"iss": "another issuer"},
        {"exp": 1},
    ],
    ids=str,
)
def test_nobody_else_gets_in_and_no_account_is_made(provider, claims):
    provider.claims |= claims
    users = User.objects.count()
    page = through(provider)
    assert not is_signed_in(page.client)
    assert "Staff ID" in str(next(iter(page.context["messages"])))
    assert User.objects.count() == users


def test_an_address_that_the_provider_gives_to_someone_new_opens_nothing(provider):
    through(provider)
    provider.claims["sub"] = "18"
    assert not is_signed_in(through(provider).client)


def test_an_account_made_from_a_copied_link_must_be_connected_by_its_holder(provider):
    User.objects.filter(email=OFFICER).update(email_confirmed=False)
    assert not is_signed_in(through(provider).client)
    assert "You can now sign in with Staff ID" in connect(provider, sign_in(OFFICER).client).text
    assert is_signed_in(through(provider).client)


def test_connecting_takes_no_one_elses_identity_and_needs_its_own_page(provider):
    through(provider)
    auditor = sign_in("auditor@harbour.example").client
    assert "connected to someone else" in connect(provider, auditor).text
    provider.claims = {"sub": "18"}
    assert "did not work" in through(provider, auditor, "?process=connect").text


def test_a_password_reset_disconnects_whoever_was_connected(team, provider):
    provider.claims = {"sub": "intruder"}
    connect(provider, sign_in(OFFICER).client)
    Client().post(issue_reset_link(user=User.objects.get(email=OFFICER)), NEW_PASSWORDS)
    assert not is_signed_in(through(provider).client)


def test_the_second_step_still_applies(provider):
    key, _ = turn_on(sign_in(OFFICER).client)
    client = through(provider).client
    assert not is_signed_in(client)
    client.post(reverse("mfa_authenticate"), {"code": app_code(key)})
    assert is_signed_in(client)


def test_an_answer_meant_for_another_browser_is_refused(provider):
    answer, other = provider.approve(Client().get(START)["Location"]), Client()
    other.get(answer)
    assert not is_signed_in(other)


def test_a_provider_that_is_down_leaves_the_password_form(provider):
    provider.broken = True
    assert "did not work" in Client().get(START, follow=True).text


class TestTheLogGivesTheCause:
    @pytest.fixture
    def logged(self, caplog):
        caplog.handler.setFormatter(RedactingFormatter())

        def logged_():
            assert not any(each in caplog.text for each in (SECRET, OFFICER, "eyJ"))
            return caplog.text

        return logged_

    def test_of_a_wrong_client_secret(self, provider, settings, logged):
        settings.SOCIALACCOUNT_PROVIDERS["openid_connect"]["APPS"][0]["secret"] = "mistyped"
        assert "did not work" in through(provider).text
        assert "invalid_grant" in logged()
        assert "mistyped" not in logged()

    @pytest.mark.parametrize(
        ("claims", "cause"),
        [
            ({"iss": "https://other.example"}, "InvalidIssuerError"),
            ({"exp": 1}, "ExpiredSignatureError"),
            ({"email_verified": False}, "no verified email address"),
            ({"email": "stranger@harbour.example"}, "no account"),
        ],
    )
    def test_of_an_identity_that_is_refused(self, provider, logged, claims, cause):
        provider.claims |= claims
        through(provider)
        assert cause in logged()

    @pytest.mark.parametrize(
        ("error", "cause"), [("access_denied", "access_denied"), ("a%0AFORGED", "no code")]
    )
    def test_of_the_providers_refusal(self, provider, logged, error, cause):
        client = Client()
        client.get(f"{provider.approve(client.get(START)['Location'])}&error={error}")
        assert cause in logged()
        assert "FORGED" not in logged()

    def test_of_an_answer_that_nobody_asked_for(self, provider, logged):
        Client().get(provider.approve(Client().get(START)["Location"]))
        assert "did not start" in logged()

    def test_of_a_provider_that_is_down(self, provider, logged):
        provider.broken = True
        Client().get(START)
        assert "503" in logged()


def test_without_a_provider_there_is_no_such_door(team):
    assert Client().get(START).status_code == 404
