"""Group floors that hold for the year, through the prices."""

import json

import pytest

from benchmarks.fairness import real_year
from matching import Group, Problem, check, solve
from matching.backtest import replay
from matching.planning import Plan, plan_round
from tests.matching.samples import case, office, random_problem, with_groups, with_wishes
from tests.support import shared

PARENTS = Group("household", "lone parents", ["parent"])
ROUND = Problem(
    [case("single", A=0.9, B=0.5), case("parent", A=0.5, B=0.2)],
    [office("A", 1), office("B", 1)],
    groups=[PARENTS],
)


def planned(earlier_place):
    """The plan after an earlier lone parent went to this affiliate."""
    earlier = ROUND.replace(cases=[case("parent", A=0.9, B=0.1)])
    so_far = check(earlier, {"parent": earlier_place}).groups
    return plan_round(ROUND, expected_people=0, groups_so_far=so_far)


def test_a_group_that_is_behind_is_priced_and_one_that_is_ahead_has_no_floor_this_round():
    behind, ahead = planned("B"), planned("A")
    assert behind.group_prices["household"]["lone parents"] > 0
    assert ahead.group_prices["household"]["lone parents"] == 0
    assert solve(ahead.apply(ROUND)).placements["parent"] == "B"
    solution = solve(behind.apply(ROUND))
    assert solution.placements["parent"] == "A"
    assert solution.expected_employed == 1.0


def test_group_prices_are_stored_only_where_there_are_floors():
    plan = planned("B")
    assert Plan.from_dict(json.loads(json.dumps(plan.to_dict()))) == plan
    plain = plan_round(ROUND.replace(groups=[]), expected_people=0)
    assert "group_prices" not in plain.to_dict()
    assert Plan.from_dict(plain.to_dict()) == plain


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
def test_a_replay_reports_the_whole_year_whatever_the_rules(seed):
    year = with_wishes(with_groups(random_problem(seed, cases=9), seed), seed)
    policy = ("prices", "prices", "greedy", "proportional")[seed % 4]
    result = replay(year, 3, policy, pacing=0.2 if seed % 2 else None)
    report = check(year, result["placements"])
    assert result["wish_points"] == report.wish_points
    assert [row["lottery"] for row in result["groups"]] == [g.lottery for g in report.groups]


def test_groups_that_are_only_reported_change_no_placement():
    year = with_groups(random_problem(3, cases=20), 3)
    reported = year.replace(groups=[group.replace(floor=0, price=0) for group in year.groups])
    placements = [replay(p, 4, "prices")["placements"] for p in (reported, year.replace(groups=[]))]
    assert placements[0] == placements[1]


@pytest.mark.slow
def test_over_the_real_year_every_group_ends_near_its_lottery_or_above():
    year = real_year(shared("hias-fy17"))
    result = replay(year, 52, "prices", capacity=year.capacity)
    assert min(row["expected_employed"] / row["lottery"] for row in result["groups"]) >= 0.98
    assert result["expected_employed"] >= 0.96 * 197.35
