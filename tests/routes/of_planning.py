from annie.reports.backtests.services import start_backtest
from tests.reports.backtesting import finished, one_scenario, supplied_year
from tests.routes.table import OFFICERS, READERS, Route

ROUTES = [
    Route("reports:year", READERS),
    Route("reports:forecast", OFFICERS, method="post"),
    Route("reports:export_year", READERS, ("=capacity", "=csv")),
    Route("reports:backtests", READERS),
    Route("reports:new_backtest", OFFICERS),
    Route("reports:backtest", READERS, ("backtest",)),
    Route("reports:cancel_backtest", OFFICERS, ("running_backtest",), "post"),
    Route("reports:export_backtest", READERS, ("backtest", "=periods", "=csv")),
]


def populate(team):
    year = supplied_year(team, cases=2)
    with one_scenario():
        done = finished(start_backtest(actor=team.officer, fiscal_year=year))
    running = start_backtest(actor=team.officer, fiscal_year=year)
    return {"backtest": done.pk, "running_backtest": running.pk}
