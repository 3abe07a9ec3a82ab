import csv
from dataclasses import replace
from datetime import date, timedelta
from unittest import mock

import pytest

import estimation
from annie.affiliates.models import Affiliate
from annie.cases.models import Case, Member
from annie.demo.synthetic_cases import past_cases
from annie.jobs.runner import perform
from annie.reports.backtests import assembly, preparing
from annie.reports.backtests.held_out import calibration_of
from annie.reports.backtests.inputs import PastYear
from annie.reports.backtests.results import Results
from annie.reports.backtests.services import start_backtest
from annie.scoring.scores import people_in
from annie.scoring.services.series import save_series
from annie.tenancy.models import Agency
from estimation.synthetic import World, macro_series
from tests.factories import signed_in
from tests.reports.backtesting import finished, next_job, one_scenario, supplied_year
from tests.scoring.histories import add_history, two_towns

YEAR, START, END = 2025, date(2024, 10, 1), date(2025, 9, 30)


@pytest.fixture
def run(team):
    def run_(year=YEAR, **options):
        with one_scenario():
            return finished(start_backtest(actor=team.officer, fiscal_year=year, **options))

    return run_


def page(team, backtest):
    return signed_in(team.auditor).get(team.url("reports:backtest", backtest.pk)).text


@pytest.mark.slow
def test_where_affiliates_make_no_difference_the_honest_interval_covers_zero(team, run):
    add_history(team, past_cases(World("flat"), end=END, years=5, adults=600))
    backtest = run()
    honest = backtest.summary["honest"]
    assert honest["low"] < 0 < honest["high"]
    assert backtest.summary["plain"]["gain"] > max(0, honest["gain"])
    assert "No clear gain" in page(team, backtest)


@pytest.mark.slow
def test_an_affiliate_that_hides_its_failures_does_not_judge_the_gain(team, run):
    def reported(case):
        if case.affiliate != "Amberwick":
            return case
        members = [replace(m, employed=m.employed or None) for m in case.members]
        return replace(case, members=tuple(members))

    add_history(team, list(map(reported, past_cases(World("flat"), end=END, adults=500))))
    with mock.patch.object(preparing, "calibration_of", wraps=calibration_of) as judged:
        backtest = run()
    hiding = str(Affiliate.objects.get(name="Amberwick").pk)
    assert hiding not in {person.affiliate for person in judged.call_args.args[1]}
    assert "The outcomes of 1 affiliate are reported unevenly" in page(team, backtest)


def add_dock_and_mill(team, adults=500):
    """Every man at Dock finds work, as does every woman at Mill, and nobody else."""

    def suited(case, town):
        members = [
            m if m.employed is None else replace(m, employed=(m.sex == "M") == (town == "Dock"))
            for m in case.members
        ]
        return replace(case, affiliate=town, members=tuple(members))

    cases = past_cases(World(), end=END, years=4, adults=adults, tied_share=0)
    add_history(team, [suited(c, ("Dock", "Mill")[at % 2]) for at, c in enumerate(cases)])


@pytest.mark.slow
def test_trees_chosen_on_the_form_score_the_year_and_judge_its_gain(team):
    add_dock_and_mill(team, adults=900)
    client, asked = signed_in(team.officer), {"fiscal_year": YEAR, "time_limit": 5}
    with one_scenario(), mock.patch.object(estimation, "train", wraps=estimation.train) as train:
        url = team.url("reports:new_backtest")
        started = client.post(url, asked | {"model": "trees"}, follow=True)
        backtest = finished(started.context["backtest"])
    assert [call.kwargs["models"] for call in train.call_args_list] == [["trees"], ["trees"]]
    assert backtest.summary["honest"]["low"] > 0
    assert [sum(row[series] for row in backtest.result["spread"]) for series in (2, 3)] == [30, 30]
    text = page(team, backtest)
    assert "made of gradient-boosted trees" in text
    assert "over 30 refits" in text


@pytest.mark.slow
def test_trees_say_when_the_history_is_too_short_to_tell_any_affiliate_apart(team, run):
    add_history(team, past_cases(World("flat"), end=END, years=5, adults=400))
    backtest = run(model="trees")
    assert backtest.summary["plain"]["gain"] == pytest.approx(0, abs=1e-6)
    assert "fewer than 200 people as one" in page(team, backtest)


@pytest.mark.slow
def test_the_honest_interval_holds_a_true_gain_that_the_scores_understate(team, run):
    add_dock_and_mill(team)
    with mock.patch.object(assembly, "conclude", wraps=assembly.conclude) as conclude:
        honest = run().summary["honest"]
    weekly = next(a for a in conclude.call_args.args[1] if a["part"] == preparing.HONEST_YEAR)
    dock = str(Affiliate.objects.get(name="Dock").pk)
    true = sum(
        ((adult.sex == "M") == (place == dock)) - adult.employed
        for adult in people_in(Case.objects.filter(fiscal_year=YEAR))
        if adult.working_age and (place := weekly["placements"][adult.case])
    )
    assert 0.5 * true < honest["low"] < true < honest["high"]
    assert honest["gain"] == pytest.approx(true, rel=0.03)


