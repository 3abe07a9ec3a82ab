import pytest

from benchmarks.solver_problems import reference_scenarios
from matching import Status, solve
from tests.support import shared

ROWS = range(30)
INFEASIBLE = (22, 23)
FEASIBLE = [row for row in ROWS if row not in INFEASIBLE]


@pytest.fixture(scope="module")
def scenarios():
    scenarios = reference_scenarios(shared("hias-fy17"))
    assert len(scenarios) == len(ROWS)
    return scenarios


@pytest.mark.parametrize("row", FEASIBLE)
@pytest.mark.parametrize("gap", [0.001, pytest.param(0, marks=pytest.mark.slow)])
def test_each_known_optimum_is_met_within_the_gap(scenarios, row, gap):
    scenario = scenarios[row]
    solution = solve(scenario.problem, gap=gap, time_limit=600)
    assert solution.status is Status.OPTIMAL
    assert (
        scenario.optimum * (1 - gap) - 2e-6 <= solution.expected_employed <= scenario.optimum + 2e-6
    )
    assert solution.bound >= scenario.optimum - 2e-6
    assert scenario.unplaced_people in (None, solution.unplaced_people)


@pytest.mark.slow
@pytest.mark.parametrize("row", INFEASIBLE)
def test_each_infeasible_scenario_is_explained(scenarios, row):
    assert scenarios[row].infeasible
    solution = solve(scenarios[row].problem)
    assert solution.status is Status.INFEASIBLE
    assert solution.diagnosis.changes
    assert any("average case size" in message for message in solution.diagnosis.messages)
