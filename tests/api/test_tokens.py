import re
from dataclasses import replace
from datetime import timedelta

import pytest
from allauth.mfa.models import Authenticator
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from annie.accounts.services import credentials, members
from annie.accounts.services.agencies import change_settings
from annie.api.models import Token
from annie.api.tokens.services import MOST_ACTIVE, make_token
from annie.audit import descriptions
from annie.audit.selectors import entries
from annie.common.errors import Refused
from annie.tenancy.actor import Actor
from annie.tenancy.models import Membership
from tests.api.support import Api
from tests.factories import PASSWORD, signed_in

REFUSED = (401, "unauthenticated")


def membership(actor):
    return Membership.objects.get(user=actor.user)


def test_a_token_is_made_after_a_password_shown_once_and_never_stored(team):
    client, form = signed_in(team.officer), {"name": "Dashboard", "days": 30, "read_only": "yes"}
    asked = client.post(team.url("tokens:make"), form)
    assert asked["Location"].startswith("/accounts/confirm/")
    assert not Token.objects.exists()

    client.post(asked["Location"], {"password": PASSWORD})
    secret = re.search(r"annie_[\w-]{43}", client.post(team.url("tokens:make"), form).text)[0]
    token = Client(headers={"Authorization": f"bearer {secret}"}).get("/api/v1/").json()["token"]
    assert (token["name"], token["read_only"], token["state"]) == ("Dashboard", True, "active")
    listed = client.get(team.url("tokens:list")).text
    assert "Dashboard" in listed
    stored = [*Token.objects.values(), *entries().values(), *client.session.items()]
    assert secret not in listed + str(stored)


def test_the_trail_names_the_token_even_after_its_owner_has_left(team, officer, auditor):
    done = officer.send("POST", "affiliates/", {"name": "North"})
    members.remove_member(actor=team.administrator, membership=membership(team.officer))
    [entry] = auditor.all("trail/", token=officer.token.pk)
    assert (entry["channel"], entry["token"]["name"]) == ("api", "Case system")
    assert (entry["user"]["name"], entry["role"]) == ("Harbour officer", "officer")
    assert entry["request_id"] == done["Annie-Request-Id"]


def test_a_token_ends_with_the_membership_and_does_not_return_with_a_new_one(team, officer):
    members.remove_member(actor=team.administrator, membership=membership(team.officer))
    assert officer.error("GET", "") == REFUSED
    email = team.officer.user.email
    members.add_member(actor=Actor.system(team.agency), email=email, name="", roles=["officer"])
    assert officer.error("GET", "") == REFUSED


def test_a_token_has_the_roles_that_its_owner_has_now(team, officer):
    officer.get("cases/")
    members.change_roles(
        actor=team.administrator, membership=membership(team.officer), roles=["auditor"]
    )
    assert officer.error("GET", "cases/") == (403, "forbidden")


def test_a_token_expires(officer):
    officer.get("")
    Token.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert "expired" in officer.send("GET", "").json()["message"]


def test_a_password_reset_ends_the_tokens_made_before_it(team, officer, supervisor):
    secret = credentials.issue_reset_link(user=team.officer.user).split("/")[-2]
    officer.get("")
    credentials.reset_password(secret=secret, password="another long password")
    assert officer.error("GET", "") == REFUSED
    assert supervisor.get("")["roles"] == ["supervisor"]
    assert Api(team.officer).get("")["roles"] == ["officer"]


def test_its_owner_or_an_administrator_revokes_it(team, officer, supervisor):
    assert [each["name"] for each in officer.all("tokens/")] == ["Case system"]
    assert officer.error("POST", f"tokens/{supervisor.token.pk}/revoke/") == (403, "forbidden")
    officer.post(f"tokens/{officer.token.pk}/revoke/")
    signed_in(team.administrator).post(team.url("tokens:revoke", supervisor.token.pk))
    assert officer.error("GET", "") == supervisor.error("GET", "") == REFUSED
    [line] = descriptions.describe_entries(team.auditor, entries()[:1])
    assert line.text == "revoked Harbour supervisor's API token “A test”"


def test_a_token_cannot_make_a_token_or_open_a_page(team, officer):
    assert officer.error("POST", "tokens/", name="Another") == (405, "method_not_allowed")
    assert officer.client.get(team.url("tokens:make"))["Location"].startswith("/accounts/login/")
    with pytest.raises(PermissionDenied):
        make_token(actor=replace(team.officer, token_id=1), name="A", days=1, read_only=False)


def test_where_two_step_is_required_only_a_token_made_under_it_works(team, officer):
    change_settings(actor=team.administrator, require_two_step=True)
    assert officer.error("GET", "") == (403, "forbidden")
    app = Authenticator.objects.create(user=team.officer.user, type="totp", data={})
    assert officer.error("GET", "") == (403, "forbidden")
    newer = Api(team.officer)
    newer.get("")
    app.delete()
    assert newer.error("GET", "") == (403, "forbidden")


@pytest.mark.parametrize("header", ["Bearer", "Bearer ", "Bearer annie_é\0", "Basic YTpi", "x"])
def test_a_header_that_is_no_token_is_turned_away(db, header):
    response = Client().get("/api/v1/", headers={"Authorization": header})
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")


@pytest.mark.parametrize(("name", "days"), [(" ", 1), ("a\0", 1), ("a" * 61, 1), ("a", 366)])
def test_a_token_needs_a_plain_name_and_a_bounded_life(team, name, days):
    with pytest.raises(Refused):
        make_token(actor=team.officer, name=name, days=days, read_only=True)


def test_the_page_takes_no_more_queries_for_as_many_tokens_as_one_may_have(team, officer):
    client, counts = signed_in(team.administrator), []
    for more in (0, 0, MOST_ACTIVE - 1):
        for _ in range(more):
            Api(team.officer)
        with CaptureQueriesContext(connection) as queries:
            client.get(team.url("tokens:list"))
        counts.append(len(queries))
    assert counts[1] == counts[2]
    with pytest.raises(Refused, match="Revoke one"):
        Api(team.officer)
