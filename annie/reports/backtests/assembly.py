"""A backtest's last job, which reduces its placements to the aggregates that are stored."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import NormalDist
from typing import Any

import estimation
from annie.cases.models import Case
from annie.reports.backtests.floors import compare_floors
from annie.reports.backtests.preparing import (
    CALIBRATION,
    FLOORS_YEAR,
    HONEST_YEAR,
    REPLICATES,
    SCORER,
    WEEKS,
    YEAR,
)
from annie.reports.display.charts import histogram
from annie.reports.display.small_groups import Sums, merge_small_groups
from annie.scoring.disclosure import MIN_GROUP_SIZE
from annie.scoring.scores import people_in
from annie.scoring.selectors import economic_series
from matching import Placements, ProblemError, backtest
from matching.backtest import Policy, Year

Json = dict[str, Any]
_SEXES = {"F": "Women", "M": "Men"}
_SIZES = {6: "6 or more people", 4: "4 or 5 people", 2: "2 or 3 people", 1: "1 person"}
_PARENTS = {True: "Single parents", False: "Other adults"}
_UNRECORDED = "Not recorded"
# Adults are scored in chunks to bound memory: each has a score for every replicate and affiliate.
_CHUNK = 500


def conclude(parts: Mapping[str, Any], answers: Sequence[Json]) -> tuple[Json, Json]:
    """Return the headline figures and the tables. Charts describe weekly placement with prices."""
    year = Year.from_dict(parts[YEAR]["year"])
    ids = [int(case.id) for case in year.problem.cases if case.member_scores]
    adults = [p for p in people_in(Case.objects.filter(pk__in=ids)) if p.working_age]
    placed = {
        (each["part"], each["periods"]): each["placements"]
        for each in answers
        if each.get("policy") == Policy.PRICES
    }
    weekly = placed[YEAR, WEEKS]
    own = {case.id: defaultdict(float, case.scores) for case in year.problem.cases}
    gains = {"plain": backtest.gain_interval(year, weekly, [own, own])}
    if SCORER in parts:
        gains["bootstrapped"] = _bootstrapped_gain(parts[SCORER], adults, year, weekly)
    if CALIBRATION in parts:
        gains |= _honest_gains(parts, placed)
    result = {
        **backtest.assemble(year, [each for each in answers if each["part"] == YEAR]),
        "chances": _chances(year, weekly),
        "spread": _spread(gains),
        "affiliates": _affiliates(year, weekly),
        "groups": _groups(year, weekly, adults),
        "unplaced": {
            side: sum(place is None for place in chosen.values())
            for side, chosen in (("before", year.baseline), ("after", weekly))
        },
    }
    if FLOORS_YEAR in parts:
        (answer,) = (a for a in answers if (a["part"], a.get("periods")) == (FLOORS_YEAR, WEEKS))
        result["floors"] = compare_floors(year, parts[FLOORS_YEAR], weekly, answer)
    leading = {name: {k: v for k, v in g.items() if k != "gains"} for name, g in gains.items()}
    headline = placed[HONEST_YEAR, WEEKS] if "honest" in gains else weekly
    return {**leading, "unplaced": sum(place is None for place in headline.values())}, result


def _honest_gains(parts: Mapping[str, Any], placed: Mapping[tuple[str, int], Placements]) -> Json:
    year = Year.from_dict(parts[HONEST_YEAR]["year"])
    try:
        return {
            name: backtest.honest_gain(year, placed[HONEST_YEAR, periods], parts[CALIBRATION])
            for name, periods in (("honest", WEEKS), ("honest_at_once", 1))
        }
    except ProblemError:
        return {}  # The history cannot compare the affiliates, and the page says so.


def _spread(gains: Mapping[str, Json]) -> list[list[float]]:
    """Return a histogram of the gain under the bootstrap refits and under the honest estimate."""
    refits, likely = [], []
    if (own := gains.get("bootstrapped")) and own["baseline"]:
        refits = [gain / own["baseline"] for gain in own["gains"]]
    if (honest := gains.get("honest")) and honest["baseline"]:
        # Trees are refitted fewer times, and the two series must share a scale.
        count = len(refits) or REPLICATES
        steps = [NormalDist().inv_cdf((n + 0.5) / count) for n in range(count)]
        likely = [(honest["gain"] + z * honest["error"]) / honest["baseline"] for z in steps]
    return histogram(refits, likely)


def _bootstrapped_gain(
    stored: Json, adults: Sequence[estimation.Person], year: Year, placements: Placements
) -> Json:
    """Estimate the gain under each bootstrap replicate. An unscored case counts as no gain."""
    import numpy as np

    scorer, economy = estimation.Scorer.from_dict(stored), economic_series()
    places = [affiliate.id for affiliate in year.problem.affiliates]
    moves = {
        case: (before, after)
        for case, before in year.baseline.items()
        if before and (after := placements[case])
    }
    totals = {case: np.zeros((len(scorer.replicates), 2)) for case in moves}
    moved = [adult for adult in adults if adult.case in moves]
    for start in range(0, len(moved), _CHUNK):
        chunk = moved[start : start + _CHUNK]
        chances = scorer.bootstrapped(chunk, places, macro=economy)
        for index, adult in enumerate(chunk):
            totals[adult.case] += chances[:, index, [places.index(p) for p in moves[adult.case]]]
    score_sets = (
        {case: dict(zip(pair, totals[case][n], strict=True)) for case, pair in moves.items()}
        for n in range(len(scorer.replicates))
    )
    return backtest.gain_interval(year, placements, score_sets)


def _chances(year: Year, placements: Placements) -> list[list[float]]:
    found = backtest.distribution(year, placements)
    return histogram(*found.values()) if len(found["before"]) >= MIN_GROUP_SIZE else []


def _affiliates(year: Year, placements: Placements) -> list[tuple[str, Sums]]:
    sides = ("before", "after")
    keys = ("cases", "people", "expected_employed")
    groups = {}
    for row in backtest.by_affiliate(year, placements):
        sums = {f"{key}_{side}": row[side][key] for key in keys for side in sides}
        groups[row["name"]] = {"count": row["before"]["people"], **sums}

    def safe(sums: Sums) -> bool:
        return not any(0 < sums[f"people_{side}"] < MIN_GROUP_SIZE for side in sides)

    return merge_small_groups(groups, safe, "affiliates")


def _groups(
    year: Year, placements: Placements, adults: Sequence[estimation.Person]
) -> dict[str, list[tuple[str, Sums]]]:
    members = defaultdict(list)
    for adult in adults:
        members[adult.case].append(adult)
    # A case may have been edited or erased since the year was read.
    unchanged = {
        case.id: members[case.id]
        for case in year.problem.cases
        if members[case.id]
        and all(len(each) == len(members[case.id]) for each in case.member_scores.values())
    }
    labels: dict[str, Mapping[str, str | Sequence[str]] | None] = {
        "sex": {c: [_SEXES.get(p.sex, _UNRECORDED) for p in own] for c, own in unchanged.items()},
        "origin": {c: [p.origin or _UNRECORDED for p in own] for c, own in unchanged.items()},
        "single_parent": {
            c: [_UNRECORDED if p.single_parent is None else _PARENTS[p.single_parent] for p in own]
            for c, own in unchanged.items()
        },
        "size": {
            case.id: next(label for least, label in _SIZES.items() if case.size >= least)
            for case in year.problem.cases
        },
        "prospects": None,
    }
    return {
        by: merge_small_groups(
            {row["group"]: _as_sums(row) for row in backtest.who_gains(year, placements, groups)},
            lambda sums: sums["count"] >= MIN_GROUP_SIZE,
            "groups",
        )
        for by, groups in labels.items()
    }


def _as_sums(row: Json) -> Sums:
    keys = ("count", "better_off", "worse_off", "unplaced_before", "unplaced_after")
    counts = {key: row[key] for key in keys}
    return counts | {side: row[side] * row["count"] for side in ("before", "after")}
