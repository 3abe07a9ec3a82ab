"""Scorers that learn from the fields that an agency ticks."""

from dataclasses import replace
from datetime import date, timedelta
from uuid import uuid4

import pytest
from django.utils import timezone

from annie.cases.conversion import records_of
from annie.cases.models import Case
from annie.cases.services.intake import save_cases
from annie.common.errors import Refused
from annie.fields.services import add_field, change_field
from annie.jobs.models import Job
from annie.placements.models import Seat
from annie.records.cases import CaseRecord, MemberRecord
from annie.records.own_fields import Choice
from annie.scoring.field_checks import check_fields
from annie.scoring.own_fields import learnable_fields
from annie.scoring.scores import member_scores
from annie.scoring.selectors import active_scorer, newest_scorer
from annie.scoring.services import schedule
from annie.scoring.services.activation import activate_scorer
from annie.scoring.services.drift import request_drift_check
from annie.scoring.services.training import request_training
from annie.tenancy.scope import agency_scope
from tests.api.support import Api
from tests.factories import make_team, run_job, signed_in
from tests.reports.backtesting import finished, one_scenario

pytestmark = pytest.mark.slow

PAST = date(2023, 1, 1)


def adult(number, values, employed=None, **details):
    member = MemberRecord(
        1, "PA", birth_date=date(1990, 1, 1), employed=employed, own_values=values
    )
    return CaseRecord(number, (member,), **details)


def past(n):
    """Welders find work at Goodwork, and tailors elsewhere. Those with no trade seldom do."""
    trade, place = ("welder", "tailor", None)[n % 3], ("Goodwork", "Slackwater")[n % 2]
    suited = trade is not None and (trade == "welder") == (place == "Goodwork")
    values = {"trade": "falconer" if n == 0 else trade}
    day = PAST + timedelta(days=2 * n)
    return adult(f"P{n}", values, suited == (n % 7 > 0), affiliate=place, arrived_on=day)


def field(team, label, type="choice", holder="member", choices=()):
    return add_field(actor=team.officer, label=label, holder=holder, type=type, choices=choices)


def set_values(team, cases, **values):
    records = [replace(each, own_values=values) for each in records_of(cases).values()]
    save_cases(actor=team.officer, records=records)


def waiting(team, number, **values):
    save_cases(actor=team.officer, records=[adult(number, values)])
    return Case.objects.get(number=number)


def chances(version, case, towns):
    found = member_scores(version, Case.objects.filter(pk=case.pk), towns)[case.pk]
    return [found[str(town.pk)][0] for town in towns]


def trained(team, *keys):
    job = run_job(request_training(actor=team.officer, own_fields=keys))
    assert job.state == Job.State.DONE, job.error
    return newest_scorer()


@pytest.fixture
def trade(team, towns, quick):
    row = field(team, "Trade", choices=["Welder", "Tailor", "Falconer"])
    save_cases(actor=team.officer, records=[past(n) for n in range(360)])
    return row


@pytest.fixture
def version(team, trade):
    activate_scorer(actor=team.supervisor, version=trained(team, "trade"))
    return active_scorer()


def test_an_agency_without_fields_sees_nothing_more(team):
    field(team, "Remarks", "text")
    field(team, "Has a lift", "yes_no", "affiliate")
    assert "own fields" not in signed_in(team.officer).get(team.url("scoring:train")).text


def test_a_field_counts_only_once_it_is_ticked(team, trade, towns):
    welder, client = waiting(team, "W", trade="welder"), signed_in(team.officer)
    form = client.get(team.url("scoring:train")).text
    assert "Filled in for 240 of 360 adults with an outcome, and 1 of 1 yet to arrive." in form
    assert " checked" not in form
    assert "may leak" not in form
    here, there = chances(trained(team), welder, towns)
    assert abs(here - there) < 0.1

    client.post(team.url("scoring:train"), {"own_fields": ["trade"]})
    run_job(Job.objects.latest("pk"))
    here, there = chances(newest_scorer(), welder, towns)
    assert here - there > 0.5
    assert " checked" in client.get(team.url("scoring:train")).text


def test_only_this_agencys_learnable_fields_can_be_ticked(team):
    other = make_team("other")
    with agency_scope(other.agency):
        field(other, "Theirs", "number")
    field(team, "Remarks", "text")
    field(team, "Lift", "yes_no", "affiliate")
    change_field(actor=team.officer, field=field(team, "Old", "number"), retired=True)
    for key in ("theirs", "remarks", "lift", "old"):
        with pytest.raises(Refused, match=f"“{key}”"):
            request_training(actor=team.officer, own_fields=[key])


def test_the_schedule_keeps_the_ticks_until_the_field_is_retired(team, trade, version, monkeypatch):
    monkeypatch.setattr(schedule, "_training_is_due", lambda: True)
    for expected in (["trade"], []):
        schedule.start_what_is_due()
        assert run_job(Job.objects.filter(kind="scorer.train").latest("pk")).state == "done"
        assert [each["key"] for each in newest_scorer().own_fields] == expected
        change_field(actor=team.officer, field=trade, retired=True)


