import json

import pytest

from matching import PEOPLE, Affiliate, Case, Problem, ProblemError, check, solve
from matching.planning import Outlook, Pacing, Plan, forecast, pacing_cost, plan_round
from tests.matching.samples import random_problem


def singles(prefix, count, good, plain, **more):
    return [Case(f"{prefix}{n}", 1, {"good": good, "plain": plain}, **more) for n in range(count)]


def round_of(cases, good=10, plain=100, floor=0):
    return Problem(
        cases,
        [
            Affiliate("good", {PEOPLE: good}),
            Affiliate("plain", {PEOPLE: plain}, lower={PEOPLE: floor}),
        ],
    )


def places(problem, **how):
    return list(solve(plan_round(problem, **how).apply(problem)).placements.values())


def test_a_scarce_place_is_kept_for_those_who_gain_most_from_it():
    problem, recent = round_of(singles("now", 1, 0.35, 0.3)), singles("old", 40, 0.9, 0.3)
    assert places(problem, recent=recent, expected_people=60) == ["plain"]
    plan = plan_round(problem, recent=recent, expected_people=60)
    assert plan.words("good") == "Places here are scarce this year"
    assert plan.outlook("plain") is Outlook.PLENTY


def test_nothing_is_kept_back_in_the_last_week():
    problem, recent = round_of(singles("now", 1, 0.35, 0.3)), singles("old", 40, 0.9, 0.3)
    assert places(problem, recent=recent, expected_people=0) == ["good"]


def test_room_is_kept_for_tied_cases_even_without_scores():
    recent = singles("tied", 20, 0, 0, tied_to="good") + singles("free", 20, 0, 0)
    problem = round_of(singles("now", 2, 0, 0))
    assert places(problem, recent=recent, expected_people=60) == ["plain", "plain"]


def test_a_scarce_service_is_priced_apart_from_people():
    affiliates = [Affiliate("good", {PEOPLE: 500, "seats": 5}), Affiliate("plain", {PEOPLE: 500})]
    problem = Problem(singles("now", 1, 0.35, 0.3), affiliates)
    recent = singles("old", 40, 0.9, 0.3, needs={"seats": 1})
    plan = plan_round(problem, recent=recent, expected_people=60)
    assert plan.words("good", "seats") == "Places for seats here are scarce this year"
    assert solve(plan.apply(problem)).placements == {"now0": "good"}


def test_a_floor_out_of_reach_draws_families_and_leaves_the_week_feasible():
    problem = round_of(singles("now", 2, 0.4, 0.3), good=100, floor=90)
    assert places(problem, expected_people=20) == ["plain", "plain"]
    assert plan_round(problem, expected_people=20).outlook("plain") is Outlook.BELOW_FLOOR


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_prices_and_pacing_never_leave_out_a_family_that_fits(seed):
    problem = random_problem(seed)
    capacity = {affiliate.id: 6 for affiliate in problem.affiliates}
    plan = plan_round(
        problem,
        recent=random_problem(seed + 100, affiliates=5).cases,
        expected_people=(0, 5, 10**6)[seed % 3],
        pacing=Pacing(0.02, capacity, {}) if seed % 2 else None,
    )
    unplanned = solve(Plan().apply(problem).replace(priority="people"))
    planned = solve(plan.apply(problem).replace(priority="people"))
    assert planned.unplaced_people == unplanned.unplaced_people


@pytest.mark.parametrize(
    "problem", [Problem([], []), round_of([]), Problem([Case("a", 1, {})], [])]
)
def test_an_empty_round_has_no_prices(problem):
    plan = plan_round(problem, expected_people=50)
    assert not any(price for each in plan.prices.values() for price in each.values())


def test_pacing_limits_a_round_and_states_its_cost():
    problem = round_of(singles("now", 10, 0.5, 0.3), good=20)
    pacing = Pacing(0.1, {"good": 20, "plain": 100}, {"good": 1}, lead=0.1, round_share=0.1)
    plan = plan_round(problem, expected_people=0, pacing=pacing)
    assert check(problem, solve(plan.apply(problem)).placements).use["good"][PEOPLE] == 3
    assert pacing_cost(problem, plan) == pytest.approx(7 * 0.2)


def test_an_affiliate_that_is_behind_catches_up_gradually():
    problem = round_of(singles("now", 10, 0.5, 0.3), good=52)
    pacing = Pacing(0.9, {"good": 52}, {})
    assert places(problem, expected_people=0, pacing=pacing).count("good") == 3


def test_a_plan_is_repeatable_and_survives_json():
    problem = round_of(singles("now", 3, 0.5, 0.3))
    plan = plan_round(problem, expected_people=50, seed=4)
    assert plan == plan_round(problem, expected_people=50, seed=4)
    assert Plan.from_dict(json.loads(json.dumps(plan.to_dict(), allow_nan=False))) == plan
    with pytest.raises(ProblemError, match="damaged"):
        Plan.from_dict({"format": 1})


def test_the_forecast_starts_from_capacity_and_follows_the_pace():
    assert forecast(800, 0, 0) == 800
    assert forecast(800, 400, 0.5) == 400
    assert 200 < forecast(800, 200, 0.5) < 300
    assert forecast(800, 100, 1) == 0
    with pytest.raises(ProblemError, match="share of the year"):
        forecast(800, 0, 1.5)


@pytest.mark.parametrize(("other_home", "place"), [(0, "plain"), (40, "good")])
def test_the_last_home_for_a_rare_need_keeps_room_for_a_whole_family(other_home, place):
    """The need has been seen only in a single person, but half the families are of four."""
    affiliates = [*round_of([], good=4).affiliates, Affiliate("other", {PEOPLE: other_home})]
    problem = Problem(singles("now", 1, 0.5, 0.3), affiliates)
    recent = [Case(f"old{n}", (1, 4)[n % 2], {"plain": 0.6}) for n in range(40)]
    recent.insert(20, Case("rare", 1, {"good": 0.3, "other": 0.3}))
    assert places(problem, recent=recent, expected_people=25) == [place]
