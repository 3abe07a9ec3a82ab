from dataclasses import replace
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.db.models import F
from django.utils import timezone

import estimation
from annie.accounts.models import Notification
from annie.audit import descriptions
from annie.audit.selectors import entries
from annie.cases.models import Member
from annie.cases.services.outcomes import record_outcomes
from annie.common.errors import NotFound, Refused, Stale
from annie.jobs.models import Job
from annie.jobs.services import cancel_job
from annie.scoring.models import ScorerVersion
from annie.scoring.selectors import active_scorer, candidate_waiting, drift_warnings, new_outcomes
from annie.scoring.services import drift, training
from annie.scoring.services.activation import activate_scorer, roll_back_scorer
from annie.scoring.services.schedule import start_what_is_due
from annie.tenancy.scope import agency_scope
from tests.factories import run_job, signed_in
from tests.scoring.histories import add_history, stored_scorer, train_quickly, two_towns

pytestmark = pytest.mark.usefixtures("quick")
TOWNS = ("Goodwork", "Slackwater")


def trained(team, **options):
    job = run_job(training.request_training(actor=team.officer, **options))
    assert job.state == "done", job.error
    return candidate_waiting()


def told(actor):
    return list(Notification.objects.filter(user=actor.user).values_list("text", flat=True))


def scheduled(kind, days_later=0):
    Job.unscoped.update(created_at=F("created_at") - timedelta(days=days_later))
    start_what_is_due()
    return Job.unscoped.filter(kind=kind, state="queued").first()


@pytest.mark.slow
def test_training_gives_a_candidate_and_tells_the_supervisors(team):
    add_history(team, two_towns(*TOWNS))
    version = trained(team, leave_out=["sex", "origin"])
    assert (str(version), version.state, active_scorer()) == ("Scorer 1", "candidate", None)
    assert version.tells_affiliates_apart
    assert not version.synthetic
    assert version.people == Member.objects.exclude(employed=None).count()
    assert version.left_out == ["sex", "origin"]
    assert not {"sex", "origin"} & set(version.report["data"]["features"])
    assert told(team.supervisor) == ["Scorer 1 is trained, and waits for your decision."]
    finished = signed_in(team.officer).get(team.url("jobs:detail", Job.objects.get().pk))
    assert finished["Location"] == team.url("scoring:detail", version.pk)


def test_too_little_history_gives_a_plain_message_and_no_scorer(team):
    add_history(team, two_towns(*TOWNS, adults=30))
    job = run_job(training.request_training(actor=team.officer))
    assert job.state == "failed"
    assert "100" in job.error
    assert not ScorerVersion.objects.exists()
    assert "gave no scorer" in signed_in(team.officer).get(team.url("scoring:list")).text


@pytest.mark.parametrize("leave_out", [["religion"], list(estimation.FEATURES)])
def test_a_senseless_choice_of_features_is_refused(team, leave_out):
    with pytest.raises(Refused):
        training.request_training(actor=team.officer, leave_out=leave_out)


def test_a_running_training_never_passes_for_one_with_other_features(team):
    job = training.request_training(actor=team.officer)
    assert training.request_training(actor=team.supervisor) == job
    with pytest.raises(Refused, match="already training"):
        training.request_training(actor=team.officer, leave_out=["sex"])


def test_a_cancelled_training_saves_nothing(team, monkeypatch):
    add_history(team, two_towns(*TOWNS, adults=150))
    job = training.request_training(actor=team.officer)

    def cancelled_at_the_end(*args, **options):
        result = train_quickly(*args, **options)
        cancel_job(actor=team.officer, job=job)
        return result

    monkeypatch.setattr(estimation, "train", cancelled_at_the_end)
    assert run_job(job).state == "cancelled"
    assert not ScorerVersion.objects.exists()


@pytest.mark.slow
def test_an_agency_learns_from_its_own_rows_alone(team, rival):
    own = add_history(team, two_towns(*TOWNS, adults=150))
    with agency_scope(rival.agency):
        assert run_job(training.request_training(actor=rival.officer)).state == "failed"
        theirs = add_history(rival, two_towns(*reversed(TOWNS), adults=200))
        assert trained(rival).number == 1
    version = trained(team)
    assert version.number == 1
    assert set(version.learned_from) <= {str(case.pk) for case in own}
    assert set(version.scorer["named"]) == {str(case.affiliate_id) for case in own}
    assert not set(version.learned_from) & {str(case.pk) for case in theirs}
    for service in (activate_scorer, training.request_comparison):
        with pytest.raises(NotFound):
            service(actor=rival.supervisor, version=version)