def test_pages_use_todays_labels_and_say_what_changed(team, trade, towns, version):
    welder = waiting(team, "W", trade="welder")
    before = chances(version, welder, towns)
    choices = [Choice("welder", "<i>Soudeur"), Choice("tailor", "Tailor"), Choice("", "Pilot")]
    change_field(actor=team.officer, field=trade, label="Métier", choices=choices)
    assert chances(version, welder, towns) == before
    client = signed_in(team.officer)
    for url in (
        team.url("scoring:explain", version.pk, welder.pk),
        team.url("scoring:detail", version.pk),
    ):
        page = client.get(url).text
        assert "whose “Métier” is “&lt;i&gt;Soudeur”" in page
        assert "“Métier” was called “Trade”" in page
        assert "has choices that are newer" in page
        assert "Welder" not in page
    tailors = chances(version, waiting(team, "T", trade="tailor"), towns)
    assert tailors[0] < chances(version, waiting(team, "N", trade="pilot"), towns)[0] < before[0]


def test_once_a_field_is_retired_lacking_it_is_no_longer_a_bad_sign(team, trade, towns, version):
    welder, blank = waiting(team, "W", trade="welder"), waiting(team, "B")
    before = chances(version, welder, towns)
    assert max(chances(version, blank, towns)) < 0.25
    change_field(actor=team.officer, field=trade, retired=True)
    assert chances(version, welder, towns) == before
    assert all(0.25 < chance < 0.5 for chance in chances(version, blank, towns))
    assert "“Trade” has been retired" in signed_in(team.officer).get(team.url("scoring:list")).text


def test_an_auditor_sees_calibration_and_drift_but_no_value(team, version):
    save_cases(actor=team.officer, records=[adult(f"W{n}", {"trade": "welder"}) for n in range(40)])
    run_job(request_drift_check(actor=team.officer))
    officer, auditor = signed_in(team.officer), signed_in(team.auditor)
    for url in (team.url("scoring:detail", version.pk), team.url("scoring:list")):
        assert "recent adults are people whose “Trade” is “Welder”" in officer.get(url).text
        page = auditor.get(url).text
        assert "recent adults are people whose “Trade” is in group 2" in page
        assert not any(word in page.lower() for word in ("welder", "tailor", "falconer"))
    page = team.url("scoring:detail", version.pk)
    assert "People whose “Trade” is in group 1" in auditor.get(page).text
    assert "Falconer" not in officer.get(page).text
    plot = team.url("scoring:plot", version.pk, "weights")
    assert officer.get(plot).content != auditor.get(plot).content


def test_a_damaged_scorers_page_opens_without_values(team, version):
    version.scorer, version.token = {}, uuid4()
    version.save()
    page = signed_in(team.auditor).get(team.url("scoring:detail", version.pk)).text
    assert "Your own fields" in page
    assert "Welder" not in page


def test_changing_a_value_rescores_the_case_in_an_open_round(team, towns, version):
    case = waiting(team, "W", trade="welder")
    round_ = team.round([case])
    assert Seat.objects.get().affiliate == towns[0]
    save_cases(actor=team.officer, records=[adult("W", {"trade": "tailor"})])
    team.optimise(round_)
    assert Seat.objects.get().affiliate == towns[1]


def test_a_field_that_waiting_cases_lack_is_warned_of_at_every_step(team, trade):
    save_cases(actor=team.officer, records=[adult(f"W{n}", {}) for n in range(20)])
    version, client = trained(team, "trade"), signed_in(team.supervisor)
    for url in (
        team.url("scoring:train"),
        team.url("scoring:detail", version.pk),
        team.url("scoring:activate", version.pk),
    ):
        assert "leak the outcome: it is hardly ever filled in before" in client.get(url).text


@pytest.mark.parametrize(("arrived", "warned"), [(-30, True), (0, False)])
def test_the_trail_shows_a_field_that_was_filled_in_after_arrival(team, towns, arrived, warned):
    field(team, "Lease signed", "yes_no", "case")
    day = timezone.localdate() + timedelta(days=arrived)
    records = [adult(f"P{n}", {}, affiliate="Goodwork", arrived_on=day) for n in range(12)]
    save_cases(actor=team.officer, records=records)
    set_values(team, Case.objects.all(), lease_signed=True)
    [check] = check_fields(learnable_fields())
    assert bool(check.leak) == warned
    set_values(team, Case.objects.filter(pk=waiting(team, "W").pk), lease_signed=False)
    assert check_fields(learnable_fields())[0].leak is None


def test_the_api_ticks_fields_and_keeps_their_values_from_an_auditor(team, trade, towns):
    officer, auditor = Api(team.officer), Api(team.auditor)
    [listed] = officer.all("scorers/fields/")
    assert (listed["key"], listed["filled"], listed["leak"]) == ("trade", 240, None)
    assert officer.error("POST", "scorers/train/", own_fields=["other"])[0] == 422
    for body in ({"own_fields": ["trade"]}, {}):
        run_job(Job.objects.get(pk=officer.post("scorers/train/", **body)["id"]))
        url = f"scorers/{newest_scorer().pk}/"
        assert auditor.get(url)["own_fields"] == ["trade"]
    assert "Welder" in str(officer.get(f"{url}report/"))
    assert "welder" not in str(auditor.get(f"{url}report/")).lower()
    case = waiting(team, "W", trade="welder")
    [why] = officer.all(f"{url}cases/{case.pk}/affiliates/{towns[0].pk}/")
    assert why["factors"][0]["feature"] == "field:trade"


def test_a_backtest_learns_from_the_same_fields(team, version):
    asked = {"fiscal_year": team.agency.fiscal_year(PAST + timedelta(days=700)), "time_limit": 5}
    client = signed_in(team.officer)
    with one_scenario():
        started = client.post(team.url("reports:new_backtest"), asked, follow=True)
        backtest = finished(started.context["backtest"])
    assert backtest.summary["fields"] == ["Trade"]
    assert "own fields, it used" in client.get(team.url("reports:backtest", backtest.pk)).text
