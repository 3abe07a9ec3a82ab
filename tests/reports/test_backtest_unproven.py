from annie.reports.backtests.services import start_backtest
from tests.factories import signed_in
from tests.reports.backtesting import finished, one_scenario, supplied_year


def test_a_scenarios_gap_is_not_offered_for_a_goal_that_it_does_not_cover(team):
    with one_scenario():
        backtest = finished(start_backtest(actor=team.officer, fiscal_year=supplied_year(team)))
    row = backtest.result["scenarios"][0]
    assert row["unproven"] == []

    row.update(status="feasible", gap=0, unproven=["days_waited"])
    backtest.save()
    text = signed_in(team.officer).get(team.url("reports:backtest", backtest.pk)).text
    assert "Not proven that those who have waited longest come first" in text
    assert "Within 0.0%" not in text
