import csv
from datetime import date, timedelta
from itertools import count

import pytest
from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.cases.models import Case, Member
from annie.cases.services.intake import save_cases
from annie.cases.services.outcomes import record_outcomes
from annie.cases.services.travel import record_arrival, set_travel_date
from annie.placements import projection
from annie.placements import year as planning
from annie.placements.services.forecast import set_forecast
from annie.records.cases import CaseRecord, MemberRecord
from annie.reports.display.small_groups import merge_small_groups
from annie.reports.year import capacity_use
from annie.reports.year.arrivals import arrivals
from annie.reports.year.employment import employment
from tests.factories import signed_in

_numbers = count()


def settle(team, affiliate, outcomes, day=None):
    """One single adult for each outcome."""
    day = day or team.agency.fiscal_year_start(team.year)
    records = [
        CaseRecord(
            f"Y{next(_numbers)}",
            (MemberRecord(1, "PA", birth_date=date(1990, 1, 1), employed=outcome),),
            arrived_on=day,
            affiliate=affiliate.name,
        )
        for outcome in outcomes
    ]
    return save_cases(actor=team.officer, records=records)


@pytest.fixture
def half_way(team, monkeypatch):
    """Three affiliates of 20, which have taken 2, 10 and 18 people."""
    for module in (planning, projection, capacity_use):
        monkeypatch.setattr(module, "share_gone", lambda year, days_ahead=0: 0.5)
    for name, people in (("Behind", 2), ("Even", 10), ("Hasty", 18)):
        settle(team, team.affiliate(name, 20), [None] * people)


def projections(year):
    return [(each.projected, each.verdict[1]) for each in capacity_use.outlook(year).uses]


def test_without_scores_or_a_round_the_emptiest_affiliates_are_projected_to_catch_up(
    team, half_way
):
    assert projections(team.year) == [(20, "On course")] * 3


def test_the_projection_adds_up_to_the_agencys_forecast_and_skips_the_paused(team, half_way):
    set_forecast(actor=team.officer, fiscal_year=team.year, people=52)
    Affiliate.objects.filter(name="Even").update(status="paused")
    assert [projected for projected, _ in projections(team.year)] == [21, 10, 21]


def test_the_projected_total_is_the_one_that_rounds_expect(team, half_way, table_of):
    # All the cases come on one day, so that no change of pace shows, whatever today's date.
    day = team.agency.fiscal_year_start(team.year)
    case = team.outline(5, {Affiliate.objects.get(name="Behind"): 0.5}, allocated_on=day)
    table = table_of([case])
    table.submit()
    table.approve()
    found = capacity_use.outlook(team.year)
    assert (found.placed, found.at_this_pace) == (35, 60)
    assert found.projected == 66  # every place up to 110%
    assert found.expected == 35 + planning.still_expected(team.year, capacity=60, so_far=35) == 68
    assert "For 2 people it finds no" in signed_in(team.auditor).get(team.url("reports:year")).text


def test_a_year_that_has_ended_expects_nobody_more(team):
    year, north = team.year - 1, team.affiliate("North")
    team.approve_capacity(north, 10, year=year)
    settle(team, north, [None] * 4, team.agency.fiscal_year_start(year))
    set_forecast(actor=team.officer, fiscal_year=year, people=50)
    assert projections(year) == [(4, "Ended 5 short of 90%")]


def test_the_forecast_is_set_refused_and_cleared_on_the_page(team):
    client, year = signed_in(team.officer), team.year + 1
    url = f"{team.url('reports:forecast')}?year={year}"
    assert "Your forecast" in client.post(url, {"people": 700}, follow=True).text
    assert "from 0 to 1,000,000" in client.post(url, {"people": -1}).text
    assert "whole number" in client.post(url, {"people": "lots"}).text
    assert (planning.own_forecast(year), planning.own_forecast(team.year)) == (700, None)
    client.post(url, {"people": ""})
    assert planning.own_forecast(year) is None


