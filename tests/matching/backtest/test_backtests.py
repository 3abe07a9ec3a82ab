import json
import random

import pytest

from matching import PEOPLE, Affiliate, Case, Problem, ProblemError, check, solve
from matching.backtest import (
    Policy,
    Stopped,
    Year,
    assemble,
    by_affiliate,
    distribution,
    gain_interval,
    period_units,
    replay,
    run_unit,
    scenario_units,
    who_gains,
)
from tests.matching.samples import random_problem


def cases(seed, numbers):
    draw = random.Random(seed)
    return [
        Case(str(n), draw.randint(1, 3), {"A": 2 * draw.random(), "B": draw.random(), "C": 0.1})
        for n in numbers
    ]


def year_of(arrivals):
    return Problem(arrivals, [Affiliate(place, {PEOPLE: 30}) for place in "ABC"])


def small_year():
    couple = {"A": (0.5, 0.5), "B": (0.9, 0.3)}
    problem = Problem(
        [
            Case("couple", 2, {"A": 1.0, "B": 1.2}, member_scores=couple),
            Case(
                "mother",
                2,
                {"A": 0.4, "B": 0.3},
                member_scores={"A": (0.4,), "B": (0.3,)},
                unmet={"B": ("x",)},
            ),
        ],
        [Affiliate("A"), Affiliate("B")],
    )
    return Year.of(problem, {"couple": "A", "mother": "B"})


SWAPPED = {"couple": "B", "mother": "A"}


@pytest.mark.parametrize("policy", Policy)
def test_changing_later_cases_leaves_earlier_placements_alone(policy):
    early = cases(0, range(20))
    first, second = (
        replay(year_of(early + cases(seed, range(20, 40))), 4, policy) for seed in (1, 2)
    )
    assert first["placements"] != second["placements"]
    for place in "ABC":
        assert first["people_by_period"][place][:2] == second["people_by_period"][place][:2]
    if policy is not Policy.PROPORTIONAL:  # which carries cases over into the later periods
        assert all(first["placements"][c.id] == second["placements"][c.id] for c in early)


def test_prices_beat_greedy_and_one_period_is_hindsight():
    year = year_of(cases(0, range(40)))
    best = solve(year).expected_employed
    prices, greedy = (replay(year, 10, each)["expected_employed"] for each in ("prices", "greedy"))
    assert greedy < prices <= best * 1.001
    assert replay(year, 1, "prices")["expected_employed"] == pytest.approx(best, rel=0.001)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
def test_a_replayed_year_breaks_no_rule_but_the_floors(seed):
    problem = random_problem(seed).replace(locks={}, cross_references=())
    result = replay(problem, 3, list(Policy)[seed % 3])
    breaches = [b for b in check(problem, result["placements"]).breaches if not b.excused]
    assert {breach.kind for breach in breaches} <= {"underfill"}
    short = {breach.affiliate_id for breach in breaches if breach.service == PEOPLE}
    assert {row["affiliate"] for row in result["below_floor"]} == short


def test_a_later_case_joins_its_cross_reference():
    arrivals = [Case("1", 1, {"A": 1, "B": 0}), Case("2", 1, {"A": 0, "B": 1})]
    problem = year_of(arrivals).replace(cross_references=[["1", "2"]])
    assert replay(problem, 2, "prices")["placements"] == {"1": "A", "2": "A"}


def test_a_replay_reports_progress_and_can_be_stopped():
    done = []
    with pytest.raises(Stopped):
        replay(
            year_of(cases(0, range(8))),
            4,
            "greedy",
            on_progress=done.append,
            should_stop=lambda: len(done) == 2,
        )
    assert done == [0.25, 0.5]


