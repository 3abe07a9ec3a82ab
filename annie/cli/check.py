"""`annie check`: say what Annie understands of an agency export."""

import argparse
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

from annie.cli.output import add_json, note, print_result
from annie.cli.reading import add_export_arguments, hints, host_languages, read_export
from annie.common.formatting import counted
from annie.files.layouts import Choice
from annie.files.tables import BadFile, Fault
from annie.records import rules
from annie.records.cases import CaseRecord
from annie.records.host_languages import field_keys
from annie.vocabulary.countries import country_name

_HEADINGS = ("Case", "People", "Working age", "Nationality", "Pool", "Allocated", "Needs")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="an agency export: CSV, TSV or XLSX")
    add_export_arguments(parser)
    add_json(parser)


class _Findings(NamedTuple):
    cases: Sequence[CaseRecord]
    choices: Sequence[Choice]
    warnings: Sequence[Fault]
    errors: Sequence[Fault]


def run(options: argparse.Namespace) -> int:
    try:
        reading = read_export(options.file, options)
    except BadFile as bad:
        found, remedies, ok = _Findings([], [], [], bad.faults), [], False
    else:
        found = _Findings(reading.records, reading.choices, reading.warnings, reading.obstacles())
        remedies, ok = hints(reading), reading.ok
    print_result(options, _as_json(found, host_languages(options)), _as_text(found))
    for message in (*found.errors, *remedies):
        note(str(message))
    return 0 if ok else 1


def _as_json(found: _Findings, hosts: Sequence[str]) -> dict[str, Any]:
    return {
        "status": "error" if found.errors else "ok",
        "cases": [_summary(case, hosts) for case in found.cases],
        "choices": [asdict(choice) for choice in found.choices],
        "warnings": list(map(str, found.warnings)),
        "errors": list(map(str, found.errors)),
    }


def _summary(case: CaseRecord, hosts: Sequence[str]) -> dict[str, Any]:
    # A no in a host language's column does not make it one of the family's languages.
    asked = field_keys(hosts)
    listed = (each for member in case.members for each in member.languages)
    languages = {each.name for each in listed if each.speak != "None" or each.name not in asked}
    return {
        "case": case.number,
        "size": len(case.members),
        "working_age": len(rules.working_age_members(case)),
        "nationality": rules.nationality(case) or None,
        "free": case.free,
        "single_parent": rules.is_single_parent(case),
        "large_family": rules.is_large_family(case),
        "allocated": case.allocated_on.isoformat() if case.allocated_on else None,
        "urgent": case.urgency != "NOR",
        "tied_to": None if case.free else case.affiliate or None,
        "languages": sorted(languages),
        "medical": sorted(rules.medical_needs(case)),
    }


def _as_text(found: _Findings) -> list[str]:
    cases, choices, warnings, errors = found
    lines = [*_aligned([_HEADINGS, *map(_case_row, cases)]), ""] if cases else []
    lines += map(str, choices)
    lines += (f"Warning: {warning}" for warning in warnings)
    people = sum(len(case.members) for case in cases)
    lines.append(
        f"Understood {counted(len(cases), 'case')} of {counted(people, 'person,people')}, "
        f"with {counted(len(warnings), 'warning')} and {counted(len(errors), 'error')}."
    )
    return lines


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