@pytest.mark.slow
def test_where_one_town_suits_men_and_the_other_women_the_honest_gain_is_clear(team, run):
    add_dock_and_mill(team)
    Agency.objects.filter(pk=team.agency.pk).update(synthetic=True)
    team.agency.synthetic = team.officer.agency.synthetic = True
    backtest = run(case_scores=["min"])
    assert backtest.summary["honest"]["low"] > 0

    results = Results(backtest)
    tables = {table.key: table for table in results.tables()}
    assert {"scenarios-min", "judged-by-sum", "judged-by-min", "spread"} < set(tables)
    counted = {sum(row[1] for row in table.rows) for table in results.groups}
    assert len(results.groups) == 5
    assert counted == {sum(row[2] for row in results.chances.rows)}
    assert min(row[1] for table in results.groups for row in table.rows) >= 10
    assert [row[0] for row in tables["by-sex"].rows] == ["Men", "Women"]
    parents = {row[0]: row[1] for row in tables["by-single_parent"].rows}
    adults = people_in(Case.objects.filter(fiscal_year=YEAR))
    assert parents["Single parents"] == sum(p.working_age and p.single_parent for p in adults)
    assert sum(row[3] for row in results.spread.rows) == 100
    text = page(team, backtest)
    assert "A predicted gain" in text
    assert "not a measured impact" in text
    assert "where the families were really placed" in text
    client = signed_in(team.auditor)
    for key in tables:
        assert f"{key}/xlsx/" in text
        response = client.get(team.url("reports:export_backtest", backtest.pk, key, "xlsx"))
        assert "synthetic" in response["Content-Disposition"]

    backtest.result["scenarios"][0].update(status="feasible", gap=0.3)
    backtest.save()
    text = page(team, backtest)
    assert "1 scenario ran out of time" in text
    assert "Within 30.0%" in text
    assert "Judged by:" not in text


@pytest.mark.slow
def test_the_scorers_see_nothing_of_the_tested_year_or_of_each_others_half(team, monkeypatch):
    add_history(team, two_towns("Good", "Poor", adults=600, end=END + timedelta(days=300), years=5))
    save_series(actor=team.officer, series=macro_series(date(2020, 1, 1), date(2026, 9, 1)))
    seen, train = [], estimation.train

    def watched(people, *, macro, **options):
        seen.append({int(person.case) for person in people})
        assert max(day for series in macro.values() for day in series) < START
        return train(people, macro=macro, **{**options, "replicates": 2})

    def judged(chooser, people, *others):
        seen.append({int(person.case) for person in people})
        return calibration_of(chooser, people, *others)

    monkeypatch.setattr(estimation, "train", watched)
    monkeypatch.setattr(preparing, "calibration_of", judged)
    backtest = start_backtest(actor=team.officer, fiscal_year=YEAR)
    before = preparing.prepare(backtest, lambda doing: None).parts

    everyone, chooser, judge = seen
    due = Case.objects.filter(arrived_on__lt=START - timedelta(days=90))
    assert everyone == set(due.values_list("pk", flat=True))
    assert chooser | judge == set(
        due.filter(members__employed__isnull=False).values_list("pk", flat=True)
    )
    assert not chooser & judge
    assert Member.objects.filter(case__fiscal_year__gte=YEAR, employed=True).update(employed=False)
    assert preparing.prepare(backtest, lambda doing: None).parts == before


def test_too_little_history_gets_a_plain_message(team, run):
    add_history(team, two_towns("Good", "Poor", adults=60, end=END))
    backtest = run()
    assert backtest.state == "failed"
    assert "too little history" in page(team, backtest)
    assert "Choose a later year" in backtest.error


@pytest.mark.slow
def test_history_too_short_to_halve_gives_no_honest_gain_and_survives_an_edit(team):
    add_history(team, two_towns("Good", "Poor", adults=270, end=END))
    with one_scenario():
        backtest = start_backtest(actor=team.officer, fiscal_year=YEAR)
        perform(next_job(backtest).pk)
        Member.objects.filter(case__fiscal_year=YEAR, seq=2).update(birth_date=date(1930, 1, 1))
        assert finished(backtest).state == "done"
    assert "too few outcomes for that" in page(team, backtest)


