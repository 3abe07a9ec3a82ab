"""Groups against their lottery, as the year's report and backtests show them."""

from collections.abc import Iterable, Mapping

from annie.cases.groupings import Grouping
from annie.reports.display.small_groups import Sums, merge_small_groups
from annie.scoring.disclosure import MIN_GROUP_SIZE


def without_small_groups(grouping: Grouping, groups: Mapping[str, Sums]) -> list[tuple[str, Sums]]:
    """The rows of one grouping that an auditor may see. Each group's `count` is of cases."""
    rows = merge_small_groups(groups, lambda sums: sums["count"] >= MIN_GROUP_SIZE, "groups")
    # A single row could tell something of every family in the year.
    return [] if grouping.personal and len(rows) == 1 else rows


def shares_of_lottery(sums: Sums, keys: Iterable[str]) -> list[float | None]:
    return [sums[key] / sums["lottery"] if sums["lottery"] else None for key in keys]
