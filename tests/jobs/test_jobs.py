from datetime import timedelta

import pytest
from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.affiliates.services.affiliates import save_affiliate
from annie.common.errors import NotFound, Refused
from annie.jobs import services
from annie.jobs.kinds import KINDS, job_kind
from annie.jobs.models import Job
from annie.jobs.runner import perform
from annie.tenancy.models import Membership
from annie.tenancy.roles import Permission
from tests.factories import run_job, signed_in


@pytest.fixture
def start(team):
    """Starts a job that does `meanwhile(work)` and then adds an affiliate."""

    def start_(meanwhile=lambda work: None, actor=team.officer):
        @job_kind(
            "test",
            title="Testing",
            permission=Permission.EDIT_AFFILIATES,
            result_url=lambda job: "/done/",
        )
        def handler(work):
            meanwhile(work)
            with work.finishing():
                save_affiliate(actor=work.actor, name=f"Made {Affiliate.objects.count()}")

        return services.start_job(actor=actor, kind="test", subject="test")

    yield start_
    KINDS.pop("test")


def fall_silent(job):
    Job.objects.filter(pk=job.pk).update(heartbeat_at=timezone.now() - timedelta(minutes=5))


@pytest.mark.slow
@pytest.mark.parametrize("hours", [-2, 2])
def test_a_machines_own_clock_does_not_decide_whether_a_job_is_lost(start, monkeypatch, hours):
    long_ago, now = timezone.now() - timedelta(minutes=5), timezone.now
    job = start()
    Job.objects.update(state=Job.State.RUNNING)
    monkeypatch.setattr(timezone, "now", lambda: now() + timedelta(hours=hours))
    services.recover_jobs()
    assert Job.objects.get(pk=job.pk).state == Job.State.RUNNING
    Job.objects.update(heartbeat_at=long_ago)
    services.recover_jobs()
    assert Job.objects.get(pk=job.pk).state == Job.State.QUEUED


def test_a_job_delivered_twice_runs_once(start):
    job = start()
    perform(job.pk)
    assert run_job(job).state == "done"
    assert Affiliate.objects.count() == 1


def test_asking_twice_gives_the_same_job(start):
    assert start() == start()


def test_a_job_runs_in_its_own_agency_whatever_scope_the_worker_was_in(start, rival):
    run_job(start(actor=rival.officer))
    assert [row.agency for row in Affiliate.unscoped.all()] == [rival.agency]


def test_a_job_cancelled_while_it_runs_saves_nothing(start, team):
    job = start(lambda work: services.cancel_job(actor=team.officer, job=work.job))
    assert run_job(job).state == "cancelled"
    assert not Affiliate.objects.exists()


def test_another_agency_cannot_cancel_a_job(start, rival):
    with pytest.raises(NotFound):
        services.cancel_job(actor=rival.officer, job=start())


def test_a_job_fails_when_its_owner_has_lost_the_role(start, team):
    job = start()
    Membership.objects.filter(user=team.officer.user).update(roles=["auditor"])
    assert "no longer has access" in run_job(job).error
    assert not Affiliate.objects.exists()


def test_a_refusal_is_shown_and_a_crash_is_not(start):
    def refuse(work):
        raise Refused("Too little data.")

    assert run_job(start(refuse)).error == "Too little data."
    crashed = run_job(start(lambda work: {}["a private value"]))
    assert crashed.state == "failed"
    assert "private" not in crashed.error


def test_a_worker_given_up_for_dead_cannot_save_after_its_successor(start):
    def stall_once(work):
        if work.job.attempts == 1:
            fall_silent(work.job)
            services.recover_jobs()
            perform(work.job.pk)

    job = run_job(start(stall_once))
    assert (job.state, job.attempts, Affiliate.objects.count()) == ("done", 2, 1)


def test_a_job_that_keeps_killing_its_worker_fails_visibly(start):
    job = start()
    Job.objects.update(state="running", attempts=services.MAX_ATTEMPTS)
    services.recover_jobs()
    assert Job.objects.get().state == "running"
    fall_silent(job)
    services.recover_jobs()
    assert "stopped 3 times" in Job.objects.get().error


def test_the_page_shows_progress_and_then_leads_to_the_result(start, team):
    client, pages = signed_in(team.officer), []

    def look(work):
        work.report("Half way", 0.5)
        pages.append(client.get(team.url("jobs:detail", work.job.pk)).content.decode())

    job = run_job(start(look))
    assert "Half way" in pages[0]
    assert 'value="0.50"' in pages[0]
    assert team.url("jobs:cancel", job.pk) in pages[0]
    assert client.get(team.url("jobs:detail", job.pk))["Location"] == "/done/"
