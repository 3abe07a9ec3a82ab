"""Years that stop, surge or change their mix."""

import pytest

from matching import PEOPLE, Affiliate, Case, Problem, ProblemError, solve
from matching.backtest import replay
from matching.planning import forecast, plan_round

USUAL = 20
EVEN = [17, 24, 20, 13, 26, 22, 18, 20] * 2


def weekly_pace(by_week):
    people = forecast(52 * USUAL, sum(by_week), len(by_week) / 52, by_week=by_week)
    return people / (52 - len(by_week))


@pytest.mark.parametrize(
    ("weeks", "pace"),
    [
        ([*EVEN, 0, 0, 0, 0], 0),
        ([*EVEN, 60, 60, 60, 60], 60),
        ([*EVEN, *[0] * 12, 20, 20, 20, 20], 20),
        ([0, 0, 0, 0], 0),
    ],
    ids=["stop", "surge", "restart", "never begun"],
)
def test_the_forecast_follows_a_new_pace_within_a_month(weeks, pace):
    assert weekly_pace(weeks) == pytest.approx(pace, abs=0.2 * max(pace, USUAL))


@pytest.mark.parametrize(
    "weeks",
    [EVEN, [*EVEN, 0], [*EVEN, 0, 40], [0, 0, 0, 80] * 4, [*[0, 0, 0, 80] * 4, 0, 0, 0]],
    ids=["even", "a holiday", "a double batch", "monthly", "before a monthly batch"],
)
def test_what_is_no_change_leaves_the_forecast_alone(weeks):
    assert weekly_pace(weeks) == pytest.approx(USUAL, rel=0.15)


def test_the_forecast_takes_any_weeks_that_could_happen_and_refuses_others():
    assert forecast(0, 0, 0.5, by_week=[0] * 26) == 0
    assert forecast(0, 520, 0.5, by_week=[20] * 26) > 300
    assert forecast(1, 10**9, 0.5, by_week=[0] * 99 + [10**9]) > 0
    with pytest.raises(ProblemError, match="in a week"):
        forecast(100, 0, 0.5, by_week=[-1])


def families(name, count, north, south):
    return [Case(f"{name}{n}", 1, {"North": north, "South": south}) for n in range(count)]


def offices(north, south):
    return [Affiliate("North", {PEOPLE: north}), Affiliate("South", {PEOPLE: south})]


def test_prices_follow_a_new_mix_but_not_the_same_families_spread_through_the_year():
    problem = Problem(families("now", 1, 0.4, 0.3), offices(30, 200))
    old, new = families("old", 180, 0.2, 0.3), families("new", 30, 0.9, 0.3)
    spread = [case for n in range(30) for case in (new[n], *old[6 * n : 6 * n + 6])]
    for recent, place in ([*old, *new], "South"), (spread, "North"):
        plan = plan_round(problem, recent=recent, expected_people=100)
        assert solve(plan.apply(problem)).placements == {"now0": place}


@pytest.mark.slow
def test_a_month_after_arrivals_stop_places_are_no_longer_kept_back():
    """Half the families gain much in the North, and at the old pace they would fill it."""
    kinds = zip(families("much", 41, 0.9, 0.3), families("little", 41, 0.4, 0.3), strict=True)
    year = Problem([case for pair in kinds for case in pair], offices(110, 410))
    places = replay(year, 52, "prices", batches=[*[10] * 8, *[0] * 4, 2, *[0] * 39])["placements"]
    assert (places["little39"], places["little40"]) == ("South", "North")


@pytest.mark.parametrize("batches", [[3], [1, 1], [4, -1]])
def test_batches_must_share_out_the_cases(batches):
    with pytest.raises(ProblemError, match="add up to 3 cases"):
        replay(Problem(families("a", 3, 1, 1), offices(5, 5)), 2, "greedy", batches=batches)
