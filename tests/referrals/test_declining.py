from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import connection

from annie.audit.descriptions import describe_entries
from annie.audit.selectors import entries
from annie.audit.verification import verify
from annie.cases.open_rounds import open_rounds
from annie.cases.services.constraints import add_cross_reference, exclude_affiliate, set_tie
from annie.cases.services.transferring import transfer_case
from annie.common.errors import Refused, Stale
from annie.referrals.selectors import declines_to_decide
from annie.referrals.services.answering import decline_referral
from annie.referrals.services.deciding import decide_decline
from annie.tenancy.scope import agency_scope
from tests.api.support import Api
from tests.cases.families import arrived, balance, day, family, fresh, placed
from tests.factories import signed_in
from tests.referrals.referring import accept, decline, history, referral_of


@pytest.mark.slow
def test_a_decline_frees_the_places_and_sends_relatives_back_too(
    team, staff, alder, birch, table_of
):
    case, beside, on_a_board = placed(team, alder, size=3), placed(team, alder), family(team)
    for other in (beside, on_a_board):
        add_cross_reference(actor=team.officer, case=case, other=other)
    table_of([on_a_board]).submit()
    accept(staff, beside)
    decline(staff, case)

    assert (balance(team, alder).placed, balance(team, alder).held) == (0, 0)
    assert set(open_rounds().waiting_cases()) == {case, beside, on_a_board}
    assert (history(case), history(beside)) == ([("Alder", "declined")], [("Alder", "withdrawn")])
    assert not declines_to_decide().exists()
    table = table_of([case])
    table.submit()
    table.approve()
    assert [referral_of(each).affiliate for each in (case, beside, on_a_board)] == [birch] * 3
    assert fresh(case).declined_on is None
    assert verify(team.agency).broken_at is None


@pytest.mark.slow
@pytest.mark.parametrize("declined", [True, False])
def test_a_declined_case_goes_before_one_that_waited_longer(team, staff, alder, table_of, declined):
    last_place = team.affiliate("Cedar", 2)
    older = team.outline(2, {last_place: 0.9}, "Older", allocated_on=day(-200))
    case = team.outline(2, {last_place: 0.1}, "Back", allocated_on=day())
    if declined:
        decline(staff, placed(team, alder, case))
    first = case if declined else older
    assert signed_in(team.officer).get(team.url("placements:create")).context["cases"][0] == first
    assert table_of([older, case]).places()[first.number] == "Cedar"


@pytest.mark.slow
@pytest.mark.parametrize("bound_by", ["tie", "relative"])
@pytest.mark.parametrize(("decision", "place"), [("ask_again", "Alder"), ("elsewhere", "Birch")])
def test_a_tied_case_waits_for_an_officer(
    team, staff, alder, birch, table_of, bound_by, decision, place
):
    case, free = placed(team, alder), family(team)
    if bound_by == "tie":
        set_tie(actor=team.officer, case=case, affiliate=alder)
    else:
        add_cross_reference(actor=team.officer, case=case, other=arrived(team, alder))
    referral = decline(staff, case)
    assert list(declines_to_decide()) == [referral]
    Api(team.officer).patch(f"cases/{case.pk}/", revision=fresh(case).revision, urgency="URG")
    table = table_of([case, free])
    assert table.board().positions[case.pk].affiliate is None
    assert table.board().positions[free.pk].affiliate

    decide_decline(actor=team.officer, referral=referral, decision=decision, note="Agreed")
    table.optimise()
    assert table.places()[case.number] == place
    with pytest.raises(Stale):
        decide_decline(actor=team.officer, referral=referral, decision=decision, note="Again")


def test_a_decline_never_weakens_an_exclusion_for_safety(team, staff, alder):
    case = placed(team, alder)
    exclude_affiliate(actor=team.officer, case=case, affiliate=alder, cause="safety")
    decline(staff, case)
    assert case.exclusions.get().cause == "safety"


def test_answers_through_the_api(team, staff, alder):
    api, case, landed = Api(staff), placed(team, alder), placed(team, alder)
    path = f"referrals/{referral_of(case).pk}"
    assert [api.send("POST", f"{path}/accept/").json()["state"] for _ in "12"] == ["accepted"] * 2
    assert api.error("POST", f"{path}/decline/", reason="weather") == (400, "invalid")
    assert api.post(f"{path}/decline/", reason="medical", note="No clinic")["state"] == "declined"
    assert api.error("POST", f"{path}/accept/") == (409, "stale")
    lines = describe_entries(team.auditor, entries())
    assert "medical" not in str([(x.text, x.note, x.entry.after_json) for x in lines]).lower()

    accept(staff, landed)
    Api(team.officer).post("cases/record-arrival/", cases=[landed.pk], day=day())
    path = f"referrals/{referral_of(landed).pk}/decline/"
    assert api.error("POST", path, reason="other") == (409, "stale")


def race(team, *steps):
    """Run the steps at once, each on its own connection. Returns whether each went through."""
    start = Barrier(len(steps))

    def run(step):
        try:
            with agency_scope(team.agency):
                start.wait()
                step()
        except Refused:
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(len(steps)) as pool:
        return list(pool.map(run, steps))


def declining(staff, case):
    referral = referral_of(case)
    return lambda: decline_referral(actor=staff, referral=referral, reason="housing")


@pytest.mark.slow
@pytest.mark.parametrize("order", [1, -1])
def test_a_decline_racing_a_transfer(committed, team, staff, alder, birch, order):
    case = placed(team, alder, size=4)
    steps = [
        declining(staff, case),
        lambda: transfer_case(actor=team.officer, case=case, to=birch, note="Closer"),
    ]
    declined, moved = race(team, *steps[::order])[::order]
    assert declined != moved
    assert (balance(team, alder).placed, balance(team, birch).placed) == (0, 4 * moved)
    assert history(case) == (
        [("Alder", "withdrawn"), ("Birch", "sent")] if moved else [("Alder", "declined")]
    )


@pytest.mark.slow
@pytest.mark.parametrize("order", [1, -1])
def test_a_decline_racing_the_approval_of_a_relative(
    committed, team, staff, alder, table_of, order
):
    case, relative, stranger = (
        placed(team, alder, size=4),
        family(team, size=3),
        family(team, size=2),
    )
    add_cross_reference(actor=team.officer, case=case, other=relative)
    table = table_of([relative, stranger])
    table.submit()
    version = table.board().round.version
    steps = [declining(staff, case), lambda: table.approve(version=version)]
    declined, approved = race(team, *steps[::order])[::order]

    assert declined
    people = balance(team, alder)
    assert (people.placed, people.held) == ((2, 0) if approved else (0, 2))
    assert set(open_rounds().waiting_cases()) == {case, relative}
    assert history(relative) == [("Alder", "withdrawn")] * approved
    assert history(stranger) == [("Alder", "sent")] * approved
    assert verify(team.agency).broken_at is None
