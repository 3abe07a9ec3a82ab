"""Finished units as the paper's Tables 2, 9 and 10. Shares are fractions, not percentages."""

from collections.abc import Iterable, Mapping, Sequence
from statistics import stdev
from typing import Any

from matching.backtest.evidence import share_of
from matching.backtest.year import Year, average_sizes
from matching.checker import check
from matching.parties import CaseScore, lower_bound
from matching.problem import Placements
from matching.unproven import recorded_unproven
from matching.wording import PEOPLE

Result = Mapping[str, Any]

_FLOOR = "0.9"
_ACTUAL = "Gains are predicted, and compared with where the families were really placed."
_RANDOM = (
    "Gains are predicted. There are no past placements, so they are compared with a random "
    "feasible placement, which also gives the observed average case sizes."
)


def assemble(year: Year, results: Iterable[Result]) -> dict[str, Any]:
    """Gather finished units into the paper's tables.

    Parameters
    ----------
    year
        The year on which the units were run.
    results
        What `run_unit` returned for each.

    Returns
    -------
    dict[str, Any]
        Plain JSON: the `baseline`, and rows for `scenarios`, `case_scores` and `periods` in the
        order of `results`. A scenario without an answer has its status but no measures.
    """
    results = list(results)
    scenarios = [result for result in results if "periods" not in result]
    return {
        "baseline": {
            "kind": "actual" if year.actual else "random",
            "note": _ACTUAL if year.actual else _RANDOM,
            **_measures(year, year.baseline, CaseScore.SUM),
        },
        "scenarios": [_scenario_row(year, result) for result in scenarios],
        "case_scores": _comparison(year, [r for r in scenarios if r["placements"] is not None]),
        "periods": [_period_row(year, result) for result in results if "periods" in result],
    }


def _scenario_row(year: Year, result: Result) -> dict[str, Any]:
    row = {key: result[key] for key in ("case_score", "priority", "status", "gap", "seconds")}
    row["unproven"] = recorded_unproven(result)
    if result["placements"] is not None:
        row |= _measures(year, result["placements"], CaseScore(result["case_score"]))
    return {**result["scenario"], **row}


def _period_row(year: Year, result: Result) -> dict[str, Any]:
    row = {key: result[key] for key in ("periods", "policy", "pacing", "below_floor")}
    row["unproven"] = recorded_unproven(result)
    return {**result["scenario"], **row, **_measures(year, result["placements"], CaseScore.SUM)}


def _measures(year: Year, placements: Placements, kind: CaseScore) -> dict[str, Any]:
    problem = year.problem
    report = check(problem, placements)
    sizes = list(average_sizes(problem, placements).values())
    unsupported = [case for case in problem.cases if placements[case.id] in case.unmet]
    people = sum(case.size for case in unsupported)
    score, before = _total(year, placements, kind), _total(year, year.baseline, kind)
    return {
        "expected_employed": report.expected_employed,
        "score": score,
        "gain": share_of(score - before, before),
        "avg_size_deviation": stdev(sizes) if len(sizes) > 1 else 0.0,
        "unplaced_cases": sum(place is None for place in placements.values()),
        "unplaced_people": report.unplaced_people,
        "affiliates_under_90": sum(
            report.use[place][PEOPLE] < lower_bound(capacity, _FLOOR)
            for place, capacity in year.capacity.items()
        ),
        "unsupported_cases": len(unsupported),
        "unsupported_people": people,
        "unsupported_cases_share": share_of(len(unsupported), len(problem.cases)),
        "unsupported_people_share": share_of(people, sum(case.size for case in problem.cases)),
    }


def _comparison(year: Year, results: Sequence[Result]) -> list[dict[str, Any]]:
    """What is lost by one case score when the placement was chosen by another."""
    rows = []
    for judge in results:
        kind = CaseScore(judge["case_score"])
        rules = judge["scenario"], judge["priority"]
        rivals = [r for r in results if (r["scenario"], r["priority"]) == rules]
        if len(rivals) > 1:
            scores = {r["case_score"]: _total(year, r["placements"], kind) for r in rivals}
            best = scores[kind.value]
            chosen_by = {
                name: {"score": score, "loss": share_of(best - score, best)}
                for name, score in scores.items()
            }
            rows.append({**judge["scenario"], "judged_by": kind.value, "chosen_by": chosen_by})
    return rows


def _total(year: Year, placements: Placements, kind: CaseScore) -> float:
    return sum(c.score(place, kind) for c in year.problem.cases if (place := placements[c.id]))
