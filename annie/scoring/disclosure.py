"""Takes from a report whatever could tell its reader one person's outcome.

Auditors read reports, and can see which cases went to which affiliate. So an affiliate's outcomes
must also be mixed, or they would give away each person's. They cannot see who is in other groups.
"""

from collections.abc import Mapping, Sequence
from typing import Any

LEAST_GROUP = 10
Row = Mapping[str, Any]


def without_small_groups(report: Row) -> dict[str, Any]:
    data = report["data"]
    # Even a prediction, shrunk as it is, leans toward the few outcomes behind it.
    large = [row for row in report["affiliates"] if row["people"] >= LEAST_GROUP]
    keys = {None, *(row["affiliate"] for row in large)}
    observable = _showable(large, data, mixed=True)
    return {
        **report,
        "affiliates": [row if row in observable else {**row, "observed": None} for row in large],
        "calibration_by": {
            by: _showable(rows, data["held_out"], mixed=by == "affiliate")
            for by, rows in report["calibration_by"].items()
        },
        "models": [
            {**model, "coefficients": [c for c in model["coefficients"] if c["affiliate"] in keys]}
            for model in report["models"]
        ],
    }


def _showable(rows: Sequence[Row], whole: Row, *, mixed: bool) -> list[Row]:
    """The total is shown too, so the groups left out must be safe when taken together."""

    def safe(people: int, in_work: int) -> bool:
        return people >= LEAST_GROUP and (0 < in_work < people or not mixed)

    shown = [row for row in rows if safe(row["people"], _in_work(row))]
    while shown:
        people = whole["people"] - sum(row["people"] for row in shown)
        if not people or safe(people, whole["employed"] - sum(map(_in_work, shown))):
            break
        shown.remove(min(shown, key=lambda row: row["people"]))
    return shown


def _in_work(row: Row) -> int:
    return round(row["observed"] * row["people"])
