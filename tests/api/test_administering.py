"""Members and settings. `tests/routes/` keeps out other agencies, roles and read-only tokens."""

import pytest

from annie.accounts.services.agencies import change_settings
from annie.accounts.services.invitations import invite
from annie.api.urls import OPERATIONS
from annie.audit.selectors import entries
from annie.tenancy.roles import Permission
from tests.api.support import Api


@pytest.fixture
def administrator(team):
    return Api(team.administrator)


def test_settings_are_changed_only_as_last_read(team, rival, administrator):
    seen = administrator.get("settings/")
    assert (seen["max_fill_percent"], seen["require_two_step"]) == (110, False)
    change_settings(actor=rival.administrator, outcome_days=30)
    saved = administrator.patch("settings/", revision=seen["revision"], max_fill_percent=115)
    assert saved == {**seen, "max_fill_percent": 115, "revision": seen["revision"] + 1}
    assert entries()[0].token_id == administrator.token.pk

    change_settings(actor=team.administrator, outcome_days=180)
    late = administrator.error("PATCH", "settings/", revision=saved["revision"], outcome_days=60)
    assert (late, administrator.get("settings/")["outcome_days"]) == ((409, "stale"), 180)


@pytest.mark.parametrize("safeguard", ["require_two_step", "allow_self_approval"])
def test_a_token_cannot_touch_a_safeguard(administrator, safeguard):
    changed = administrator.error("PATCH", "settings/", revision=1, **{safeguard: True})
    assert changed == (400, "invalid")


def test_no_write_of_an_administrators_token_gives_anyone_access():
    managing = [o for o in OPERATIONS.values() if o.permission is Permission.MANAGE_AGENCY]
    assert {each.name for each in managing if each.method != "GET"} == {
        "change_settings",
        "remove_member",
        "withdraw_invitation",
        "erase_former_member",
    }


def test_a_member_is_removed_and_then_erased(team, officer, administrator):
    members = {each["roles"][0]: each for each in administrator.all("members/")}
    assert (len(members), members["officer"]["two_step"]) == (4, False)
    last = f"members/{members['administrator']['id']}/remove/"
    assert administrator.error("POST", last) == (422, "refused")

    administrator.post(f"members/{members['officer']['id']}/remove/")
    assert officer.error("GET", "") == (401, "unauthenticated")
    [leaver] = administrator.all("former-members/")
    assert leaver == members["officer"]["user"]
    erase = f"former-members/{leaver['id']}/erase/"
    assert administrator.error("POST", erase, confirmation="yes") == (422, "refused")
    administrator.post(erase, confirmation=leaver["email"])
    assert administrator.all("former-members/") == []


def test_an_invitation_is_listed_without_its_link_and_withdrawn(team, administrator):
    invite(actor=team.administrator, email="new@example.org", roles=["auditor"], site="")
    [invitation] = administrator.all("invitations/")
    assert list(invitation) == ["id", "email", "roles", "affiliates", "expires_at"]
    assert (invitation["email"], invitation["roles"]) == ("new@example.org", ["auditor"])
    administrator.post(f"invitations/{invitation['id']}/withdraw/")
    assert administrator.all("invitations/") == []


def test_notifications_are_ones_own(week, officer, supervisor):
    week.submit()
    assert not any("submitted" in each["text"] for each in officer.all("notifications/"))
    officer.post("notifications/mark-read/")
    told = supervisor.all("notifications/", order="newest")[0]
    assert ("submitted “Week 1”" in told["text"], told["read_at"]) == (True, None)
    supervisor.post("notifications/mark-read/")
    assert all(each["read_at"] for each in supervisor.all("notifications/"))
