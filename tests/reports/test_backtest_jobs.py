from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from annie.accounts.models import Notification
from annie.audit import descriptions
from annie.audit.models import Entry
from annie.common.errors import NotFound, Refused
from annie.jobs.models import Job
from annie.jobs.runner import perform
from annie.jobs.services import MAX_ATTEMPTS, cancel_job, recover_jobs
from annie.reports.backtests import services, tasks
from annie.reports.backtests.queueing import jobs_of, units_done
from annie.reports.models import Backtest, BacktestPart
from annie.scoring.services.training import request_training
from annie.tenancy.scope import agency_scope
from matching import SolverError
from matching.backtest import run_unit
from tests.factories import run_job, signed_in
from tests.reports.backtesting import finished, next_job, one_scenario, supplied_year


@pytest.fixture
def backtest(team):
    """Of three units, and not yet prepared."""
    with one_scenario():
        yield services.start_backtest(actor=team.officer, fiscal_year=supplied_year(team))


def during_first_unit(monkeypatch, meanwhile):
    waiting = [meanwhile]

    def run(*arguments, **options):
        if waiting:
            waiting.pop()()
        return run_unit(*arguments, **options)

    monkeypatch.setattr(tasks, "run_unit", run)


def page(team, backtest):
    return signed_in(team.officer).get(team.url("reports:backtest", backtest.pk)).text


def nothing_is_left(backtest):
    return not BacktestPart.objects.exists() and not jobs_of(backtest).filter(state__in=Job.ACTIVE)


def test_a_backtest_leaves_two_entries_a_notification_and_no_inputs(team, backtest):
    since = Entry.objects.get(action="backtest.started").pk
    assert finished(backtest).state == "done"
    lines = descriptions.describe_entries(
        team.auditor, Entry.objects.filter(pk__gte=since).order_by("pk")
    )
    name = f"a backtest of fiscal year {backtest.fiscal_year}"
    assert [line.text for line in lines] == [f"started {name}", f"finished {name}"]
    assert Notification.objects.filter(user=team.officer.user, text__endswith="is ready.")
    assert nothing_is_left(backtest)
    assert "placements" not in str([backtest.result["scenarios"], backtest.result["periods"]])


def test_however_many_workers_are_busy_more_units_wait_than_run(team, monkeypatch):
    backtest = services.start_backtest(actor=team.officer, fiscal_year=supplied_year(team))
    seen = []

    def another_worker_joins(*arguments, **options):
        states = list(jobs_of(backtest).values_list("state", flat=True))
        seen.append((states.count("running"), states.count("queued")))
        if len(seen) < 5:
            perform(next_job(backtest).pk)
        else:
            services.cancel_backtest(actor=team.officer, backtest=backtest)
        return {}

    monkeypatch.setattr(tasks, "run_unit", another_worker_joins)
    assert finished(backtest).state == "cancelled"
    assert seen == [(n, n + 1) for n in range(1, 6)]
    assert nothing_is_left(backtest)


def test_units_that_end_out_of_order_are_assembled_once(backtest, monkeypatch):
    during_first_unit(monkeypatch, lambda: finished(backtest))
    assert finished(backtest).state == "done"
    assert jobs_of(backtest).filter(kind="backtest.assemble").count() == 1


def test_another_agencys_long_job_waits_for_one_unit_at_most(backtest, rival, monkeypatch):
    asked = []
    during_first_unit(monkeypatch, lambda: asked.append(request_training(actor=rival.officer)))
    while (job := Job.unscoped.filter(state="queued").order_by("pk").first()) not in asked:
        perform(job.pk)
    assert units_done(backtest) == 1
    run_job(job)
    assert finished(backtest).state == "done"


def test_the_page_counts_the_parts_and_cancels(team, backtest):
    assert "Waiting for a worker" in page(team, backtest)
    for _ in range(2):
        perform(next_job(backtest).pk)
    assert "1 of 3 parts" in page(team, backtest)
    client, url = signed_in(team.officer), team.url("reports:cancel_backtest", backtest.pk)
    assert "was cancelled" in client.post(url, follow=True).text
    assert nothing_is_left(backtest)
    assert "already ended" in client.post(url, follow=True).text


def test_cancelling_one_of_its_jobs_cancels_the_backtest(team, backtest):
    for _ in range(2):
        perform(next_job(backtest).pk)
    cancel_job(actor=team.officer, job=next_job(backtest))
    assert finished(backtest).state == "cancelled"
    assert nothing_is_left(backtest)


@pytest.mark.parametrize(
    ("error", "shown"),
    [(SolverError("It broke."), "Part 1 of 3 failed. It broke."), (KeyError(), "went wrong")],
)
def test_a_unit_that_fails_ends_the_backtest_visibly(team, backtest, monkeypatch, error, shown):
    def fail():
        raise error

    during_first_unit(monkeypatch, fail)
    assert finished(backtest).state == "failed"
    assert shown in page(team, backtest)
    assert nothing_is_left(backtest)


def kill_worker(backtest, attempts):
    perform(next_job(backtest).pk)
    long_ago = timezone.now() - timedelta(minutes=5)
    dead = Job.objects.filter(pk=next_job(backtest).pk)
    dead.update(state="running", attempts=attempts, heartbeat_at=long_ago)
    recover_jobs()


def test_a_unit_whose_worker_died_is_run_again(backtest):
    kill_worker(backtest, attempts=1)
    assert finished(backtest).state == "done"


def test_a_unit_that_keeps_killing_workers_ends_it_with_nobody_watching(backtest, rival):
    kill_worker(backtest, attempts=MAX_ATTEMPTS)
    with agency_scope(rival.agency):
        services.settle_backtests()
    assert "stopped 3 times" in Backtest.objects.get(state="failed").error
    assert nothing_is_left(backtest)


def test_a_backtest_whose_jobs_are_gone_does_not_hang(team, backtest):
    jobs_of(backtest).delete()
    assert "was lost" in page(team, backtest)


def test_only_one_runs_at_a_time(team, backtest):
    with pytest.raises(Refused, match="Another backtest is running"):
        services.start_backtest(actor=team.supervisor, fiscal_year=backtest.fiscal_year)


@pytest.mark.parametrize(
    "bad",
    [
        {"fiscal_year": 1990},
        {"case_scores": ["median"]},
        {"time_limit": float("nan")},
        {"model": "forest"},
    ],
)
def test_bad_options_are_refused_beside_their_field(team, bad):
    with pytest.raises(Refused) as refusal:
        services.start_backtest(actor=team.officer, **{"fiscal_year": supplied_year(team), **bad})
    assert [refusal.value.field] == list(bad)


def test_neither_an_auditor_nor_another_agency_can_start_or_stop_one(team, backtest, rival):
    with pytest.raises(PermissionDenied):
        services.cancel_backtest(actor=team.auditor, backtest=backtest)
    with pytest.raises(NotFound):
        services.cancel_backtest(actor=rival.officer, backtest=backtest)
    with pytest.raises(Refused, match="has no cases"):
        services.start_backtest(actor=rival.officer, fiscal_year=backtest.fiscal_year)
    url = rival.url("jobs:detail", next_job(backtest).pk)
    assert signed_in(rival.officer).get(url).status_code == 404
