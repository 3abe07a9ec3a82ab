import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import violations
from tests.reports.backtesting import supplied_year

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_an_officer_sets_the_forecast_and_runs_a_backtest_on_real_workers(team, visit):
    supplied_year(team)
    team.affiliate("North", 40)
    page = visit(team.officer, team.url("home"))
    page.get_by_role("link", name="Reports").click()
    page.get_by_label("People you expect in the whole year").fill("38")
    page.get_by_role("button", name="Save the forecast").click()
    expect(page.get_by_role("row", name="North")).to_contain_text("95%")
    assert violations(page) == []

    page.get_by_role("link", name="Backtests").click()
    page.get_by_role("link", name="Start a backtest").click()
    page.get_by_role("button", name="Start the backtest").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    assert violations(page) == []
    expect(page.get_by_role("heading", name="Who gains")).to_be_visible(timeout=180_000)
    assert violations(page) == []
    with page.expect_download() as download:
        page.get_by_role("link", name="Periods and policies").last.click()
    assert "Weekly,Prices" in download.value.path().read_text()
