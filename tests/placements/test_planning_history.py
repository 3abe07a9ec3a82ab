"""What rounds, backtests and the forecast learn from the cases received before."""

from datetime import datetime, time, timedelta

import pytest
from django.utils import timezone

from annie.cases.models import Case
from annie.cases.services.placing import Outline, add_outlines
from annie.placements import year as planning
from annie.placements.board.recent_cases import recent_caseload
from annie.placements.rules import RoundRules
from annie.placements.services.forecast import set_forecast
from annie.reports.backtests.floors import with_floors
from annie.reports.backtests.inputs import PastYear, Replayable
from annie.reports.year.capacity_use import outlook
from tests.factories import signed_in
from tests.scoring.histories import stored_scorer


def arrive(cases, affiliate, team, day):
    rows = Case.objects.filter(pk__in=[case.pk for case in cases])
    year = team.agency.fiscal_year(day)
    rows.update(status=Case.Status.ARRIVED, affiliate=affiliate, fiscal_year=year, arrived_on=day)


@pytest.fixture
def first_week(team, monkeypatch):
    monkeypatch.setattr(planning, "share_gone", lambda year, days_ahead=0: 0.01)
    team.agency.min_fill = 0
    team.agency.save()
    return team.affiliate("Best", 4), team.affiliate("Other", 30)


@pytest.mark.slow
@pytest.mark.parametrize("days_before", [None, 30, 400], ids=["none", "last year", "long pause"])
def test_the_first_round_and_its_backtest_learn_from_earlier_years(
    team, table_of, first_week, days_before
):
    best, other = first_week
    earlier = []
    if days_before:
        day = team.agency.fiscal_year_start(team.year) - timedelta(days=days_before)
        earlier = [team.outline(1, {best: 0.9, other: 0.1}, allocated_on=day) for _ in range(12)]
        arrive(earlier, best, team, day)
    case = team.outline(1, {best: 0.5, other: 0.4}, "A")
    table = table_of([case, team.outline(9, {other: 0.4})], rules=RoundRules(max_fill=110))
    prices = table.board().plan.prices
    dearer = prices[str(best.pk)]["people"] - prices[str(other.pk)]["people"]
    assert (dearer > 0.5) == bool(earlier)
    recent = PastYear(team.year).scored_by(None).recent
    assert [each.id for each in recent] == [str(each.pk) for each in earlier]


def test_a_backtest_with_floors_knows_the_groups_of_its_history(team, first_week):
    best, _ = first_week
    day = team.agency.fiscal_year_start(team.year) - timedelta(days=30)
    single, couple, large = (team.outline(n, {best: 0.5}, allocated_on=day) for n in (1, 2, 7))
    arrive([single, couple, large], best, team, day)
    now = [team.outline(n, {best: 0.5}) for n in (2, 1)]
    rules = RoundRules(max_fill=110, floor_groupings=("family_size",), group_floor=100)
    stored = with_floors(PastYear(team.year).scored_by(None), rules).to_json()
    found = Replayable.from_json(stored)
    earlier = {group.name: group.case_ids for group in found.recent_groups}
    assert {g.case_ids: earlier[g.name] for g in found.year.problem.groups} == {
        (str(now[0].pk),): (str(couple.pk),),
        (str(now[1].pk),): (str(single.pk),),
    }


@pytest.mark.slow
def test_imported_history_is_scored_and_ordered_by_arrival_if_it_has_no_other_date(
    team, first_week
):
    start = team.agency.fiscal_year_start(team.year)
    now = team.family("Now", allocated_on=None)
    late, early = (
        team.family(f"H{n}", affiliate="Best", allocated_on=None, arrived_on=start - timedelta(n))
        for n in (200, 300)
    )
    caseload = recent_caseload(stored_scorer(team, *first_week), first_week)
    assert list(caseload.cases) == [early.pk, late.pk, now.pk]
    assert caseload.scores.keys() == caseload.cases.keys()


def test_scores_that_leave_out_a_new_affiliate_still_steer_the_others(team):
    good, poor = team.affiliate("Good", 20), team.affiliate("Poor", 20)
    team.affiliate("New", 20)
    team.agency.min_fill = 0
    team.agency.save()
    for _ in range(10):
        team.outline(1, {good: 0.9, poor: 0.1})
    set_forecast(actor=team.officer, fiscal_year=team.year, people=30)
    assert {row[0]: row[5] for row in outlook(team.year).table.rows} == {
        "Good": 22,
        "New": 8,
        "Poor": 0,
    }


@pytest.fixture
def received(team, monkeypatch):
    """Half way through a year of 1,040 places, which is 20 a week."""
    monkeypatch.setattr(planning, "share_gone", lambda year, days_ahead=0: 0.5)
    north = team.affiliate("North", 1040)

    def receive(by_week, delay=0):
        today = timezone.localdate()
        outlines = [
            Outline(f"W{age}", people, {north: 1}, allocated_on=today - timedelta(7 * age + delay))
            for age, people in enumerate(reversed(by_week))
            if people
        ]
        for case in add_outlines(actor=team.officer, outlines=outlines):
            entered = datetime.combine(case.allocated_on + timedelta(delay), time(12))
            Case.objects.filter(pk=case.pk).update(
                created_at=timezone.make_aware(entered),
                status=Case.Status.PLACED,
                affiliate=north,
                fiscal_year=team.year,
            )
        return planning.still_expected(team.year, capacity=1040, so_far=sum(by_week))

    return receive


@pytest.mark.parametrize(
    ("by_week", "delay", "expected"),
    [
        ([20] * 26, 0, 520),
        ([20] * 26, 35, 520),
        ([20] * 22 + [0] * 4, 0, 0),
        ([10] * 22 + [40] * 4, 0, 1040),
    ],
    ids=["even", "entered five weeks late", "stop", "surge"],
)
def test_the_estimate_follows_the_last_month(received, by_week, delay, expected):
    assert received(by_week, delay) == pytest.approx(expected, rel=0.15, abs=60)


@pytest.mark.parametrize(("last_month", "told"), [(20, False), (0, True)])
def test_an_own_forecast_stands_and_the_report_says_when_arrivals_contradict_it(
    team, received, last_month, told
):
    set_forecast(actor=team.officer, fiscal_year=team.year, people=1040)
    assert received([20] * 22 + [last_month] * 4) == 600 - 4 * last_month
    page = signed_in(team.officer).get(team.url("reports:year")).text
    assert ("The cases that you have received point to about" in page) == told
