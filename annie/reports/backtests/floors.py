"""The year placed once more, week by week, under the agency's group floors."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import matching
from annie.cases.groupings import build_groups, groupings_named, read_rows
from annie.placements.rules import RoundRules
from annie.reports.backtests.inputs import Replayable
from annie.reports.display.lottery import shares_of_lottery, without_small_groups
from annie.reports.display.small_groups import Sums
from annie.reports.display.tables import Column, Table
from matching.backtest import Year

_SIDES = ("baseline", "without", "with")


def with_floors(replayable: Replayable, rules: RoundRules) -> Replayable:
    """The groups are numbered, so that the stored year does not name any case's group."""
    year, asked = replayable.year, (rules.floor_groupings, rules.group_floor)
    problem = _grouped(year.problem, year, *asked)
    earlier = _grouped(matching.Problem(replayable.recent, problem.affiliates), year, *asked)
    groups = sorted(problem.groups, key=lambda group: tuple(group.case_ids))
    numbers = {(each.column, each.name): str(n) for n, each in enumerate(groups)}

    def numbered(some: Sequence[matching.Group]) -> list[matching.Group]:
        known = [each for each in some if (each.column, each.name) in numbers]
        return [
            each.replace(column="group", name=numbers[each.column, each.name]) for each in known
        ]

    year = replace(year, problem=problem.replace(groups=numbered(groups)))
    return Replayable(year, replayable.recent, numbered(earlier.groups))


def compare_floors(
    year: Year, asked: Mapping[str, Any], without: matching.Placements, answer: Mapping[str, Any]
) -> dict[str, Any]:
    """Reduce the placements to sums by group. Auditors read them, so small groups are merged."""
    problem = _grouped(year.problem, year, tuple(asked["groupings"]), asked["percent"])
    placements = (year.baseline, without, answer["placements"])
    reports = {s: matching.check(problem, p) for s, p in zip(_SIDES, placements, strict=True)}
    found: dict[str, dict[str, Sums]] = {key: {} for key in asked["groupings"]}
    for index, group in enumerate(problem.groups):
        results = {side: report.groups[index] for side, report in reports.items()}
        found[group.column][group.name] = {
            "count": len(group.case_ids),
            "lottery": results["with"].lottery,
            **{side: result.expected_employed for side, result in results.items()},
            **{f"unplaced_{side}": results[side].unplaced for side in _SIDES[1:]},
        }
    return {
        "percent": asked["percent"],
        "rows": [
            (name, grouping.label, sums)
            for grouping in groupings_named(found)
            for name, sums in without_small_groups(grouping, found[grouping.key])
        ],
        "missed": sum(not result.met for result in reports["with"].groups),
        "unproven": answer["unproven"],
        **{side: reports[side].expected_employed for side in _SIDES[1:]},
    }


def floors_table(stored: Mapping[str, Any], baseline: str) -> Table:
    columns = [Column("Group", "text"), Column("Grouping", "text"), Column("Cases")]
    columns += [Column(name, "share") for name in (baseline, "Without floors", "With floors")]
    columns += [Column("Unplaced without floors"), Column("Unplaced with floors")]
    rows = [
        (
            *(name, grouping, sums["count"], *shares_of_lottery(sums, _SIDES)),
            *(sums["unplaced_without"], sums["unplaced_with"]),
        )
        for name, grouping, sums in stored["rows"]
    ]
    return Table("floors", "Groups against a lottery", columns, rows)


def _grouped(
    problem: matching.Problem, year: Year, keys: tuple[str, ...], percent: int
) -> matching.Problem:
    problem, groupings = problem.replace(capacity=year.capacity), groupings_named(keys)
    rows = read_rows([int(case.id) for case in problem.cases], groupings)
    return problem.replace(groups=build_groups(problem, groupings, rows, percent / 100))
