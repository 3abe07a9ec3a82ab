import pytest

from annie.common.errors import Refused, Stale
from annie.jobs.models import Job
from annie.placements.board.trade_off import stored_trade_off
from annie.placements.rules import RoundRules
from annie.placements.services import trade_off
from annie.privacy.services.erasure import erase_case
from tests.api.support import Api
from tests.factories import run_job, signed_in
from tests.placements.test_wishes import keeping, wish


@pytest.fixture
def torn(team, table_of):
    """Both do best at North, and wish for South. That costs A 1.5% of the total, and B 7%."""
    north, south = team.affiliate("North", 9), team.affiliate("South", 9)
    a = team.outline(1, {north: 0.5, south: 0.485}, "A")
    b = team.outline(1, {north: 0.5, south: 0.43}, "B")
    for case in a, b:
        wish(team, case, south)
    table = table_of([a, b], rules=keeping(98))
    vars(table).update(north=north, south=south, a=a, b=b)
    table.page = team.url("placements:trade_off", table.round.pk)
    return table


def worked_out(table):
    job = run_job(table.act(trade_off.request_trade_off))
    assert job.state == Job.State.DONE, job.error
    return stored_trade_off(table.board())


def test_the_curve_gives_each_shares_wishes_and_cost_and_moves_nothing(torn, team):
    before = torn.board().digest
    points = {p.keep: (p.first_choices, round(p.change, 3)) for p in worked_out(torn).points}
    assert points == {
        **dict.fromkeys([None, 100, 99], (0, 0)),
        **dict.fromkeys([98, 95], (1, -0.015)),
        **dict.fromkeys([90, 80], (2, -0.085)),
    }
    assert torn.board().digest == before
    page = signed_in(team.officer).get(torn.page).text
    assert "Keep 90%. 2 of 2 families get a first choice. 0.0" in page
    assert "new rounds only" not in page


def test_wishes_for_the_best_places_cost_nothing_at_any_share(torn, team):
    for case in torn.a, torn.b:
        wish(team, case, torn.north)
    assert {(p.first_choices, p.total_change) for p in worked_out(torn).points} == {(2, 0)}


def test_a_supervisor_chooses_a_share_for_this_round_and_new_ones(torn, team):
    worked_out(torn)
    signed_in(team.supervisor).post(torn.page, {"keep": 90, "use_for": "both"})
    run_job(Job.objects.latest("pk"))
    assert torn.places() == {"A": "South", "B": "South"}
    assert stored_trade_off(torn.board()).current
    team.agency.refresh_from_db()
    assert RoundRules.usual(team.agency).keep == 90


def test_an_officer_who_tries_to_set_the_usual_share_changes_nothing(torn, team):
    worked_out(torn)
    answer = signed_in(team.officer).post(torn.page, {"keep": 90, "use_for": "both"})
    team.agency.refresh_from_db()
    assert (answer.status_code, torn.board().rules.keep, team.agency.keep_percent) == (403, 98, 98)


@pytest.mark.slow
def test_a_hand_move_outdates_the_curve_and_the_next_one_keeps_it(torn, team):
    worked_out(torn)
    torn.move(torn.a, torn.north)
    assert "out of date" in signed_in(team.officer).get(torn.page).text
    with pytest.raises(Stale, match="work out the trade-off again"):
        torn.act(trade_off.choose_share, keep=90)
    assert worked_out(torn).points[-1].first_choices == 1
    wish(team, torn.b, torn.north)
    assert not stored_trade_off(torn.board()).current


def test_a_submitted_round_has_a_curve_but_its_share_is_frozen(torn):
    torn.submit()
    assert worked_out(torn).current
    with pytest.raises(Stale, match="cannot be changed"):
        torn.act(trade_off.choose_share, keep=90)
    torn.approve()
    with pytest.raises(Stale, match="nothing left to choose"):
        torn.act(trade_off.request_trade_off)


def test_a_round_without_wishes_has_no_trade_off(week):
    with pytest.raises(Refused, match="both wishes and scores"):
        week.act(trade_off.request_trade_off)


def test_the_api_works_out_and_gives_the_curve(torn, team):
    api, at = Api(team.officer), f"rounds/{torn.round.pk}/trade-off/"
    assert api.get(at) == {"current": False, "cases": 0, "points": []}
    run_job(Job.objects.get(pk=api.post(at)["id"]))
    curve = api.get(at)
    last = curve["points"][-1]
    assert (curve["current"], last["keep_percent"], last["first_choices"]) == (True, 80, 2)


def test_erasing_a_case_takes_its_rounds_curve(torn, team):
    worked_out(torn)
    torn.submit()
    torn.approve()
    erase_case(actor=team.supervisor, case=torn.a, confirmation="A")
    assert stored_trade_off(torn.board()) is None
