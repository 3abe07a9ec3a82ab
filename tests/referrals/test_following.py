"""Referrals follow their cases, by whichever path a case changes."""

from dataclasses import replace
from importlib import import_module

import pytest
from django.apps import apps
from django.db import connection

from annie.accounts.models import Notification
from annie.accounts.services.agencies import change_settings
from annie.audit.services import change
from annie.cases.conversion import records_of
from annie.cases.models import Case
from annie.cases.services.cancelling import cancel_cases, rebook_cases
from annie.cases.services.intake import save_cases
from annie.cases.services.transferring import transfer_case
from annie.cases.services.travel import correct_arrival, record_arrival, set_travel_date
from annie.privacy.services.erasure import erase_case
from annie.referrals.models import Referral
from annie.referrals.selectors import overdue
from annie.referrals.services.questions import ask_question
from annie.tenancy.roles import Permission
from tests.api.support import Api
from tests.cases.families import day, family, placed, timeline
from tests.factories import signed_in
from tests.privacy.planting import found_in_tables
from tests.referrals.referring import accept, decline, history, referral_of, staff_of


def edit(team, case, **values):
    record = records_of(Case.objects.filter(pk=case.pk))[case.pk]
    save_cases(actor=team.officer, records=[replace(record, **values)])


@pytest.mark.slow
def test_approval_refers_each_case_and_shows_nothing_more_to_an_agency_without_them(week, team):
    week.submit()
    week.approve()
    rows = Api(team.officer).all("referrals/")
    assert {(r["case"], r["affiliate"], r["state"], r["due_on"]) for r in rows} == {
        (case.pk, place.pk, "sent", str(day(7)))
        for case, place in [(week.a, week.north), (week.b, week.south), (week.c, week.south)]
    }
    for url in (team.url("home"), team.url("cases:detail", week.a.pk)):
        assert "referr" not in signed_in(team.officer).get(url).text.lower()


@pytest.mark.slow
@pytest.mark.parametrize(("deadline", "due"), [(None, 10), (30, 10), (3, 3), (-5, 0)])
def test_the_due_date_minds_the_setting_and_the_assurance_deadline(team, alder, deadline, due):
    change_settings(actor=team.administrator, referral_days=10)
    case = placed(team, alder, family(team, assurance_due=deadline and day(deadline)))
    assert referral_of(case).due_on == day(due)
    edit(team, case, assurance_due=day(5))
    assert referral_of(case).due_on == day(5)


def test_a_transfer_a_cancellation_and_a_rebooking(team, staff, alder, birch):
    case, next_staff = placed(team, alder), staff_of(team, birch, name="next")
    accept(staff, case)
    transfer_case(actor=team.officer, case=case, to=birch, note="Closer")
    assert history(case) == [("Alder", "withdrawn"), ("Birch", "sent")]
    assert timeline(team, case)[-2:] == [
        "withdrew the referral of this case to Alder",
        "referred this case to Birch",
    ]
    told = Notification.objects.filter(user=next_staff.user).values_list("text", flat=True)
    assert list(told) == ["A referral waits for your answer."]
    cancel_cases(actor=team.officer, case_ids=[case.pk], note="Flight")
    assert history(case)[1:] == [("Birch", "withdrawn")]
    rebook_cases(actor=team.officer, case_ids=[case.pk])
    assert history(case)[1:] == [("Birch", "withdrawn"), ("Birch", "sent")]


def test_arrival_needs_no_answer_and_keeps_an_acceptance(team, staff, alder):
    accepted, silent, imported = (placed(team, alder) for _ in range(3))
    accept(staff, accepted)
    record_arrival(actor=team.officer, case_ids=[accepted.pk, silent.pk], day=day())
    edit(team, imported, arrived_on=day())
    states = [history(case)[0][1] for case in (accepted, silent, imported)]
    assert states == ["accepted", "withdrawn", "withdrawn"]
    correct_arrival(actor=team.officer, case=silent, day=None, note="Wrong case")
    assert history(silent) == [("Alder", "withdrawn"), ("Alder", "sent")]


def test_a_service_that_knows_nothing_of_referrals_keeps_them_true(team, alder, birch):
    case = placed(team, alder)
    with change(team.officer, Permission.EDIT_CASES) as trail, connection.cursor() as cursor:
        cursor.execute("UPDATE cases_case SET affiliate_id = %s", [birch.pk])
        trail.nothing_changed()
    assert history(case) == [("Alder", "withdrawn"), ("Birch", "sent")]


def test_erasure_withdraws_and_leaves_no_words(team, staff, alder, birch):
    case, words = placed(team, alder), ["Quillfeather", "Zebrapox", "needs cannot be met"]
    ask_question(actor=staff, case=case, text="Is Quillfeather well?")
    decline(staff, case, "medical", "Zebrapox")
    placed(team, birch, case)
    export = Api(team.supervisor).send("GET", f"cases/{case.pk}/export/").text
    assert all(word in export for word in [*words, "Affiliates' questions"])
    erase_case(actor=team.supervisor, case=case, confirmation=case.number)
    assert history(case) == [("Alder", "declined"), ("Birch", "withdrawn")]
    assert found_in_tables(words) == set()
    assert not Referral.objects.exclude(reason="").exists()


def test_a_case_placed_before_the_upgrade_is_referred_only_if_it_moves(team, staff, alder, birch):
    case = placed(team, alder)
    Referral.objects.all().delete()
    import_module("annie.referrals.migrations.0002_earlier_placements").mark(apps, None)
    set_travel_date(actor=team.officer, case_ids=[case.pk], day=day(9))
    assert history(case) == []
    assert signed_in(staff).get(team.url("referrals:family", case.pk)).status_code == 200
    for to in (birch, alder):
        transfer_case(actor=team.officer, case=case, to=to, note="Closer")
    assert history(case) == [("Birch", "withdrawn"), ("Alder", "sent")]


def test_only_an_affiliate_that_has_answered_before_is_chased(team, alder, birch):
    answered, late, _ = placed(team, alder), placed(team, alder), placed(team, birch)
    Referral.objects.update(due_on=day(-1))
    assert not overdue().exists()
    accept(team.officer, answered)
    assert [each.case for each in overdue()] == [late]
