"""An export as the people whom `annie train` and `annie score` read, with any fields of its own."""

import argparse
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from annie.cli.field_columns import FieldColumns
from annie.cli.output import CommandFailed, note
from annie.cli.reading import export_settings, hints, open_export, sound_records
from annie.files.layouts import ARRIVALS, Reading, Settings
from annie.files.layouts.cell_values import suggestion
from annie.files.tables import BadFile, Table
from annie.files.tables.faults import quoted
from annie.records.cases import CaseRecord
from annie.records.rules import Rules
from annie.scoring.people import people_of
from estimation import FIELD_KINDS, Field, Person

_MOST_ERRORS = 20
_NOT_FIELDS = {"case": "the case number", "affiliate": "the affiliate", "employed": "the outcome"}


@dataclass(frozen=True)
class Export:
    cases: list[CaseRecord]
    people: list[Person]
    fields: list[Field]
    outcome: str = ""  # This is the outcome's header, unless it is the usual column.
    warnings: Sequence[str] = ()


def read_history(path: str, options: argparse.Namespace) -> Export:
    """Read an export with the columns that `--field` and `--outcome` name."""
    table, settings = _open(path, options)
    headers = list(dict.fromkeys(_header(table, name, "--field") for name in options.field))
    outcome, remembered = "", {}
    if options.outcome is not None:
        header = _header(table, options.outcome, "--outcome")
        usual = [name for name, key in ARRIVALS.guess(table, settings).items() if key == "employed"]
        remembered = dict.fromkeys(usual, "") | {header: "employed"}
        outcome = "" if table.find("Employed") == table.find(header) else header
    reading, mapping = _read(table, settings, headers, remembered)
    for header in headers:
        if what := _NOT_FIELDS.get(mapping.get(header, "")):
            raise CommandFailed(
                f"{table.name}: {quoted(header)} is {what}, so it cannot be a field."
            )
    cases = sound_records(reading, hints(reading))
    columns = FieldColumns(table, reading.entries, mapping)
    fields = {header: columns.declare(header) for header in headers}
    for header, field in fields.items():
        whose = "case" if field.of_case else "person"
        note(f"{quoted(header)} is read as {FIELD_KINDS[field.kind]}, for each {whose}.")
    return Export(cases, _people(cases, columns, fields), list(fields.values()), outcome)


def read_arrivals(path: str, options: argparse.Namespace, wanted: Sequence[Field]) -> Export:
    """Read an export with the fields that a scorer learned from."""
    table, settings = _open(path, options)
    fields = {_header(table, field.label, "The scorer"): field for field in wanted}
    reading, mapping = _read(table, settings, list(fields), {})
    cases = sound_records(reading, hints(reading))
    columns = FieldColumns(table, reading.entries, mapping)
    remedy = "Check that this is the same column, or train again."
    if wrong := [
        str(table.header_fault(header, message, remedy))
        for header, field in fields.items()
        if (message := columns.mismatch(header, field))
    ]:
        raise CommandFailed(*wrong)
    people = _people(cases, columns, fields)
    warnings = [
        f"{quoted(field.label)} is empty for everyone, so it counts as not recorded."
        for field in wanted
        if all(person.fields[field.key] is None for person in people)
    ]
    return Export(cases, people, list(wanted), warnings=warnings)


def _open(path: str, options: argparse.Namespace) -> tuple[Table, Settings]:
    try:
        return open_export(path, options), export_settings(options, pass_unknown_words=False)
    except BadFile as bad:
        raise CommandFailed(*map(str, bad.faults)) from None


def _header(table: Table, name: str, asker: str) -> str:
    if (position := table.find(name)) is None:
        message = f"{asker} needs a column {quoted(name)}, and there is none."
        remedy = suggestion(name, table.header) or "Add it, or correct its name."
        raise CommandFailed(str(table.header_fault("", message, remedy)))
    return table.header[position]


def _read(
    table: Table, settings: Settings, headers: Sequence[str], remembered: Mapping[str, str]
) -> tuple[Reading[CaseRecord], dict[str, str]]:
    """A field's column keeps the meaning that Annie knows it by, unless its cells do not fit."""
    matches = ARRIVALS.recognise(table, settings, remembered)
    own = [header for header in headers if header not in matches or matches[header].doubt]
    remembered = dict.fromkeys(own, "") | dict(remembered)
    reading = ARRIVALS.read(table, settings=settings, remembered=remembered)
    misfits = {
        header: ""
        for header in headers
        if header not in remembered and _mostly_refused(table, header, reading)
    }
    if misfits:
        remembered |= misfits
        reading = ARRIVALS.read(table, settings=settings, remembered=remembered)
    return reading, ARRIVALS.guess(table, settings, remembered)


def _mostly_refused(table: Table, header: str, reading: Reading[CaseRecord]) -> bool:
    written = set(filter(None, table.column(table.header.index(header))))
    refused = {fault.value for fault in reading.obstacles() if fault.column == header}
    return len(refused) > len(written) / 2


def _people(
    cases: Sequence[CaseRecord], columns: FieldColumns, fields: Mapping[str, Field]
) -> list[Person]:
    found = {field.key: columns.values(header, field) for header, field in fields.items()}
    if errors := list(dict.fromkeys(map(str, columns.cells.errors))):
        more = [f"and {len(errors) - _MOST_ERRORS:,} more."] * (len(errors) > _MOST_ERRORS)
        raise CommandFailed(*errors[:_MOST_ERRORS], *more)
    return [
        replace(
            person,
            fields={
                key: values.get((person.case, person.seq), values.get((person.case, None)))
                for key, values in found.items()
            },
        )
        for person in people_of(cases, Rules(host_languages=columns.cells.settings.host_languages))
    ]