def test_tied_and_unscored_cases_stay_and_a_retired_affiliate_keeps_its_year(team):
    add_history(team, past_cases(World(), end=END, years=1, adults=12, tied_share=0.5))
    Affiliate.objects.update(status=Affiliate.Status.RETIRED)
    scores = {str(pk): 0.5 for pk in Affiliate.objects.values_list("pk", flat=True)}
    Case.objects.update(supplied_scores=scores)
    unscored = Case.objects.filter(free=True, fiscal_year=YEAR).first()
    Case.objects.filter(pk=unscored.pk).update(supplied_scores=None)

    year = PastYear(YEAR).scored_by(None).year
    cases = Case.objects.filter(fiscal_year=YEAR)
    staying = {str(c.pk): str(c.affiliate_id) for c in cases if not c.free or c == unscored}
    assert {case.id: case.tied_to for case in year.problem.cases if case.tied_to} == staying
    assert 1 < len(staying) < len(cases)
    assert sum(year.capacity.values()) == sum(case.size for case in cases)
    assert not any(case.number in str(year.to_dict()) for case in cases)


@pytest.mark.slow
def test_supplied_scores_without_placements_meet_a_random_baseline_in_every_scenario(team):
    year, client = supplied_year(team), signed_in(team.officer)
    url = team.url("reports:new_backtest")
    assert f'value="{year}" selected' in client.get(url).text
    assert "300 at most" in client.post(url, {"fiscal_year": year, "time_limit": 999}).text
    started = client.post(url, {"fiscal_year": year, "time_limit": 5}, follow=True)
    backtest = finished(started.context["backtest"])

    text = page(team, backtest)
    assert "every comparison is with a random feasible placement" in text
    assert "No honest gain can be given" in text
    assert backtest.model == "hierarchical"
    assert len(backtest.result["periods"]) == 12
    response = client.get(team.url("reports:export_backtest", backtest.pk, "scenarios-sum", "csv"))
    baseline, *rows = csv.DictReader(response.content.decode("utf-8-sig").splitlines())
    assert (baseline["Capacity"], len(rows), float(rows[0]["Score"])) == ("Random", 30, 9.6)
    gain = 100 * (9.6 / float(baseline["Score"]) - 1)
    assert float(rows[0]["Predicted gain (%)"]) == pytest.approx(gain, abs=0.01)
    # Single people cannot both fill 90% and average two to a case.
    assert [row["Answer"] for row in rows[20:24]] == ["Optimal"] * 2 + ["Impossible"] * 2
    unknown = team.url("reports:export_backtest", backtest.pk, "nothing", "csv")
    assert client.get(unknown).status_code == 404


def test_unplaced_cases_are_counted_in_who_gains(team, run):
    year = supplied_year(team, cases=48)
    Case.objects.filter(number__in=["PAST0", "PAST1"]).update(supplied_scores={})
    backtest = run(year)
    weakest = Results(backtest).groups[-1].rows[0]
    assert (*weakest[:2], *weakest[-2:]) == ("Weakest quarter", 12, 2, 2)
    assert "Annie leaves 2 cases unplaced, and the random placement 2." in page(team, backtest)


def test_misleading_figures_that_the_first_release_stored_are_withdrawn(team, run):
    backtest = run(supplied_year(team, cases=48))
    sums = {"count": 12, "before": 1.0, "after": 1.82, "better_off": 12, "worse_off": 0}
    shares = {"share": 0.777, "share_low": 0.666, "share_high": 0.888, "covers_zero": False}
    honest = {**backtest.summary["plain"], **shares}
    backtest.summary.pop("method", None)
    backtest.summary |= {"learned_from": 500, "honest": honest, "honest_at_once": honest}
    backtest.result.pop("unplaced", None)
    backtest.result["spread"] = [[0.777, 0.888, 0, 100]]
    backtest.result["groups"] = {
        "sex": [["Women", {**sums, "after": 1.25}]],
        "origin": [],
        "size": [],
        "prospects": [["Weakest quarter", sums]],
    }
    backtest.save()

    client, tables = signed_in(team.auditor), {t.key: t for t in Results(backtest).tables()}
    texts = [page(team, backtest), client.get(team.url("reports:backtests")).text]
    for key in tables:
        texts.append(client.get(team.url("reports:export_backtest", backtest.pk, key, "csv")).text)
    assert not [text for text in texts if "77.7" in text or "Weakest quarter" in text]
    assert "+25.0%" in texts[0]
    assert "some figures are withdrawn" in texts[0]
    assert "Withdrawn: run it again" in texts[1]
    assert "withdrawn" in tables["by-prospects"].title


@pytest.mark.slow
def test_the_list_takes_the_same_queries_for_one_backtest_and_three(
    team, run, django_assert_num_queries, django_assert_max_num_queries
):
    year, client = supplied_year(team, cases=2), signed_in(team.auditor)
    run(year)
    client.get(team.url("reports:backtests"))
    with django_assert_max_num_queries(20) as one:
        client.get(team.url("reports:backtests"))
    count = len(one)
    run(year), run(year)
    with django_assert_num_queries(count):
        assert client.get(team.url("reports:backtests")).text.count(f"Fiscal year {year}") == 3
