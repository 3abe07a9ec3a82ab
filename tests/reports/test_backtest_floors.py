import pytest

from annie.accounts.services.agencies import change_settings
from annie.cases.services.placing import Outline, add_outlines
from annie.reports.backtests.results import Results
from annie.reports.backtests.services import start_backtest
from tests.factories import signed_in
from tests.reports.backtesting import finished, one_scenario

pytestmark = pytest.mark.slow


def backtest_of(team, single, couple):
    """A year of twelve single people and twelve couples, with their scores at two affiliates."""
    year, places = team.year - 3, [team.affiliate("Good"), team.affiliate("Poor")]
    for affiliate in places:
        team.approve_capacity(affiliate, 18, year=year)
    day = team.agency.fiscal_year_start(year)
    scores = [dict(zip(places, each, strict=True)) for each in (single, couple)]
    outlines = [Outline(f"P{n}", 1 + n % 2, scores[n % 2], allocated_on=day) for n in range(24)]
    add_outlines(actor=team.officer, outlines=outlines)
    keys = ["family_size", "medical_needs"]
    change_settings(actor=team.administrator, floor_groupings=keys, group_floor_percent=95)
    with one_scenario():
        return finished(start_backtest(actor=team.officer, fiscal_year=year))


def test_floors_lift_the_group_that_loses_and_the_page_says_what_that_costs(team):
    backtest = backtest_of(team, single=(0.9, 0.5), couple=(0.6, 0.2))
    floors = Results(backtest).floors
    # Every case has the same medical group, which a row would tell an auditor.
    singles, couples = floors["table"].rows
    assert (singles[0], couples[0]) == ("1 person", "2 or 3 people")
    assert couples[4] < 0.9 < 0.95 <= couples[5]
    assert floors["change"] < 0
    page = signed_in(team.auditor).get(team.url("reports:backtest", backtest.pk)).text
    assert "Every group ends the year on its floor" in page


def test_where_places_make_no_difference_floors_change_nothing(team):
    floors = Results(backtest_of(team, single=(0.7, 0.7), couple=(0.4, 0.4))).floors
    assert [row[4:6] for row in floors["table"].rows] == [pytest.approx((1, 1))] * 2
    assert floors["change"] == pytest.approx(0)
