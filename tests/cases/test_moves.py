"""Cancelling, rebooking and transferring, and what binds them."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection

from annie.affiliates.services.affiliates import save_affiliate
from annie.affiliates.services.counted_services import save_service
from annie.audit.selectors import entries_for_case
from annie.cases.eligibility import EligibilityChecker
from annie.cases.open_rounds import open_rounds
from annie.cases.services import constraints
from annie.cases.services.cancelling import cancel_cases, rebook_cases
from annie.cases.services.transferring import transfer_case
from annie.common.errors import Refused, Stale
from tests.cases.families import arrived, balance, day, family, fresh, placed, timeline


@pytest.fixture
def alder(team):
    return team.affiliate("Alder", 5)


@pytest.fixture
def birch(team):
    return team.affiliate("Birch", 5)


def cancel(team, *cases):
    return cancel_cases(actor=team.officer, case_ids=[c.pk for c in cases], note="Flight")


def rebook(team, *cases, **more):
    return rebook_cases(actor=team.officer, case_ids=[c.pk for c in cases], **more)


def link(team, case, other):
    constraints.add_cross_reference(actor=team.officer, case=case, other=other)


def transfer(actor, case, to, **more):
    return transfer_case(actor=actor, case=case, to=to, note="Housing", **more)


def obstacles(team, case, to):
    return [
        each.message
        for each in EligibilityChecker([case], team.year).check(to.pk, [case]).obstacles
    ]


def test_cancelling_frees_places_and_holds_and_passes_over_arrivals(team, alder):
    coming, here = placed(team, alder, size=2), arrived(team, alder)
    held = team.outline(2, {alder: 1.0})
    team.round([held])
    assert balance(team, alder).remaining == 0
    assert cancel(team, coming, here, held) == 2
    assert (balance(team, alder).remaining, fresh(here).status) == (4, "arrived")
    assert open_rounds().rounds_of([held.pk]) == {}
    with pytest.raises(Stale):
        cancel(team, coming)


def test_rebooking_gives_the_room_left_to_the_urgent_and_says_why_the_rest_wait(team, alder):
    early = placed(team, alder, family(team, size=2, allocated_on=day(-30)))
    urgent = placed(team, alder, family(team, size=2, urgency="EXP", allocated_on=day(-1)))
    unplaced = family(team)
    cancel(team, early, urgent, unplaced)
    team.round([team.outline(3, {alder: 1.0})])
    done = rebook(team, early, urgent, unplaced, day=day())
    assert (done.returned, done.waiting) == (
        [urgent],
        {"capacity": [early], "unplaced": [unplaced]},
    )
    assert (fresh(urgent).travel_on, balance(team, alder).remaining) == (day(), 0)
    assert (fresh(early).status, fresh(early).affiliate) == ("received", None)
    assert timeline(team, early)[-1].endswith("because the former affiliate has no room left")


def test_cross_referenced_cases_are_rebooked_together_or_not_at_all(team, alder):
    one, other = placed(team, alder, size=2), placed(team, alder, size=2)
    link(team, one, other)
    cancel(team, one, other)
    placed(team, alder, size=2)
    assert rebook(team, one, other).waiting == {"capacity": [one, other]}


def test_no_case_is_rebooked_to_a_paused_or_excluded_affiliate(team, alder, birch):
    first, second = placed(team, alder), placed(team, birch)
    cancel(team, first, second)
    save_affiliate(actor=team.officer, affiliate=alder, status="paused")
    constraints.exclude_affiliate(actor=team.officer, case=second, affiliate=birch, cause="safety")
    assert rebook(team, first, second).waiting == {"closed": [first], "excluded": [second]}


def test_a_transfer_takes_capacity_and_cross_referenced_cases_with_it(team, alder, birch):
    case, relative = placed(team, alder, size=2), placed(team, alder, size=3)
    link(team, case, relative)
    assert transfer(team.officer, case, birch) == [case, relative]
    assert (balance(team, alder).placed, balance(team, birch).placed) == (0, 5)
    assert timeline(team, relative)[-1] == "transferred this case from Alder to Birch"


def test_going_over_capacity_needs_a_supervisor_to_accept_exactly_that(team, alder, birch):
    case = placed(team, alder, size=3)
    team.round([team.outline(3, {birch: 1.0})])
    seen = obstacles(team, case, birch)
    with pytest.raises(Refused, match="needs 3, 2 left, with 3 held"):
        transfer(team.supervisor, case, birch)
    with pytest.raises(PermissionDenied):
        transfer(team.officer, case, birch, accepted=seen)
    placed(team, birch)
    with pytest.raises(Refused, match="1 left"):
        transfer(team.supervisor, case, birch, accepted=seen)
    transfer(team.supervisor, case, birch, accepted=obstacles(team, case, birch))
    assert timeline(team, case)[-1].endswith("accepting going over capacity")


def test_a_transfer_checks_services_supports_ties_and_relatives(team, alder):
    cedar = team.affiliate("Cedar", 9, single_parents=False)
    team.approve_capacity(cedar, 0, save_service(actor=team.officer, name="homes", rule="case"))
    case = placed(team, alder, size=2)
    constraints.set_tie(actor=team.officer, case=case, affiliate=alder)
    link(team, case, arrived(team, alder))
    transfer(team.supervisor, case, cedar, accepted=obstacles(team, fresh(case), cedar))
    accepted = entries_for_case(case.pk)[0].after["accepted"]
    assert accepted == ["capacity", "cross_reference", "support", "tie"]


def test_nobody_can_accept_an_exclusion_until_it_is_lifted(team, alder, birch):
    case = placed(team, alder)
    by = {"actor": team.officer, "case": case, "affiliate": birch}
    constraints.exclude_affiliate(**by, cause="safety")
    assert "safety" not in entries_for_case(case.pk)[0].after_json
    with pytest.raises(Refused, match="Must be kept"):
        transfer(team.supervisor, case, birch, accepted=obstacles(team, case, birch))
    with pytest.raises(Refused, match="must be kept"):
        constraints.set_tie(**by)
    with pytest.raises(Refused, match="Say why"):
        constraints.lift_exclusion(**by, note="")
    constraints.lift_exclusion(**by, note="He has left")
    assert transfer(team.officer, case, birch) == [case]


def test_an_arrived_case_is_not_transferred(team, alder, birch):
    with pytest.raises(Stale):
        transfer(team.supervisor, arrived(team, alder), birch)


def test_a_chain_of_cross_references_splits_where_a_link_is_removed(team):
    first, second, third = (family(team, number=number) for number in "ABC")
    link(team, first, second)
    link(team, third, second)
    assert {fresh(each).group for each in (first, second, third)} == {first.pk}
    with pytest.raises(Refused, match="already"):
        link(team, second, first)
    constraints.remove_cross_reference(actor=team.officer, case=second, other=first)
    assert [fresh(each).group for each in (first, second, third)] == [None, second.pk, second.pk]
    assert timeline(team, first)[-1] == "removed the cross-reference of this case with case B"


def test_two_transfers_racing_for_the_last_places_leave_capacity_right(committed, team, birch):
    wide = team.affiliate("Wide", 20)
    cases, start = [placed(team, wide, size=4) for _ in range(2)], Barrier(2)

    def race(case):
        start.wait()
        try:
            return len(transfer(team.officer, case, birch))
        except Refused:
            return 0
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(race, cases)) == [0, 1]
    assert balance(team, birch).placed == 4