@pytest.mark.slow
def test_a_candidate_is_compared_on_outcomes_that_the_active_scorer_never_saw(team):
    add_history(team, two_towns(*TOWNS, adults=120))
    first = trained(team)
    activate_scorer(actor=team.supervisor, version=first)
    add_history(team, two_towns(*reversed(TOWNS), adults=250, seed=1))
    second = trained(team)
    assert second.compared_with == first
    assert second.comparison["people"] == second.people - first.people
    page = signed_in(team.auditor).get(team.url("scoring:detail", second.pk))
    assert "Scorer 2 predicts better than Scorer 1." in page.text

    later = add_history(team, two_towns(*TOWNS, adults=80, seed=2))
    assert run_job(training.request_comparison(actor=team.officer, version=second)).state == "done"
    result = ScorerVersion.objects.get(pk=second.pk).comparison
    assert (result["basis"], result["better"]) == ("unseen", "active")
    assert result["people"] == Member.objects.filter(case__in=later).exclude(employed=None).count()
    assert (
        descriptions.describe_entries(team.auditor, entries()[:1])[0].text
        == "compared Scorer 2 with Scorer 1"
    )


def test_a_supervisor_activates_and_rolls_back_and_the_trail_says_so(team, towns):
    first, second = stored_scorer(team, *towns), stored_scorer(team, *towns)
    with pytest.raises(PermissionDenied):
        activate_scorer(actor=team.officer, version=first)
    activate_scorer(actor=team.supervisor, version=first)
    activate_scorer(actor=team.supervisor, version=second)
    with pytest.raises(Stale):
        activate_scorer(actor=team.supervisor, version=second)
    with pytest.raises(Stale):
        roll_back_scorer(actor=team.supervisor, version=first, note="An old page.")
    with pytest.raises(Refused, match="Say why"):
        roll_back_scorer(actor=team.supervisor, version=second, note=" ")
    assert active_scorer() == second
    roll_back_scorer(actor=team.supervisor, version=second, note="Wrong file.")
    assert active_scorer() == first
    roll_back_scorer(actor=team.supervisor, version=first, note="That too.")
    assert active_scorer() is None
    assert [
        (line.text, line.note)
        for line in descriptions.describe_entries(team.supervisor, entries()[:4])
    ] == [
        ("rolled back from Scorer 1 to no scorer", "That too."),
        ("rolled back from Scorer 2 to Scorer 1", "Wrong file."),
        ("activated Scorer 2 in place of Scorer 1", ""),
        ("activated Scorer 1", ""),
    ]
    assert "New rounds now use no scorer." in told(team.officer)


def test_rolling_back_twice_never_returns_to_the_scorer_just_rejected(team, towns):
    first, second = stored_scorer(team, *towns, active=True), stored_scorer(team, *towns)
    activate_scorer(actor=team.supervisor, version=second)
    activate_scorer(actor=team.supervisor, version=first)
    assert roll_back_scorer(actor=team.supervisor, version=first, note="No.") == second
    assert roll_back_scorer(actor=team.supervisor, version=second, note="No.") is None


@pytest.mark.slow
def test_the_schedule_trains_only_when_outcomes_have_come_in(team, rival):
    assert scheduled(training.TRAIN) is None
    add_history(team, two_towns(*TOWNS, adults=150))
    job = scheduled(training.TRAIN)
    assert (job.agency, job.owner) == (team.agency, None)
    cancel_job(actor=team.officer, job=job)
    assert scheduled(training.TRAIN, days_later=6) is None

    trained(team, leave_out=["origin"])
    assert scheduled(training.TRAIN, days_later=60) is None
    one, *others = Member.objects.filter(employed=None).values_list("pk", flat=True)[:10]
    record_outcomes(actor=team.officer, outcomes={one: True})
    assert (new_outcomes(), scheduled(training.TRAIN)) == (1, None)
    record_outcomes(actor=team.officer, outcomes=dict.fromkeys(others, False))
    Job.objects.update(created_at=timezone.now())
    assert scheduled(training.TRAIN, days_later=8) is None
    assert run_job(scheduled(training.TRAIN, days_later=23)).state == "done"
    assert (candidate_waiting().number, candidate_waiting().left_out) == (2, ["origin"])
    assert active_scorer() is None
    assert not Job.unscoped.filter(agency=rival.agency).exists()


@pytest.mark.slow
def test_drift_is_found_daily_told_once_and_kept_to_its_agency(team, rival, towns):
    stored_scorer(team, *towns, active=True)
    recent = {"end": timezone.localdate() - timedelta(days=100), "years": 0.2, "adults": 90}
    reversed_towns = two_towns(*reversed(TOWNS), seed=1, **recent)
    with agency_scope(rival.agency):
        add_history(rival, reversed_towns)
    run_job(scheduled(drift.CHECK))
    assert active_scorer().drift_checked_at
    assert drift_warnings(team.officer) == []
    assert scheduled(drift.CHECK) is None

    add_history(team, [replace(case, urgency="MED") for case in reversed_towns])
    for _ in range(2):
        assert run_job(scheduled(drift.CHECK, days_later=1)).state == "done"
    warnings = " ".join(drift_warnings(team.officer))
    assert "at Goodwork found work" in warnings
    assert "100% of recent adults are people in urgent cases" in warnings
    assert sum("Recent cases differ" in text for text in told(team.supervisor)) == 1
    assert "signs of drift for Scorer 1" in "".join(
        line.text for line in descriptions.describe_entries(team.auditor, entries()[:3])
    )
    assert "at Goodwork found work" in signed_in(team.auditor).get(team.url("scoring:list")).text
    with agency_scope(rival.agency):
        assert drift_warnings(team.officer) == []
