import pytest
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from annie.accounts.services.invitations import invite
from annie.accounts.services.members import add_member, remove_member
from annie.affiliates.models import Affiliate
from annie.affiliates.services.affiliates import PERSONAL_FIELDS, save_affiliate
from annie.api.models import Token
from annie.audit.models import Entry
from annie.audit.verification import verify
from annie.common.errors import NotFound, Refused
from annie.privacy.services.staff import erase_former_member
from annie.tenancy.actor import Actor
from annie.tenancy.models import Membership, User
from tests.factories import make_member, signed_in
from tests.privacy.planting import found_in_tables


def leave(team, user):
    membership = Membership.unscoped.get(agency=team.agency, user=user)
    remove_member(actor=team.administrator, membership=membership)


def erase(actor, user):
    erase_former_member(actor=actor, user=user, confirmation=user.email)


def test_a_former_member_is_erased_from_every_table_and_the_trail_keeps_their_acts(team, week):
    leaver = make_member(team.agency, "quillfeather", ["officer"])
    user = leaver.user
    week.submit(leaver)
    Authenticator.objects.create(user=user, type="totp", data={"secret": "quillfeather"})
    SocialAccount.objects.create(user=user, provider="oidc", uid=user.email)
    Token.objects.create(user=user, name=user.name, read_only=True, expires_at=timezone.now())
    leave(team, user)
    invite(actor=team.administrator, email=user.email, roles=["officer"], site="")
    assert len(found_in_tables(["quillfeather"])) == 6

    client, url = signed_in(team.administrator), team.url("privacy:erase_former", user.pk)
    assert "Nothing was saved" in client.post(url, {"confirmation": "yes"}).text
    assert "No former members" in client.post(url, {"confirmation": user.email}, follow=True).text

    assert found_in_tables(["quillfeather"]) == set()
    user = User.objects.get(pk=user.pk)
    assert (user.is_active, user.has_usable_password()) == (False, False)
    page = signed_in(team.auditor).get(team.url("reports:trail")).text
    assert f"Former member {user.pk}</strong> submitted" in page
    assert verify(team.agency).whole


def test_someone_who_works_elsewhere_is_erased_only_after_leaving_there_too(team, rival):
    user = team.officer.user
    add_member(actor=Actor.system(rival.agency), email=user.email, name="", roles=["auditor"])
    leave(team, user)
    with pytest.raises(Refused, match="still in use"):
        erase(team.administrator, user)
    erasures = Entry.unscoped.filter(action="account.erased").order_by("agency")
    assert not erasures.exists()
    leave(rival, user)
    erase(team.administrator, user)
    assert [entry.actor_id for entry in erasures] == [team.administrator.user.pk, None]


def test_only_their_own_administrator_erases_a_former_member(team, rival):
    with pytest.raises(NotFound):
        erase(team.administrator, team.officer.user)
    leave(team, team.officer.user)
    with pytest.raises(NotFound):
        erase(rival.administrator, team.officer.user)
    with pytest.raises(PermissionDenied):
        erase(team.supervisor, team.officer.user)


def test_former_staff_are_erased_as_an_affiliates_contact(team):
    places = [team.affiliate(name, 10) for name in ("Alder", "Birch", "Cedar")]
    user = make_member(team.agency, "quillfeather", ["affiliate"], [places[0].pk]).user
    contacts = [
        ("Q.", user.email.upper(), "555 0100"),
        (user.name.lower(), "office@birch.example", "555 0101"),
        ("Reception", "office@cedar.example", "555 0102"),
    ]
    for place, contact in zip(places, contacts, strict=True):
        values = dict(zip(PERSONAL_FIELDS, contact, strict=True))
        save_affiliate(actor=team.officer, affiliate=place, **values)
    leave(team, user)
    erase(team.administrator, user)
    left = Affiliate.objects.values_list(*PERSONAL_FIELDS)
    assert list(left) == [("", "", ""), ("", *contacts[1][1:]), contacts[2]]
    assert found_in_tables(["quillfeather"]) == set()
