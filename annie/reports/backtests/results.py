"""A finished backtest's stored aggregates as tables and charts."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from annie.placements.rules import CASE_SCORES
from annie.reports.backtests.floors import floors_table
from annie.reports.backtests.preparing import METHOD, WEEKS
from annie.reports.display import charts
from annie.reports.display.tables import Column, Table
from annie.reports.models import Backtest
from matching.backtest.evidence import share_of
from matching.unproven import in_goal_order, unproven_claims

Row = Mapping[str, Any]

_PERIODS = {1: "All at once", 4: "Quarterly", 12: "Monthly", WEEKS: "Weekly"}
_POLICIES = {"prices": "Prices", "greedy": "Greedy", "proportional": "Proportional"}
_STATUSES = {"optimal": "Optimal", "infeasible": "Impossible", "timeout": "Out of time"}
_GROUPINGS = {
    "sex": "Sex",
    "origin": "Region of origin",
    "size": "Family size",
    "prospects": "Prospects",
    "single_parent": "Single parenthood",
}
_GAINS = {
    "honest": "Honest: weekly with prices",
    "honest_at_once": "Honest: the whole year at once",
    "bootstrapped": "By refits of the scorer that chose: weekly with prices",
    "plain": "By the scores that chose: weekly with prices",
}
_SCENARIO = [Column(name, "text") for name in ("Capacity", "Least average size", "Supports")]
_WITHDRAWN = " (withdrawn: run the backtest again)"


def is_outdated(backtest: Backtest) -> bool:
    return bool(backtest.summary.get("method") != METHOD)


def reportable_summary(backtest: Backtest) -> dict[str, Any]:
    """Return the stored summary, without any honest gain that an outdated method computed."""
    withdrawn = ("honest", "honest_at_once") if is_outdated(backtest) else ()
    return {key: value for key, value in backtest.summary.items() if key not in withdrawn}


class Results:
    def __init__(self, backtest: Backtest) -> None:
        self._summary, self._result = reportable_summary(backtest), backtest.result
        self._withdrawn = backtest.summary.keys() - self._summary.keys()
        self.outcome = backtest.outcome
        self.outdated = is_outdated(backtest)
        self.unplaced = self._result.get("unplaced")
        self._before = "Actual" if self._summary["actual"] else "Random"
        self.by_adult = not self._summary["supplied"]
        # A supplied score is for a whole case, so it is no chance, and may pass 1.
        self._chance = "share" if self.by_adult else "hundredths"
        self.counted = "Adults" if self.by_adult else "Adults or cases"
        if not self._summary["learned_from"]:
            self.counted = "Cases"

    def tables(self) -> Iterator[Table]:
        yield from (self.gains, *self.scenarios, *self.comparisons, self.periods)
        yield from (self.chances, self.spread, self.employment, self.sizes, *self._group_tables())
        if self.floors:
            yield self.floors["table"]

    @property
    def floors(self) -> dict[str, Any] | None:
        """The weekly placement under group floors, if the agency had any."""
        if not (stored := self._result.get("floors")):
            return None
        change = stored["with"] - stored["without"]
        return {
            **stored,
            "table": floors_table(stored, self._before),
            "change": change,
            "share": share_of(abs(change), stored["without"]),
            "not_proven": unproven_claims(stored["unproven"]),
        }

    @property
    def gains(self) -> Table:
        columns = [
            Column("Judged", "text"),
            Column(f"Baseline {self.outcome.counted}", "tenths"),
            Column(f"More {self.outcome.counted}", "tenths"),
            *(Column(name, "gain") for name in ("Predicted gain", "95% from", "95% to")),
        ]
        rows = [
            (
                *(label, gain["baseline"], gain["gain"], gain["share"]),
                *(None if key == "plain" else gain[end] for end in ("share_low", "share_high")),
            )
            for key, label in _GAINS.items()
            if (gain := self._summary.get(key))
        ]
        blank = [
            (label + _WITHDRAWN, *[None] * (len(columns) - 1))
            for key, label in _GAINS.items()
            if key in self._withdrawn
        ]
        return Table("gains", "Predicted gains", columns, [*blank, *rows])

    @property
    def scenarios(self) -> list[Table]:
        measures = {
            "score": Column("Score", "tenths"),
            "gain": Column("Predicted gain", "gain"),
            "avg_size_deviation": Column("Spread of average size", "hundredths"),
            "unplaced_cases": Column("Unplaced cases"),
            "unplaced_people": Column("Unplaced people"),
            "affiliates_under_90": Column("Affiliates under 90%"),
            "unsupported_cases": Column("Unsupported cases"),
            "unsupported_people": Column("Unsupported people"),
            "seconds": Column("Seconds", "tenths"),
        }
        columns = [*_SCENARIO, *measures.values(), Column("Answer", "text")]
        baseline = (self._before, None, None, *map(self._result["baseline"].get, measures), None)
        tables = []
        for kind, name in CASE_SCORES.items():
            rows = [
                (*_scenario(row), *map(row.get, measures), _status(row))
                for row in self._result["scenarios"]
                if row["case_score"] == kind
            ]
            if rows:
                rows = [baseline, *rows] if kind == "sum" else rows
                title = f"Scenarios: {name.lower()}"
                tables.append(Table(f"scenarios-{kind}", title, columns, rows))
        return tables

    @property
    def cut_short(self) -> list[Row]:
        return [
            row for row in self._result["scenarios"] if row["status"] in ("feasible", "timeout")
        ]

    @property
    def comparisons(self) -> list[Table]:
        """Compare case scores, except in timed-out scenarios, where the limit may cause a loss."""
        unproven = {_scenario(row) for row in self.cut_short}
        found = [row for row in self._result["case_scores"] if _scenario(row) not in unproven]
        kinds = [kind for kind in CASE_SCORES if any(row["judged_by"] == kind for row in found)]
        tables = []
        for judge in kinds:
            columns = {(judge, "score"): Column(f"Chosen by {judge}", "tenths")}
            for kind in kinds:
                if kind != judge:
                    columns[kind, "score"] = Column(f"Chosen by {kind}", "tenths")
                    columns[kind, "loss"] = Column(f"Lost by {kind}", "share")
            rows = [
                (*_scenario(row), *(row["chosen_by"].get(k, {}).get(f) for k, f in columns))
                for row in found
                if row["judged_by"] == judge
            ]
            title = f"Judged by: {CASE_SCORES[judge].lower()}"
            tables.append(Table(f"judged-by-{judge}", title, [*_SCENARIO, *columns.values()], rows))
        return tables

    @property
    def periods(self) -> Table:
        found = sorted(self._result["periods"], key=lambda row: row["periods"])
        best = max(row["score"] for row in found if row["periods"] == 1)
        columns = [
            Column("Placed", "text"),
            Column("Policy", "text"),
            Column(f"Expected {self.outcome.counted}", "tenths"),
            Column("Predicted gain", "gain"),
            Column("Of the best with hindsight", "share"),
            Column("Unplaced people"),
            Column("Affiliates under 90%"),
        ]
        rows = [
            (
                *(_PERIODS[row["periods"]], _POLICIES[row["policy"]], row["score"], row["gain"]),
                *(share_of(row["score"], best), row["unplaced_people"], row["affiliates_under_90"]),
            )
            for row in found
        ]
        return Table("periods", "Periods and policies", columns, rows)

    @property
    def periods_not_proven(self) -> str:
        """What the replays that ran out of time in some batch left unproven."""
        names = (name for row in self._result["periods"] for name in row.get("unproven") or ())
        return unproven_claims(in_goal_order(names))

    @property
    def chances(self) -> Table:
        ends = [Column("From", self._chance), Column("To below", self._chance)]
        counts = [Column(f"{self.counted}: {side}") for side in (self._before.lower(), "Annie")]
        title = (
            f"Predicted chances of {self.outcome.chance_of}"
            if self.by_adult
            else "Predicted scores"
        )
        return Table("chances", title, [*ends, *counts], self._result["chances"])

    @property
    def spread(self) -> Table:
        columns = [Column("Gain from", "gain"), Column("To below", "gain")]
        columns += [Column("Refits of the scorer that chose"), Column("Honest estimate")]
        if self.outdated:
            return Table("spread", "How likely each gain is" + _WITHDRAWN, columns, [])
        return Table("spread", "How likely each gain is", columns, self._result["spread"])

    @property
    def spread_count(self) -> int:
        """How many values each series of `spread` counts."""
        return max(sum(row[series] for row in self._result["spread"]) for series in (2, 3))

    @property
    def chances_axis(self) -> str:
        if self.by_adult:
            return f"Chance of {self.outcome.chance_of}"
        return f"Expected number {self.outcome.counted}"

    @property
    def chances_chart(self) -> dict[str, Any]:
        return _histogram(self.chances)

    @property
    def spread_chart(self) -> dict[str, Any]:
        return _histogram(self.spread)

    @property
    def employment(self) -> Table:
        def employed(sums: Row, side: str) -> Any:
            return sums[f"expected_employed_{side}"]

        return self._by_affiliate(
            "employment", f"Expected {self.outcome.counted} by affiliate", employed
        )

    @property
    def sizes(self) -> Table:
        def size(sums: Row, side: str) -> float | None:
            return share_of(sums[f"people_{side}"], sums[f"cases_{side}"])

        return self._by_affiliate("sizes", "Average case size by affiliate", size)

    @property
    def groups(self) -> list[Table]:
        return [table.without_empty_columns() for table in self._group_tables() if table.rows]

    def _group_tables(self) -> Iterator[Table]:
        columns = [
            Column(self.counted),
            Column(self._before, self._chance),
            Column("Annie", self._chance),
            Column("Predicted gain", "gain"),
            Column("Better off"),
            Column("Worse off"),
            *(Column(f"Unplaced: {side}") for side in (self._before.lower(), "Annie")),
        ]
        for by, heading in _GROUPINGS.items():
            rows = [
                (
                    *(label, s["count"], s["before"] / s["count"], s["after"] / s["count"]),
                    share_of(s["after"] - s["before"], s["before"]),
                    *(s["better_off"], s["worse_off"]),
                    *(s.get("unplaced_before"), s.get("unplaced_after")),
                )
                for label, s in self._result["groups"].get(by, ())
            ]
            if rows:
                title = f"Gains by {heading.lower()}"
                if self.outdated and by == "prospects":
                    # A program that asks for this table still finds it.
                    title, rows = title + _WITHDRAWN, []
                yield Table(f"by-{by}", title, [Column(heading, "text"), *columns], rows)

    def _by_affiliate(self, key: str, title: str, figure: Callable[[Row, str], Any]) -> Table:
        found = self._result["affiliates"]
        rows = [(name, figure(sums, "before"), figure(sums, "after")) for name, sums in found]
        sides = [Column(side, "tenths") for side in (self._before, "Annie")]
        return Table(key, title, [Column("Affiliate", "text"), *sides], rows, drawn=(1, 2))


def _scenario(row: Row) -> tuple[str, str, str]:
    least = f"{row['min_fill']:.0%} to " if row["min_fill"] else "Up to "
    size = str(row["min_avg_size"] or "none").capitalize()
    return f"{least}{row['max_fill']:.0%}", size, "On" if row["support"] else "Off"


def _status(row: Row) -> str:
    if row["status"] == "feasible":
        # The gap covers employment alone, so it says nothing of an earlier goal.
        if (names := row.get("unproven")) is None:
            return "Not proven"
        if set(names) <= {"employment"}:
            return f"Within {row['gap']:.1%}"
        return f"Not proven {unproven_claims(names, row['gap'])}"
    return _STATUSES[row["status"]]


def _histogram(table: Table) -> dict[str, Any]:
    in_percent = table.columns[0].in_percent
    labels = [f"{100 * row[0]:g}%" if in_percent else f"{row[0]:g}" for row in table.rows]
    return charts.columns(labels, [r[2] for r in table.rows], [r[3] for r in table.rows], bins=True)
