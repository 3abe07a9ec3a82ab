import threading

import pytest
from django.db import connection
from django.utils import timezone

from annie.accounts.models import Notification
from annie.accounts.services.agencies import change_settings
from annie.affiliates.selectors import counted_services
from annie.affiliates.services.affiliates import save_affiliate
from annie.affiliates.services.counted_services import save_service
from annie.audit.descriptions import describe_entries
from annie.audit.selectors import entries
from annie.audit.services import change
from annie.audit.verification import verify
from annie.cases.ledger import ledger
from annie.cases.models import Case
from annie.cases.open_rounds import open_rounds
from annie.common.errors import Refused, Stale
from annie.placements.selectors import waiting_cases
from annie.placements.services import review
from annie.tenancy.roles import Permission


def people(team, affiliate):
    balance = ledger(team.year, [affiliate], counted_services())[affiliate.pk]["people"]
    return balance.placed, balance.held


def test_approval_turns_held_places_into_spent_ones_and_the_unplaced_wait_again(week, team):
    week.move(week.c, None)
    assert people(team, week.south) == (0, 2)
    week.submit()
    week.approve()
    assert people(team, week.south) == (2, 0)
    assert Case.objects.get(number="A").affiliate == week.north
    assert list(waiting_cases()) == [week.c]
    assert week.board().report.breaches == ()


def test_an_override_needs_a_reason_before_submission(week):
    week.move(week.b, None)
    with pytest.raises(Refused, match="reason for each override"):
        week.act(review.submit_round)


def test_a_submitted_round_is_frozen_until_it_is_returned(week, team):
    week.submit()
    with pytest.raises(Stale, match="has been submitted"):
        week.move(week.b, None)
    with pytest.raises(Refused, match="Say what should change"):
        week.act(review.return_round, team.supervisor, comment=" ")
    week.act(review.return_round, team.supervisor, comment="Keep B back")
    week.move(week.b, None)
    told = Notification.objects.filter(text__contains="Week 1").order_by("pk")
    assert [each.user for each in told] == [team.supervisor.user, team.officer.user]


def test_nobody_approves_their_own_round_unless_the_agency_allows_it_on_record(week, team):
    week.submit(team.supervisor)
    with pytest.raises(Refused, match="another supervisor"):
        week.approve()
    change_settings(actor=team.administrator, allow_self_approval=True)
    week.approve()
    assert "their own submission" in describe_entries(team.auditor, entries()[:1])[0].text


def test_a_round_is_approved_once(week):
    week.submit()
    week.approve()
    with pytest.raises(Stale, match="is approved"):
        week.approve()


@pytest.mark.parametrize(
    ("since", "complaint"),
    [
        (lambda w: w.team.approve_capacity(w.north, 2), "North has room for 2 more"),
        (
            lambda w: save_affiliate(actor=w.team.officer, affiliate=w.north, status="paused"),
            "paused",
        ),
    ],
)
def test_approval_checks_again_what_has_changed_since_submission(week, since, complaint):
    week.submit()
    since(week)
    with pytest.raises(Stale, match=complaint):
        week.approve(accept_overfill=True)
    assert not Case.objects.exclude(status="received").exists()


def test_a_support_withdrawn_since_submission_stops_approval(team, table_of):
    north = team.affiliate("North", 5)
    table = table_of([team.family("A")])
    table.submit()
    save_affiliate(actor=team.officer, affiliate=north, languages=[])
    with pytest.raises(Stale, match="lacks support"):
        table.approve()


def test_a_supervisor_must_look_again_after_a_case_leaves_a_submitted_round(week, team):
    week.submit()
    seen = week.board().round.version
    with change(team.officer, Permission.EDIT_CASES) as trail:
        open_rounds().withdraw(trail, [week.a.pk])
    with pytest.raises(Stale, match="has changed since you"):
        week.approve(version=seen)
    week.approve(version=week.board().round.version)
    assert people(team, week.north) == (0, 0)


def test_a_deliberate_overfill_needs_the_supervisors_word(week, team):
    week.move(week.b, week.north)
    week.submit()
    with pytest.raises(Refused, match="accept going over"):
        week.approve()
    week.approve(accept_overfill=True)
    assert people(team, week.north) == (5, 0)


def test_discarding_frees_cases_and_places(week, team):
    week.act(review.discard_round)
    assert waiting_cases().count() == 3
    assert people(team, week.north) == (0, 0)


@pytest.mark.slow
def test_two_approvals_racing_for_the_last_places_leave_capacity_right(committed, team, table_of):
    north = team.affiliate("North", 4)
    tables = []
    for number in "AB":
        case = team.outline(3, {north: 0.5}, number)
        tables.append(table_of([case], optimised=False))
        tables[-1].move(case, north)
        tables[-1].submit()
    together, results = threading.Barrier(2), []

    def approve(table):
        together.wait()
        try:
            table.approve(accept_overfill=True)
            results.append("approved")
        except Stale:
            results.append("refused")
        finally:
            connection.close()

    threads = [threading.Thread(target=approve, args=[table]) for table in tables]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(results) == ["approved", "refused"]
    assert people(team, north)[0] == 3
    assert verify(team.agency).whole


def test_kept_service_totals_follow_every_change_to_the_cases(committed, team):
    seats = save_service(actor=team.officer, name="seats", rule="members", age_from=0, age_to=17)
    north, today = team.affiliate("North", 20), timezone.localdate()

    def used():
        return ledger(team.year, [north], counted_services())[north.pk][seats.key].placed

    team.family("A", size=3, affiliate="North", arrived_on=today)
    assert used() == used() == 2
    team.family("B", size=2, affiliate="North", arrived_on=today)
    assert used() == 3
    save_service(actor=team.officer, service=seats, age_to=60)
    assert used() == 5
