"""Takes from a report whatever could tell its reader one person's outcome.

Auditors read reports, and can see which cases went to which affiliate. So an affiliate's outcomes
must also be mixed, or they would give away each person's. They cannot see who is in other groups.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from estimation.catalogue import FIELD_ROLES

MIN_GROUP_SIZE = 10
Row = Mapping[str, Any]


def without_small_groups(report: Row) -> dict[str, Any]:
    data = report["data"]
    # Even a prediction, shrunk as it is, leans toward the few outcomes behind it.
    large = [row for row in report["affiliates"] if row["people"] >= MIN_GROUP_SIZE]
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


def without_field_values(report: Row) -> dict[str, Any]:
    emptied: dict[str, list[Row]] = {k: [] for f in report["fields"] for k in f["calibration_by"]}
    return {
        **report,
        "calibration_by": report["calibration_by"] | emptied,
        "models": [
            m | {"coefficients": [c for c in m["coefficients"] if c["role"] not in FIELD_ROLES]}
            for m in report["models"]
        ],
    }


def _showable(rows: Sequence[Row], totals: Row, *, mixed: bool) -> list[Row]:
    """Return the rows that are safe to show.

    The total is shown too, so the rows left out must also be safe when taken together.
    """

    def safe(people: int, in_work: int) -> bool:
        return people >= MIN_GROUP_SIZE and (0 < in_work < people or not mixed)

    visible = [row for row in rows if safe(row["people"], _in_work(row))]
    while visible:
        people = totals["people"] - sum(row["people"] for row in visible)
        if not people or safe(people, totals["employed"] - sum(map(_in_work, visible))):
            break
        visible.remove(min(visible, key=lambda row: row["people"]))
    return visible


def _in_work(row: Row) -> int:
    return round(row["observed"] * row["people"])