@pytest.mark.slow
def test_units_travel_as_json_and_assemble_into_the_papers_tables():
    def sent(value):
        return json.loads(json.dumps(value, allow_nan=False))

    year = Year.from_dict(sent(small_year().to_dict()))
    units = sent(scenario_units(["sum", "min"]) + period_units([1, 2]))
    tables = sent(assemble(year, [sent(run_unit(year, unit)) for unit in units]))
    assert (len(tables["scenarios"]), len(tables["periods"])) == (60, 6)
    assert (tables["baseline"]["kind"], tables["baseline"]["unsupported_people"]) == ("actual", 2)
    assert tables["scenarios"][0]["gain"] == pytest.approx(1.6 / 1.3 - 1)
    assert tables["scenarios"][26]["status"] == "infeasible"
    by_min = next(row for row in tables["case_scores"] if row["judged_by"] == "min")
    assert by_min["chosen_by"]["sum"]["loss"] == pytest.approx(1 - 0.7 / 0.8)


def test_without_past_placements_the_baseline_is_random_feasible_and_says_so():
    problem = year_of(cases(0, range(40)))
    year = Year.of(problem, seed=1)
    assert check(problem, year.baseline).feasible
    assert Year.of(problem, seed=1).baseline == year.baseline != Year.of(problem, seed=2).baseline
    assert "random" in assemble(year, [])["baseline"]["note"]


def test_who_gains_counts_members_by_any_grouping():
    rows = who_gains(small_year(), SWAPPED, {"couple": ["men", "women"], "mother": "women"})
    counts = [(row["group"], row["better_off"], row["worse_off"]) for row in rows]
    assert counts == [("men", 1, 0), ("women", 1, 1)]
    assert who_gains(small_year(), SWAPPED)[0]["before"] == 0.3


def test_quarters_go_by_the_mean_score_weighted_by_capacity():
    scores = [(0.1, 0.9), (0.5, 0.1), (0.6, 0.6), (0.7, 0.7)]
    people = [Case(str(n), 1, {"Large": a, "Small": b}) for n, (a, b) in enumerate(scores)]
    problem = Problem(people, [Affiliate("Large"), Affiliate("Small")])
    year = Year.of(problem, {"0": "Small", "1": "Large", "2": "Large", "3": "Large"})
    assert [row["before"] for row in who_gains(year, year.baseline)] == [0.9, 0.5, 0.6, 0.7]


def test_a_group_that_is_left_unplaced_shows_as_losing():
    placements = {"couple": "A", "mother": None}
    couples, mothers = who_gains(small_year(), placements, {"couple": "a", "mother": "b"})
    assert (couples["gain"], couples["unplaced_after"]) == (0, 0)
    assert (mothers["gain"], mothers["worse_off"], mothers["unplaced_after"]) == (-1, 1, 1)
    assert distribution(small_year(), placements)["after"] == [0, 0.5, 0.5]


def test_a_case_without_adults_is_in_no_quarter_and_one_without_scores_is_in_the_weakest():
    elders = Case("elders", 2, {"A": 0}, member_scores={"A": ()})
    problem = Problem([elders, Case("unscored", 1, {})], [Affiliate("A", {PEOPLE: 3})])
    (row,) = who_gains(Year.of(problem), {})
    assert (row["group"], row["count"], row["unplaced_before"]) == ("Weakest quarter", 1, 1)


def test_the_numbers_behind_the_plots():
    year = small_year()
    assert distribution(year, SWAPPED) == {"before": [0.3, 0.5, 0.5], "after": [0.3, 0.4, 0.9]}
    assert by_affiliate(year, SWAPPED)[1]["after"]["employment_rate"] == pytest.approx(0.6)


def test_a_gain_is_judged_by_the_scores_handed_in():
    sets = [{"couple": {"A": 1, "B": b}, "mother": {"A": 0, "B": 0}} for b in (0.5, 1, 3)]
    found = gain_interval(small_year(), SWAPPED, sets)
    assert (found["low"], found["gain"], found["high"]) == (-0.5, 0.5, 2)
    with pytest.raises(ProblemError, match="lacks case couple"):
        gain_interval(small_year(), SWAPPED, [{}, {}])
