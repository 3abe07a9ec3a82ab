from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.test import Client
from django.utils import timezone

from annie.accounts.models import Invitation, SetUpLink
from annie.accounts.services import first_run, invitations
from annie.accounts.services.members import add_member
from annie.audit.models import Entry
from annie.cli import main
from annie.common.errors import Refused
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency, Membership, User
from tests.accounts.support import (
    NEW_PASSWORD,
    NEW_PASSWORDS,
    is_signed_in,
    link_in,
    sign_in,
    trail,
)
from tests.factories import signed_in

NEWCOMER = "noor@example.org"
ACCOUNT = {"name": "Noor", **NEW_PASSWORDS}
SET_UP = {"agency": "Lakeside Aid", "email": NEWCOMER, **ACCOUNT}


def invite(team, email=NEWCOMER):
    data = {"email": email, "roles": ["officer"]}
    return signed_in(team.administrator).post(team.url("accounts:invite"), data, follow=True)


class TestFirstRun:
    def test_the_link_makes_an_agency_and_signs_its_administrator_in(self, db):
        link, spare = first_run.issue_set_up_link(), first_run.issue_set_up_link()
        page = Client().post(link, {**SET_UP, "roles": ["supervisor"]}, follow=True)
        assert page.redirect_chain[-1][0] == "/a/lakeside-aid/members/"
        assert Membership.unscoped.get().roles == ["supervisor", "administrator"]
        for used in (link, spare):
            assert Client().post(used, {**SET_UP, "agency": "Second"}).status_code == 404
        assert Agency.objects.count() == 1

    @pytest.mark.parametrize(
        ("sent", "kept"), [("Europe/Paris", "Europe/Paris"), ("Etc/Unknown", "America/New_York")]
    )
    def test_the_agency_takes_the_browsers_time_zone_and_says_which(self, db, sent, kept):
        page = Client().post(
            first_run.issue_set_up_link(), {**SET_UP, "time_zone": sent}, follow=True
        )
        assert Agency.objects.get().time_zone == kept
        assert f"on {kept.replace('_', ' ')} time" in page.text

    def test_someone_who_works_alone_switches_self_approval_on_in_the_trail(self, db):
        answers = {"staff": "one", "fiscal_year_starts": "4", "keeps_names": "on"}
        page = Client().post(first_run.issue_set_up_link(), SET_UP | answers, follow=True)
        assert page.redirect_chain[-1][0] == "/a/lakeside-aid/"
        assert Membership.unscoped.get().roles == ["supervisor", "administrator"]
        agency = Agency.objects.get()
        assert (agency.fiscal_year_starts, agency.keeps_names) == (4, True)
        entry = Entry.unscoped.get(action="agency.settings_changed")
        assert entry.after["allow_self_approval"] is True
        assert "self-approval from off to on" in page.client.get("/a/lakeside-aid/trail/").text

    def test_self_approval_and_names_stay_off_unless_they_are_chosen(self, db):
        link = first_run.issue_set_up_link()
        page = Client().post(link, {**SET_UP, "staff": "few", "fiscal_year_starts": "13"})
        assert set(page.context["form"].errors) == {"staff", "fiscal_year_starts"}
        Client().post(link, {**SET_UP, "staff": "several"})
        settings = ("allow_self_approval", "keeps_names", "fiscal_year_starts")
        assert Agency.objects.values_list(*settings).get() == (False, False, 10)

    def test_a_guessed_or_old_link_opens_nothing(self, db):
        link = first_run.issue_set_up_link()
        assert Client().post("/accounts/set-up/guess/", SET_UP).status_code == 404
        sign_in_page = Client().get("/", follow=True).text
        assert "has not been set up" in sign_in_page
        assert link not in sign_in_page
        SetUpLink.objects.update(expires_at=timezone.now())
        assert Client().post(link, SET_UP).status_code == 404

    def test_a_refusal_saves_nothing_and_keeps_the_link(self, db):
        link = first_run.issue_set_up_link()
        page = Client().post(link, {**SET_UP, "password": "short", "again": "short"})
        assert list(page.context["form"].errors) == ["password"]
        assert not Agency.objects.exists()
        assert Client().post(link, {**SET_UP, "agency": "جمعية"}).status_code == 302


