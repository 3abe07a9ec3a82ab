"""Giving and changing the role of affiliate staff."""

import pytest
from django.test import Client
from django.urls import reverse

from annie.accounts.models import Invitation, Notification
from annie.accounts.services.agencies import change_settings
from annie.accounts.services.invitations import invite
from annie.accounts.services.members import change_roles
from annie.affiliates.services.capacity import Figure, decide_capacity, request_capacity
from annie.audit.descriptions import describe_entries
from annie.audit.selectors import entries
from annie.cli import main
from annie.common.errors import NotFound, Refused
from annie.reports.backtests.services import cancel_backtest
from annie.reports.models import Backtest
from annie.tenancy.models import Membership
from annie.tenancy.scope import agency_scope
from tests.api.support import Api
from tests.factories import PASSWORD, signed_in


def test_an_invitation_leads_to_today(team, alder, birch):
    admin = signed_in(team.administrator)
    form = {"email": "a@example.org", "roles": "affiliate", "affiliate_ids": [alder.pk, birch.pk]}
    admin.post(team.url("accounts:invite"), form)
    again = admin.post(team.url("accounts:invite_again", Invitation.objects.get().pk))
    account = {"name": "A", "password": PASSWORD, "again": PASSWORD}
    page = Client().post(again.context["invited"].link, account, follow=True)

    assert page.redirect_chain[-1][0] == team.url("home")
    assert "Birch" in admin.get(team.url("accounts:members")).text
    assert Api(team.administrator).all("members/")[-1]["affiliates"] == [alder.pk, birch.pk]
    [line] = describe_entries(team.auditor, entries().filter(action="member.joined"))
    assert "as affiliate staff at Alder and Birch" in line.text


@pytest.mark.parametrize(
    ("roles", "tied", "message"),
    [
        (["affiliate"], False, "at least one affiliate"),
        (["officer"], True, "Only affiliate staff"),
        (["affiliate", "auditor"], True, "cannot hold another role"),
    ],
)
def test_the_role_needs_an_affiliate_and_stands_alone(team, alder, roles, tied, message):
    who = {"actor": team.administrator, "email": "a@example.org", "site": ""}
    with pytest.raises(Refused, match=message):
        invite(**who, roles=roles, affiliate_ids=[alder.pk] * tied)


def test_another_agencys_affiliate_is_not_found(team, rival):
    with agency_scope(rival.agency):
        foreign = rival.affiliate("Foreign")
    who = {"actor": team.administrator, "email": "a@example.org", "site": ""}
    with pytest.raises(NotFound):
        invite(**who, roles=["affiliate"], affiliate_ids=[foreign.pk])


def test_an_officer_who_becomes_staff_loses_old_notifications_and_reach(team, alder):
    user, api = team.officer.user, Api(team.officer)
    Notification.objects.create(user=user, text="A round was returned.", path="/")
    membership = Membership.objects.get(user=user)
    change_roles(
        actor=team.administrator,
        membership=membership,
        roles=["affiliate"],
        affiliate_ids=[alder.pk],
    )
    assert api.all("notifications/") == []
    assert api.error("GET", "cases/") == (403, "forbidden")


def test_staff_switch_referrals_on_and_keep_them_on(team, staff):
    assert team.url("referrals:list") in signed_in(team.officer).get(team.url("home")).text
    with pytest.raises(Refused, match="Remove those members first"):
        change_settings(actor=team.administrator, uses_referrals=False)


def test_they_sign_in_and_land_on_today(team, staff):
    account = {"login": staff.user.email, "password": PASSWORD}
    page = Client().post(reverse("account_login"), account, follow=True)
    assert page.redirect_chain[-1][0] == team.url("home")


def test_the_operator_adds_them_by_the_affiliates_name(committed, team, alder, capsys):
    add = ["agency", "add-member", "harbour", "a@example.org", "--role", "affiliate"]
    assert (main(add), main([*add, "--affiliate", "Elm"])) == (1, 1)
    assert "no affiliate “Elm”. It has: Alder." in capsys.readouterr().err
    assert (main([*add, "--affiliate", "alder"]), main(["agency", "list"])) == (0, 0)
    assert "affiliate (Alder)" in capsys.readouterr().out


@pytest.mark.parametrize(("role", "told"), [("auditor", 2), ("affiliate", 0)])
def test_an_officer_who_becomes_staff_hears_no_more_of_their_work(team, alder, role, told):
    user = team.officer.user
    requests = request_capacity(actor=team.officer, figures=[Figure(alder, 2030, 77)])
    backtest = Backtest.objects.create(
        fiscal_year=2020, case_scores=["sum"], time_limit=1, synthetic=True, created_by=user
    )
    change_roles(
        actor=team.administrator,
        membership=Membership.objects.get(user=user),
        roles=[role],
        affiliate_ids=[alder.pk] * (role == "affiliate"),
    )
    Notification.objects.all().delete()
    decide_capacity(actor=team.supervisor, requests=requests, approve=True)
    cancel_backtest(actor=team.supervisor, backtest=backtest)
    assert Notification.objects.filter(user=user).count() == told