def test_arrivals_and_bookings_fall_in_their_months(team, week):
    week.submit()
    week.approve()
    start = team.agency.fiscal_year_start(team.year)
    set_travel_date(actor=team.officer, case_ids=[week.a.pk], day=start + timedelta(days=364))
    settle(team, week.north, [None, None], start)
    settle(team, week.north, [None], start - timedelta(days=1))
    found = arrivals(team.year)
    assert found.table.rows[0] == (f"October {team.year - 1}", 2, 0)
    assert found.table.rows[-1] == (f"September {team.year}", 0, 3)
    assert (sum(row[1] + row[2] for row in found.table.rows), found.undated) == (5, 3)


@pytest.mark.slow
def test_the_prediction_is_the_one_made_at_placement_and_the_rest_is_accounted_for(team, table_of):
    north = team.affiliate("North", 40)
    ids = [team.family(f"F{n}", size=2).pk for n in range(11)]
    Case.objects.update(supplied_scores={str(north.pk): 0.25})
    table = table_of(Case.objects.all())
    table.submit()
    table.approve()
    Case.objects.update(supplied_scores={str(north.pk): 0.9})
    record_arrival(actor=team.officer, case_ids=ids, day=timezone.localdate())
    adults = Member.objects.filter(case__in=ids[:10], seq=1)
    record_outcomes(actor=team.officer, outcomes={m.pk: at < 4 for at, m in enumerate(adults)})
    settle(team, north, [True, True])

    found = employment(team.year)
    assert found.table.rows == [("All affiliates", 10, 0.25, 0.4), ("North", 10, 0.25, 0.4)]
    assert found.left_out == [
        ("placed outside Annie or without scores for this outcome", 2),
        ("with an outcome not known", 1),
    ]


def test_no_row_or_difference_of_rows_tells_one_persons_outcome(team):
    outcomes = {"Big": [True, False] * 8, "Mid": [True, False] * 5, "Tiny": [True]}
    for name, own in outcomes.items():
        settle(team, team.affiliate(name), own)
    response = signed_in(team.auditor).get(team.url("reports:export_year", "employment", "csv"))
    assert list(csv.reader(response.content.decode("utf-8-sig").splitlines())) == [
        ["Affiliate", "Adults", "Observed in work (%)"],
        ["All affiliates", "27", "51.85"],
        ["Big", "16", "50.0"],
        ["2 affiliates together", "11", "54.55"],
    ]


def test_a_group_in_which_everyone_found_work_is_not_shown(team):
    settle(team, team.affiliate("North"), [True] * 12)
    assert employment(team.year).table.rows == []


def test_small_groups_that_are_safe_together_take_in_no_other():
    groups = {name: {"count": n} for name, n in {"a": 6, "b": 12, "c": 5}.items()}
    assert merge_small_groups(groups, lambda sums: sums["count"] >= 10, "groups") == [
        ("b", {"count": 12}),
        ("2 groups together", {"count": 11}),
    ]


@pytest.mark.slow
@pytest.mark.parametrize("year", ["", "x", "1975", "2200", "99999", "２０２６"])
def test_any_year_gives_a_page(team, week, year):
    response = signed_in(team.auditor).get(team.url("reports:year"), {"year": year})
    assert "at a glance" in response.text
    assert "Save the forecast" not in response.text


@pytest.mark.slow
def test_the_page_takes_the_same_queries_for_one_affiliate_and_three(
    team, django_assert_num_queries, django_assert_max_num_queries
):
    client, url = signed_in(team.officer), team.url("reports:year")
    settle(team, team.affiliate("A", 20), [True, False] * 5)
    client.get(url)
    with django_assert_max_num_queries(30) as one:
        client.get(url)
    queries = len(one)
    for name in "BC":
        settle(team, team.affiliate(name, 20), [True, False] * 5)
    client.get(url)
    with django_assert_num_queries(queries):
        assert client.get(url).text.count("50.0%") == 4
