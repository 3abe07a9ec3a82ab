"""A file's headers for the columns step, with those that need a look first."""

from collections.abc import Mapping
from typing import Any, NamedTuple


class Group(NamedTuple):
    title: str
    tone: str
    advice: str
    rows: list[dict[str, Any]]


def column_groups(
    survey: Mapping[str, Any], mapping: Mapping[str, str], faults: Mapping[str | None, str]
) -> list[Group]:
    guessed = Group("Guessed", "warn", "Check each one against its values.", [])
    left_out = Group("Left out", "", "These change nothing, unless you choose a column.", [])
    recognised = Group("Recognised", "good", "", [])
    for position, header in enumerate(survey["headers"]):
        key = mapping.get(header["name"], "")
        # An upload from release 0.1 has no doubts in its survey.
        doubt = header.get("doubt", "") if key == header["guess"] else ""
        group = guessed if doubt else recognised if key else left_out
        row = {**header, "position": position, "key": key, "doubt": doubt}
        group.rows.append({**row, "fault": faults.get(header["name"])})
    return [group for group in (guessed, left_out, recognised) if group.rows]
