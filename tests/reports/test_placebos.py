"""Every comparison in the reports shows nothing when both of its sides are random."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from functools import cache
from random import Random

import numpy as np
import pytest
from django.utils import timezone

from annie.cases.models import Case, Member
from annie.cases.services.outcomes import record_outcomes
from annie.cases.services.travel import record_arrival
from annie.demo.synthetic_cases import past_cases
from annie.reports.backtests import assembly, preparing
from annie.reports.backtests.inputs import Replayable
from annie.reports.backtests.results import Results
from annie.reports.backtests.services import start_backtest
from annie.reports.models import Backtest
from annie.reports.oversight import override_rates
from annie.reports.year.employment import employment
from benchmarks.planning import arrivals, synthetic_year
from estimation import compare
from estimation.synthetic import World
from matching.backtest import Year, who_gains
from tests.estimation.examples import history, next_year, quick
from tests.scoring.histories import add_history

# In standard errors. It is wide because dozens of figures are tried at once.
CHANCE = 4


def is_nothing(differences):
    error = np.std(differences, ddof=1) / len(differences) ** 0.5
    return abs(np.mean(differences)) <= CHANCE * error + 1e-9


def dealt_again(year, draw):
    """Cases of one size swap affiliates at random, so every affiliate stays as full as it was."""
    by_size = defaultdict(list)
    for case in year.problem.cases:
        by_size[case.size].append(case.id)
    return {
        case: year.baseline[other]
        for ids in by_size.values()
        for case, other in zip(ids, draw.sample(ids, len(ids)), strict=True)
    }


def at_random(year, draw):
    return Year(year.problem, dealt_again(year, draw), actual=True)


@cache
def paper_year():
    people = arrivals(World(), 0)
    return synthetic_year(people, World().probabilities(people))


def test_no_quarter_gains_from_one_random_placement_over_another():
    draw, year = Random(0), paper_year()
    pairs = [who_gains(at_random(year, draw), dealt_again(year, draw)) for _ in range(20)]
    for quarter in zip(*pairs, strict=True):
        assert is_nothing([row["after"] - row["before"] for row in quarter])
        assert is_nothing([row["better_off"] - row["worse_off"] for row in quarter])
        assert abs(np.mean([row["gain"] for row in quarter])) < 0.05


def differences_in(results):
    """Each figure on the page that sets one placement against another, by table, row and column."""
    for table in results.tables():
        headings = [column.heading for column in table.columns]
        for row in table.rows:
            cells = dict(zip(headings, row, strict=True))
            found = {h: cells[h] for h in headings if h.startswith(("Predicted gain", "Lost by"))}
            if "Annie" in cells:
                found["Annie"] = cells["Annie"] - cells["Actual"]
            if "Better off" in cells:
                found["Better off"] = cells["Better off"] - cells["Worse off"]
            if table.key == "chances":
                yield (table.key, row[0] // 0.25, "Adults"), row[3] - row[2]
            if table.key == "spread":
                yield (table.key, "", "Refits"), (row[0] + row[1]) * row[2]
                yield (table.key, "", "Honest"), (row[0] + row[1]) * row[3]
            yield from (((table.key, row[0], h), value) for h, value in found.items())


@pytest.mark.slow
def test_no_table_of_a_backtest_shows_a_gain_for_a_random_placement(team):
    end = date(2025, 9, 30)
    add_history(team, past_cases(World(), end=end, years=3, adults=900, tied_share=0))
    backtest = start_backtest(actor=team.officer, fiscal_year=2025, case_scores=["min"])
    prepared = preparing.prepare(backtest, lambda doing: None)
    units = [
        u
        for u in prepared.units
        if "periods" in u or u["scenario"] == prepared.units[-1]["scenario"]
    ]
    years = {u["part"]: Replayable.from_json(prepared.parts[u["part"]]).year for u in units[:3]}
    solved = {"status": "optimal", "gap": 0, "seconds": 0, "below_floor": []}
    draw, figures, clear, times = Random(0), defaultdict(lambda: defaultdict(float)), 0, 20
    for time in range(times):
        parts = {name: {"year": at_random(year, draw).to_dict()} for name, year in years.items()}
        answers = [
            {**u, **solved, "placements": dealt_again(years[u["part"]], draw)} for u in units
        ]
        summary, result = assembly.conclude(prepared.parts | parts, answers)
        clear += not summary["honest"]["covers_zero"]
        results = Results(Backtest(summary=prepared.summary | summary, result=result))
        for key, value in differences_in(results):
            figures[key][time] += value or 0

    assert {table for table, _, _ in figures} == {table.key for table in results.tables()}
    steady = {key: list(found.values()) for key, found in figures.items() if len(found) == times}
    assert [key for key, found in steady.items() if not is_nothing(found)] == []
    assert clear <= 2


@pytest.mark.slow
def test_scorers_that_learned_from_random_outcomes_do_not_beat_one_another():
    def shuffled(people, draw):
        return [replace(person, employed=draw.random() < 0.3) for person in people]

    draw = Random(0)
    one, other = (quick(shuffled(history(), draw)) for _ in range(2))
    seen = {"seen_by_active": other.cases, "seen_by_candidate": one.cases}
    found = [
        compare(one.scorer, other.scorer, shuffled(next_year(), draw), **seen) for _ in range(20)
    ]
    assert sum(each["better"] is not None for each in found) <= 3


@pytest.mark.slow
def test_random_overrides_cost_nothing_and_outcomes_drawn_from_the_scores_match_them(
    team, table_of
):
    draw = Random(0)
    places = [team.affiliate(name, 200) for name in ("North", "South")]
    families = [team.family(f"F{n}", size=1) for n in range(120)]
    scores = {case.pk: {str(p.pk): draw.uniform(0.1, 0.9) for p in places} for case in families}
    # The recommendation is random because it is made from other scores than those that count.
    for pk in scores:
        Case.objects.filter(pk=pk).update(
            supplied_scores={str(p.pk): draw.random() for p in places}
        )
    table = table_of(Case.objects.all())
    for pk, own in scores.items():
        Case.objects.filter(pk=pk).update(supplied_scores=own)
    for case in families:
        table.move(case, draw.choice(places))
    table.submit()
    table.approve()
    decisions = override_rates.decisions_in(override_rates.approved_rounds(None))
    costs = [each.score_change for decision in decisions for each in decision.departures]
    assert len(costs) > 30
    assert is_nothing(costs)

    record_arrival(actor=team.officer, case_ids=list(scores), day=timezone.localdate())
    chances = {
        member: scores[case][str(place)]
        for member, case, place in Member.objects.values_list("pk", "case", "case__affiliate")
    }
    gaps = defaultdict(list)
    for _ in range(12):
        outcomes = {member: draw.random() < chance for member, chance in chances.items()}
        record_outcomes(actor=team.officer, outcomes=outcomes)
        for label, _, predicted, observed in employment(team.year).table.rows:
            gaps[label].append(observed - predicted)
    assert len(gaps) == 3
    assert all(map(is_nothing, gaps.values()))
