"""Reading agency exports and economic series, for `annie train` and `annie score`."""

import argparse
import sys
from collections.abc import Mapping, Sequence
from datetime import date
from typing import TypeVar

from annie.cases.records import CaseRecord
from annie.cli.output import CommandFailed
from annie.transfers.layouts import ARRIVALS, MACRO, Layout, Settings
from annie.transfers.tables import BadFile

Record = TypeVar("Record")
_MOST_WARNINGS = 10


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--macro",
        action="append",
        default=[],
        metavar="FILE",
        help="a monthly economic series, as FRED exports it; repeat for more",
    )
    parser.add_argument("--countries", choices=["fips", "iso"], help="two-letter country codes")
    parser.add_argument("--dates", choices=["mdy", "dmy"], help="month first, or day first")
    parser.add_argument("--encoding", help="of a file that is not Unicode, such as windows-1251")
    parser.add_argument("--sheet", help="the sheet of a workbook to read")
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def read_cases(path: str, options: argparse.Namespace) -> list[CaseRecord]:
    """As arrivals even for a history: a scorer can do without dates, which that layout needs."""
    answers = {topic: said for topic in ("countries", "dates") if (said := getattr(options, topic))}
    return _read(ARRIVALS, path, answers, options.encoding, options.sheet)


def read_macro(paths: Sequence[str]) -> dict[str, dict[date, float]]:
    macro: dict[str, dict[date, float]] = {}
    for path in paths:
        for record in _read(MACRO, path, {}):
            macro.setdefault(record.series, {})[record.day] = record.value
    return macro


def note(message: str) -> None:
    print("annie: " + "".join(filter(str.isprintable, message)), file=sys.stderr)


def _read(
    layout: Layout[Record],
    path: str,
    answers: Mapping[str, str],
    encoding: str | None = None,
    sheet: str | None = None,
) -> list[Record]:
    try:
        table = layout.open(path, encoding=encoding, sheet=sheet)
    except BadFile as bad:
        raise CommandFailed(*map(str, bad.faults)) from None
    reading = layout.read(table, settings=Settings(answers=answers, trust_export_headers=True))
    if not reading.ok:
        topics = dict.fromkeys(question.key.partition(":")[0] for question in reading.questions)
        hints = [f"Say which with --{topic}." for topic in topics if layout is ARRIVALS]
        raise CommandFailed(*map(str, reading.obstacles()), *hints)
    for warning in reading.warnings[:_MOST_WARNINGS]:
        note(f"warning: {warning}")
    if (more := len(reading.warnings) - _MOST_WARNINGS) > 0:
        note(f"and {more:,} more warnings about {reading.file}.")
    return reading.records
