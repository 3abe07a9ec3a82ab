"""Small past years, and a worker for their backtests."""

from contextlib import contextmanager
from unittest import mock

from annie.cases.services.placing import Outline, add_outlines
from annie.jobs.models import Job
from annie.jobs.runner import perform
from annie.reports.backtests import assembly, preparing
from annie.reports.backtests.queueing import jobs_of
from annie.reports.backtests.services import end_if_failed
from matching.backtest import period_units, scenario_units


def supplied_year(team, cases=12):
    """Single people who were never placed. Half do best uphill, and half downhill: 0.8 each."""
    year = team.year - 3
    up, down = team.affiliate("Uphill"), team.affiliate("Downhill")
    for affiliate in (up, down):
        team.approve_capacity(affiliate, cases // 2, year=year)
    day = team.agency.fiscal_year_start(year)
    scores = ({up: 0.8, down: 0.2}, {up: 0.2, down: 0.8})
    outlines = [Outline(f"PAST{n}", 1, scores[n % 2], allocated_on=day) for n in range(cases)]
    add_outlines(actor=team.officer, outlines=outlines)
    return year


@contextmanager
def one_scenario():
    """Leaves the first of the 30 scenarios and one policy, in a year of four weeks."""
    with (
        mock.patch.object(assembly, "WEEKS", 4),
        mock.patch.multiple(
            preparing,
            scenario_units=lambda kinds: scenario_units(kinds)[::30],
            period_units=lambda periods, policies=(): period_units((4, 1), ["prices"]),
        ),
    ):
        yield


def next_job(backtest):
    return jobs_of(backtest).filter(state=Job.State.QUEUED).order_by("pk").first()


def finished(backtest):
    while job := next_job(backtest):
        perform(job.pk)
    backtest.refresh_from_db()
    return end_if_failed(backtest)