def test_without_email_the_administrator_gets_a_link_that_works_once(team):
    link = link_in(invite(team, "Noor@Example.org").text)
    assert link.split("/")[-2] not in str(list(Invitation.objects.values()))
    newcomer = Client()
    newcomer.post(link, ACCOUNT)
    assert newcomer.get(team.url("accounts:notifications")).status_code == 200
    assert trail(team, 2)[0] == "Annie admitted Noor as officer, invited by Harbour administrator"
    assert Client().post(link, ACCOUNT).status_code == 404
    assert not User.objects.get(email=NEWCOMER).email_confirmed


def test_with_email_only_the_invited_address_sees_the_link(team, outbox):
    assert "/accounts/join/" not in invite(team).text
    assert outbox[0].to == [NEWCOMER]
    Client().post(link_in(outbox[0].body), ACCOUNT)
    assert User.objects.get(email=NEWCOMER).email_confirmed


def test_when_the_mail_is_not_taken_the_link_is_shown_instead(team, outbox, settings, monkeypatch):
    def refuse(*arguments):
        raise ConnectionRefusedError

    monkeypatch.setattr("annie.operations.mail.sending.send_mail", refuse)
    page = invite(team).text
    assert "could not be sent" in page
    assert Client().get(link_in(page)).status_code == 200
    assert not Invitation.objects.get().confirms_email


def test_an_invitation_gives_no_hold_on_another_agencys_account(team, rival):
    victim = rival.supervisor.user
    link = link_in(invite(team, victim.email).text)
    for client in (Client(), signed_in(team.administrator)):
        client.post(link, ACCOUNT)
        assert client.get(rival.url("home")).status_code != 200
    invitation = Invitation.objects.get()
    with pytest.raises(Refused, match="already has an account"):
        invitations.join_with_new_account(invitation=invitation, name="X", password=NEW_PASSWORD)
    with pytest.raises(Refused, match="another address"):
        invitations.join(invitation=invitation, user=rival.officer.user)
    assert not is_signed_in(sign_in(victim.email, NEW_PASSWORD).client)
    assert not Membership.objects.filter(user=victim).exists()

    owner = sign_in(victim.email).client
    assert owner.post(link)["Location"] == team.url("home")
    assert Membership.objects.get(user=victim).roles == ["officer"]


def test_an_address_claimed_by_a_copied_link_is_not_added_to_another_agency(team, rival):
    Client().post(link_in(invite(team).text), ACCOUNT)
    with pytest.raises(Refused, match="copied invitation"):
        add_member(actor=Actor.system(rival.agency), email=NEWCOMER, name="", roles=["officer"])


def test_an_administrator_cannot_add_someone_without_their_consent(team, rival):
    with pytest.raises(PermissionDenied):
        add_member(actor=team.administrator, email=NEWCOMER, name="", roles=["officer"])


def test_a_replaced_withdrawn_or_expired_invitation_opens_nothing(team):
    administrator, first = signed_in(team.administrator), link_in(invite(team).text)
    again = administrator.post(team.url("accounts:invite_again", Invitation.objects.get().pk))
    assert Client().get(first).status_code == 404
    assert Client().get(link_in(again.text)).status_code == 200
    administrator.post(team.url("accounts:withdraw", Invitation.objects.get().pk))
    assert Client().get(link_in(again.text)).status_code == 404
    last = link_in(invite(team).text)
    Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert Client().post(last, ACCOUNT).status_code == 404


def test_a_member_is_not_invited_again(team):
    assert "already a member" in invite(team, team.officer.user.email).text


def test_the_operator_makes_a_further_agency_and_invites_its_administrator(team, capsys):
    assert main(["agency", "create", "Lakeside Aid"]) == 0
    assert main(["agency", "invite", "lakeside-aid", NEWCOMER, "--role", "administrator"]) == 0
    Client().post(link_in(capsys.readouterr().out), ACCOUNT)
    assert main(["agency", "list"]) == 0
    listed = " ".join(capsys.readouterr().out.split())
    assert f"lakeside-aid: Lakeside Aid {NEWCOMER} administrator" in listed
    assert main(["agency", "invite", "lakeside-aid", "no address", "--role", "officer"]) == 1
