"""Independent pieces of a backtest. Each is plain JSON, so that any worker can run it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product
from typing import Any

from matching.backtest.replay import Policy, Stopped, replay
from matching.backtest.year import OBSERVED, Year
from matching.groups import Group
from matching.parties import Case, CaseScore
from matching.problem import Priority
from matching.solving import solve

_FILLS = ((1.0, 0.0), (1.1, 0.0), (1.1, 0.9))
_LEAST_AVERAGES = (None, 2, 2.5, 3, OBSERVED)


def scenario_units(
    case_scores: Iterable[CaseScore | str] = (CaseScore.SUM,),
    priority: Priority | str = Priority.PEOPLE,
) -> list[dict[str, Any]]:
    """List the paper's 30 scenarios, in the order of its Table 2, for each case score.

    Parameters
    ----------
    case_scores
        The ways of combining members' scores to try.
    priority
        The priority of every scenario.

    Returns
    -------
    list[dict[str, Any]]
        Units for `run_unit`.

    Raises
    ------
    ValueError
        If a case score or the priority is unknown.
    """
    return [
        {
            "scenario": _scenario(most, least, average, support),
            "case_score": CaseScore(kind).value,
            "priority": Priority(priority).value,
        }
        for kind, (most, least), average, support in product(
            case_scores, _FILLS, _LEAST_AVERAGES, (False, True)
        )
    ]


def period_units(
    periods: Iterable[int] = (1, 4, 12, 52),
    policies: Iterable[Policy | str] = tuple(Policy),
    *,
    max_fill: float = 1.1,
    min_fill: float = 0,
    min_avg_size: float | None = None,
    support: bool = True,
    pacing: float | None = None,
) -> list[dict[str, Any]]:
    """List the replays of one scenario, for each number of periods and each policy.

    Parameters
    ----------
    periods
        The numbers of batches to try.
    policies
        The policies to try.
    max_fill
        The share of capacity that may be filled.
    min_fill
        The share of capacity that must be filled.
    min_avg_size
        The least average case size, if there is one.
    support
        Whether cases may go only where their supports are offered.
    pacing
        The lead that pacing allows, or None for no pacing.

    Returns
    -------
    list[dict[str, Any]]
        Units for `run_unit`.

    Raises
    ------
    ValueError
        If a policy is unknown.
    """
    return [
        {
            "scenario": _scenario(float(max_fill), float(min_fill), min_avg_size, support),
            "periods": count,
            "policy": Policy(policy).value,
            "pacing": pacing,
        }
        for count, policy in product(periods, policies)
    ]


def run_unit(
    year: Year,
    unit: Mapping[str, Any],
    *,
    history: Sequence[Case] = (),
    on_progress: Callable[[float], object] | None = None,
    should_stop: Callable[[], bool] | None = None,
    history_groups: Sequence[Group] = (),
    **solver_options: Any,
) -> dict[str, Any]:
    """Solve one scenario, or replay it in periods.

    Parameters
    ----------
    year
        The year to place.
    unit
        One of `scenario_units` or `period_units`.
    history
        The cases of the months before, which a replay with prices uses.
    on_progress
        Called with the share done.
    should_stop
        Polled during the work. Returning True ends it.
    history_groups
        Which cases of the history are in each of the year's groups, matched by column and name.
    **solver_options
        The `seed`, `gap`, `time_limit` and `solver` of `solve`.

    Returns
    -------
    dict[str, Any]
        The unit with its result, as plain JSON for `assemble`.

    Raises
    ------
    SolverError
        If the solver fails, or a replay finds no answer for a batch in time.
    Stopped
        If `should_stop` returns True.
    """
    problem = year.scenario(**unit["scenario"])
    if "periods" in unit:
        result = replay(
            problem,
            unit["periods"],
            unit["policy"],
            capacity=year.capacity,
            history=history,
            history_groups=history_groups,
            pacing=unit["pacing"],
            on_progress=on_progress,
            should_stop=should_stop,
            **solver_options,
        )
        return {**unit, **result}
    problem = problem.replace(case_score=unit["case_score"], priority=unit["priority"])
    solution = solve(problem, should_stop=should_stop, **solver_options)
    if should_stop and should_stop():
        raise Stopped
    if on_progress:
        on_progress(1.0)
    return {
        **unit,
        "status": solution.status.value,
        "gap": solution.gap,
        "unproven": list(solution.unproven),
        "seconds": solution.seconds,
        "placements": dict(solution.placements) if solution.found else None,
    }


def _scenario(
    max_fill: float, min_fill: float, min_avg_size: float | str | None, support: bool
) -> dict[str, Any]:
    return {
        "max_fill": max_fill,
        "min_fill": min_fill,
        "min_avg_size": min_avg_size,
        "support": support,
    }
