import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from annie.cases.models import Case
from annie.cases.services.constraints import set_tie
from annie.cases.services.travel import set_travel_date
from annie.referrals.models import Referral, UnreferredPlacement
from annie.referrals.services.proposals import propose_change
from annie.referrals.services.questions import ask_question
from annie.reports.today import tasks_for
from tests.cases.families import day, placed
from tests.factories import signed_in
from tests.referrals.referring import decline, staff_of


@pytest.fixture
def alder(team):
    return team.affiliate("Alder", 100)


def today(team, actor):
    return signed_in(actor).get(team.url("home"))


def texts(team, actor):
    return [task.text for task in today(team, actor).context["tasks"]]


def travelling(team, affiliate, days, **flight):
    case = placed(team, affiliate)
    set_travel_date(actor=team.officer, case_ids=[case.pk], day=day(days), **flight)
    return case


def give_work(team, affiliate, staff):
    """An overdue referral that lands tomorrow, a fresh one with a question, and a declined tie."""
    late, tied = travelling(team, affiliate, 1, flight="XX1"), placed(team, affiliate)
    Referral.objects.filter(case=late).update(due_on=day(-1))
    ask_question(actor=staff, case=placed(team, affiliate), text="When?")
    set_tie(actor=team.officer, case=tied, affiliate=affiliate)
    decline(staff, tied)
    return late


@pytest.mark.slow
def test_each_side_sees_its_own_work_with_the_most_pressing_first(team, alder):
    staff, other = staff_of(team, alder), staff_of(team, team.affiliate("Birch"), name="other")
    late = give_work(team, alder, staff)
    assert texts(team, staff) == [
        "2 referrals wait for your answer",
        "1 task is overdue",
        "Travel has changed for 1 family",
        "1 question is not answered yet",
    ]
    officers = texts(team, team.officer)
    assert officers[:4] == [
        "1 declined case waits for a decision",
        "1 question waits for your answer",
        "1 referral is overdue",
        "1 task is overdue",
    ]
    assert officers[-1] == "1 more referral is unanswered"
    for actor in (staff, team.officer):
        assert today(team, actor).context["landing"].first == [late]
    for actor in (other, team.auditor, team.administrator):
        assert (texts(team, actor), today(team, actor).context["landing"]) == ([], None)


def test_staff_see_their_own_excess_and_officers_see_their_proposal(team, alder):
    birch = team.affiliate("Birch", 100)
    staff = staff_of(team, alder)
    for affiliate in (alder, birch):
        placed(team, affiliate, size=5)
    team.approve_capacity(birch, 2)
    assert texts(team, staff) == ["1 referral waits for your answer"]
    team.approve_capacity(alder, 2)
    assert texts(team, staff)[1:] == ["Alder is over capacity"]
    propose_change(actor=staff, affiliate=alder, facts={"status": "paused"}, reason="We are full")
    assert "1 proposal waits for a decision" in texts(team, team.officer)


def test_an_agency_that_uses_none_of_it_sees_nothing_more(team, alder):
    travelling(team, alder, 1)
    Referral.objects.update(due_on=day(-1))
    assert tasks_for(team.officer, {}) == []
    assert "Landing this week" not in today(team, team.officer).text
    travelling(team, alder, 6, flight="XX1")
    travelling(team, alder, 7, flight="XX2")
    assert today(team, team.officer).context["landing"].cases == 2


@pytest.mark.parametrize("earlier", [True, False])
def test_a_case_placed_before_the_upgrade_brings_staff_no_work(team, alder, earlier):
    case = travelling(team, alder, -3)
    Case.objects.update(travel_changed_at=None)
    if earlier:
        Referral.objects.all().delete()
        UnreferredPlacement.objects.create(case=case, affiliate=alder)
    work = ["1 referral waits for your answer", "1 family should have arrived"]
    assert texts(team, staff_of(team, alder)) == ([] if earlier else work)


@pytest.mark.slow
@pytest.mark.parametrize("as_staff", [True, False])
def test_the_number_of_queries_does_not_grow(team, alder, as_staff):
    staff, counts = staff_of(team, alder), []
    client = signed_in(staff if as_staff else team.officer)
    for more in (1, 3):
        for _ in range(more):
            give_work(team, alder, staff)
        client.get(team.url("home"))
        with CaptureQueriesContext(connection) as queries:
            assert client.get(team.url("home")).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]
