"""`annie check`: say what Annie understands of an agency export."""

import argparse
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from annie.cli.output import add_json, note, print_json, print_lines
from annie.cli.reading import add_export_arguments, hints, read_export
from annie.common.formatting import counted
from annie.files.layouts import Choice
from annie.files.tables import BadFile, Fault
from annie.records import rules
from annie.records.cases import CaseRecord
from annie.vocabulary.countries import country_name

_HEADINGS = ("Case", "People", "Working age", "Nationality", "Pool", "Allocated", "Needs")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="an agency export: CSV, TSV or XLSX")
    add_export_arguments(parser)
    add_json(parser)


def run(options: argparse.Namespace) -> int:
    report = _report_json if options.json else _report_text
    try:
        reading = read_export(options.file, options)
    except BadFile as bad:
        report([], [], [], bad.faults)
        for fault in bad.faults:
            note(str(fault))
        return 1
    report(reading.records, reading.choices, reading.warnings, reading.obstacles())
    for message in (*reading.obstacles(), *hints(reading)):
        note(str(message))
    return 0 if reading.ok else 1


def _report_json(
    cases: Sequence[CaseRecord],
    choices: Sequence[Choice],
    warnings: Sequence[Fault],
    errors: Sequence[Fault],
) -> None:
    print_json(
        {
            "status": "error" if errors else "ok",
            "cases": [_summary(case) for case in cases],
            "choices": [asdict(choice) for choice in choices],
            "warnings": list(map(str, warnings)),
            "errors": list(map(str, errors)),
        }
    )


def _summary(case: CaseRecord) -> dict[str, Any]:
    return {
        "case": case.number,
        "size": len(case.members),
        "working_age": len(rules.working_age_members(case)),
        "nationality": rules.nationality(case) or None,
        "free": case.free,
        "single_parent": rules.is_single_parent(case),
        "large_family": rules.is_large_family(case),
        "allocated": case.allocated_on.isoformat() if case.allocated_on else None,
    }


def _report_text(
    cases: Sequence[CaseRecord],
    choices: Sequence[Choice],
    warnings: Sequence[Fault],
    errors: Sequence[Fault],
) -> None:
    lines = [*_aligned([_HEADINGS, *map(_case_row, cases)]), ""] if cases else []
    lines += map(str, choices)
    lines += (f"Warning: {warning}" for warning in warnings)
    people = sum(len(case.members) for case in cases)
    lines.append(
        f"Understood {counted(len(cases), 'case')} of {counted(people, 'person,people')}, "
        f"with {counted(len(warnings), 'warning')} and {counted(len(errors), 'error')}."
    )
    print_lines(lines)


def _case_row(case: CaseRecord) -> tuple[str, ...]:
    needs = {
        "single parent": rules.is_single_parent(case),
        "large family": rules.is_large_family(case),
        "medical": bool(rules.medical_needs(case)),
        "expedited": case.urgency != "NOR",
    }
    return (
        "".join(filter(str.isprintable, case.number)),
        str(len(case.members)),
        str(len(rules.working_age_members(case))),
        country_name(rules.nationality(case)),
        "free" if case.free else "tied",
        str(case.allocated_on or ""),
        ", ".join(need for need, present in needs.items() if present),
    )


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
