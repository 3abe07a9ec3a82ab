from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone

from annie.placements.display.choices import choices_for
from annie.placements.display.lanes import lanes_of
from annie.placements.display.page import for_later_families
from annie.placements.rules import RoundRules
from annie.placements.services import board_actions
from annie.placements.services.forecast import set_forecast
from annie.placements.year import share_gone, share_placed
from tests.factories import signed_in

PLANNED = RoundRules(max_fill=110)


@pytest.fixture
def year(team):
    """Most families gain 0.8 at Best, which is small. This week's gains only 0.1."""
    best, other = team.affiliate("Best", 4), team.affiliate("Other", 30)
    for _ in range(12):
        team.outline(1, {best: 0.9, other: 0.1})
    set_forecast(actor=team.officer, fiscal_year=team.year, people=33)
    return best, other, team.outline(1, {best: 0.5, other: 0.4}, "A")


@pytest.mark.slow
def test_scarce_places_are_saved_for_later_families_and_the_board_says_so(team, table_of, year):
    best, _, case = year
    table = table_of([case], rules=PLANNED)
    assert table.places() == {"A": "Other"}
    assert lanes_of(table.board())[best.pk].outlook == "Places here are scarce this year"
    passed_over = choices_for(table.board(), case.pk)[0]
    assert (passed_over.verdict, passed_over.score) == ("Fits, scarce", 0.5)
    assert "Cost to later families" in passed_over.price
    assert b"Places here are scarce" in signed_in(team.officer).get(table.url).content

    table.move(case, best)
    assert for_later_families(table.board()) < -0.5


def test_with_nobody_else_expected_the_best_place_is_used(team, table_of, year):
    set_forecast(actor=team.officer, fiscal_year=team.year, people=1)
    team.agency.min_fill = 0
    team.agency.save()
    assert table_of([year[2]], rules=PLANNED).places() == {"A": "Best"}


def test_a_price_never_leaves_out_a_family_that_fits(team, table_of, year):
    case = team.outline(2, {year[0]: 0.01}, "B")
    table = table_of([case], rules=replace(PLANNED, priority="employment"))
    assert table.places() == {"B": "Best"}


def test_prices_outlast_a_lock_but_not_a_new_forecast(team, table_of, year):
    table = table_of([year[2]], rules=PLANNED)
    first = table.board().plan
    table.lock(year[2])
    table.optimise()
    assert table.board().plan == first
    set_forecast(actor=team.officer, fiscal_year=team.year, people=2)
    assert not table.board().optimised
    table.optimise()
    assert table.board().plan.expected_people == 1


def test_pacing_holds_an_affiliate_back_at_a_stated_cost_unless_a_person_lifts_it(
    team, table_of, monkeypatch
):
    monkeypatch.setattr("annie.placements.board.planning.share_placed", lambda year: 0.0)
    best, other = team.affiliate("Best", 12), team.affiliate("Other", 600)
    set_forecast(actor=team.officer, fiscal_year=team.year, people=6)
    team.agency.min_fill = 0
    team.agency.save()
    cases = [team.outline(1, {best: 0.9, other: 0.1}) for _ in range(6)]
    table = table_of(cases, rules=replace(PLANNED, pacing=True))
    assert list(table.places().values()).count("Best") == 1
    assert b"predicted cost of 4.00" in signed_in(team.officer).get(table.url).content
    table.act(board_actions.set_limits, affiliate=best, limits={"people": 5})
    table.optimise()
    assert list(table.places().values()).count("Best") == 5


def test_the_pace_of_placing_allows_for_the_wait_before_arrival(team):
    team.affiliate("North", 365)
    today = timezone.localdate()
    assert share_placed(team.year) == share_gone(team.year)
    team.family("A", affiliate="North", allocated_on=today - timedelta(days=60), arrived_on=today)
    ahead = min(1, share_gone(team.year) + 60 / 365)
    assert share_placed(team.year) == pytest.approx(ahead, abs=0.001)
