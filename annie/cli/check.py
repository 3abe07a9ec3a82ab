"""`annie check`: say what Annie understands of an agency export."""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from annie.cases import rules
from annie.cases.records import CaseRecord
from annie.cli.output import print_json
from annie.transfers.layouts import ARRIVALS, Choice, Settings
from annie.transfers.tables import BadFile, Fault
from annie.vocabulary.countries import country_name

_HEADINGS = ("Case", "People", "Working age", "Nationality", "Pool", "Allocated", "Needs")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="an agency export: CSV, TSV or XLSX")
    parser.add_argument("--countries", choices=["fips", "iso"], help="two-letter country codes")
    parser.add_argument("--dates", choices=["mdy", "dmy"], help="month first, or day first")
    parser.add_argument("--encoding", help="of a file that is not Unicode, such as windows-1251")
    parser.add_argument("--sheet", help="the sheet of a workbook to read")
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(options: argparse.Namespace) -> int:
    report = _report_json if options.json else _report_text
    try:
        table = ARRIVALS.open(options.file, encoding=options.encoding, sheet=options.sheet)
    except BadFile as bad:
        report([], [], [], bad.faults)
        return 1
    answers = {
        topic: answer for topic in ("countries", "dates") if (answer := getattr(options, topic))
    }
    reading = ARRIVALS.read(table, settings=Settings(answers=answers, trust_export_headers=True))
    report(reading.records, reading.choices, reading.warnings, reading.obstacles())
    for topic in dict.fromkeys(question.key.partition(":")[0] for question in reading.questions):
        print(f"annie: say which with --{topic}.", file=sys.stderr)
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
    _print_errors(errors)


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
        f"Understood {_count(len(cases), 'case')} of {_count(people, 'person', 'people')}, "
        f"with {_count(len(warnings), 'warning')} and {_count(len(errors), 'error')}."
    )
    # A Windows console, or a pipe from one, cannot show every name.
    encoding = sys.stdout.encoding or "utf-8"
    print("\n".join(lines).encode(encoding, "replace").decode(encoding), flush=True)
    _print_errors(errors)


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


def _count(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def _print_errors(errors: Sequence[Fault]) -> None:
    for error in errors:
        print(f"annie: {error}", file=sys.stderr)
