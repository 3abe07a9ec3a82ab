from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from threading import Barrier

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext

from annie.accounts.models import Invitation
from annie.accounts.services.agencies import change_settings
from annie.accounts.services.invitations import invite
from annie.accounts.services.members import change_roles, remove_member
from annie.common.errors import Refused
from annie.tenancy.models import Membership, User
from tests.accounts.support import is_signed_in, sign_in, trail
from tests.factories import make_member, signed_in


def membership(actor):
    return Membership.unscoped.get(agency=actor.agency, user=actor.user)


def save_settings(team, **changes):
    client, url = signed_in(team.administrator), team.url("accounts:settings")
    shown = {
        name: value for name, value in client.get(url).context["form"].initial.items() if value
    }
    response = client.post(url, {**shown, **changes})
    team.agency.refresh_from_db()
    return response


def test_settings_are_saved_and_the_trail_names_only_what_changed(team):
    save_settings(team, max_fill=105, time_zone="America/Chicago", allow_self_approval="on")
    assert team.agency.max_fill == Decimal("1.05")
    assert trail(team) == [
        "Harbour administrator changed the settings: time zone from America/New_York to "
        "America/Chicago; most fill from 110% to 105%; self-approval from off to on"
    ]
    save_settings(team, override_reasons=" Housing \r\n\r\nOther")
    assert team.agency.override_reasons == ["Housing", "Other"]


def test_saving_without_a_change_leaves_no_entry(team):
    before = trail(team)
    assert save_settings(team).status_code == 302
    assert trail(team) == before


@pytest.mark.slow
@pytest.mark.parametrize(
    "bad",
    [{"max_fill": 99}, {"time_zone": "../etc"}, {"override_reasons": "A\nA"}, {"name": "a\0b"}],
    ids=str,
)
def test_a_bad_setting_is_marked_and_nothing_is_saved(team, bad):
    page = save_settings(team, outcome_days=180, **bad)
    assert list(page.context["form"].errors) == list(bad)
    assert team.agency.outcome_days == 90


@pytest.mark.parametrize(
    "bad",
    [{"time_zone": "Mars/Olympus"}, {"override_reasons": []}, {"override_reasons": ["x" * 101]}],
)
def test_the_service_checks_for_itself(team, bad):
    with pytest.raises(Refused) as refusal:
        change_settings(actor=team.administrator, **bad)
    assert refusal.value.field in bad


def test_a_change_of_role_holds_from_the_next_request(team):
    auditor, url = signed_in(team.auditor), team.url("accounts:member", membership(team.auditor).pk)
    assert auditor.get(team.url("accounts:members")).status_code == 403
    administrator = signed_in(team.administrator)
    assert "at least one role" in administrator.post(url, {}).text
    administrator.post(url, {"roles": ["administrator", "auditor"]})
    assert auditor.get(team.url("accounts:members")).status_code == 200
    assert trail(team) == [
        "Harbour administrator changed Harbour auditor from auditor to auditor and administrator"
    ]


def test_removing_a_member_ends_their_sign_ins_at_once(team):
    officer = sign_in(team.officer.user.email).client
    url = team.url("accounts:remove_member", membership(team.officer).pk)
    signed_in(team.administrator).post(url)
    assert trail(team) == ["Harbour administrator removed Harbour officer from the agency"]
    assert not is_signed_in(officer)
    assert sign_in(team.officer.user.email).client.get(team.url("home")).status_code == 404


def test_the_last_administrator_is_neither_removed_nor_demoted(team):
    own = membership(team.administrator)
    disabled = make_member(team.agency, "disabled", ["administrator"])
    User.objects.filter(pk=disabled.user.pk).update(is_active=False)
    with pytest.raises(Refused, match="only administrator"):
        remove_member(actor=team.administrator, membership=own)
    with pytest.raises(Refused, match="only administrator"):
        change_roles(actor=team.administrator, membership=own, roles=["officer"])
    make_member(team.agency, "deputy", ["administrator"])
    assert change_roles(actor=team.administrator, membership=own, roles=["officer"]).roles == [
        "officer"
    ]


def test_of_two_administrators_who_step_down_together_one_stays(committed, team):
    both, together = (
        [team.administrator, make_member(team.agency, "b", ["administrator"])],
        Barrier(2),
    )

    def leave(actor):
        try:
            own = membership(actor)
            together.wait()
            remove_member(actor=actor, membership=own)
        except (Refused, PermissionDenied):
            return "stayed"
        finally:
            connection.close()
        return "left"

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(leave, both)) == ["left", "stayed"]


def test_a_departing_administrators_invitations_go_with_them(team):
    deputy = make_member(team.agency, "deputy", ["administrator"])
    invite(actor=deputy, email="back-door@example.org", roles=["administrator"], site="")
    invite(actor=team.administrator, email="noor@example.org", roles=["officer"], site="")
    remove_member(actor=team.administrator, membership=membership(deputy))
    assert [each.email for each in Invitation.objects.all()] == ["noor@example.org"]


def test_the_member_list_escapes_names_and_keeps_a_constant_query_count(team):
    client, counts = signed_in(team.administrator), []
    User.objects.filter(pk=team.officer.user.pk).update(name="<script>x</script>")
    for names in (["a"], ["b", "c"]):
        for name in names:
            make_member(team.agency, name, ["officer"])
            invite(actor=team.administrator, email=f"{name}@x.org", roles=["officer"], site="")
        with CaptureQueriesContext(connection) as queries:
            assert "&lt;script&gt;x" in client.get(team.url("accounts:members")).text
        counts.append(len(queries))
    assert counts[0] == counts[1]
