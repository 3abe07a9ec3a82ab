"""What is found in a file, as the JSON that pages show."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from itertools import islice
from typing import Any

from annie.cases.services.intake import Verdict
from annie.files.layouts import Layout, Reading, Settings
from annie.files.tables import Fault, Table
from annie.imports.kinds import Assessment, Item

MOST_LISTED = 2_000  # Each list is cut to this length, but the counts are complete.
MOST_WORDS = 100  # One page asks about this many. Those without an answer come first.
_MOST_ROWS_NAMED = 10
_MOST_DETAILS = 30
_SAMPLES = 3
_ROWS_SAMPLED = 500
_LONGEST_VALUE = 60


def survey(
    layout: Layout[Any], table: Table, settings: Settings, remembered: Mapping[str, str]
) -> dict[str, Any]:
    """Describe the headers and columns, so that a user can map them without opening the file."""
    matches = layout.recognise(table, settings, remembered)
    guessed = {header: match.key for header, match in matches.items()}
    # A guess is not usual, so that it is remembered once the user has confirmed it.
    usual = {
        h: match.key for h, match in layout.recognise(table, settings).items() if not match.doubt
    }
    return {
        "rows": len(table.rows),
        "sheet": table.sheet,
        "sheets": table.sheets,
        "encoding": table.encoding,
        "columns": [
            {"key": each.key, "title": each.title, "required": each.required}
            for each in layout.columns(settings, table)
        ],
        "headers": [
            {
                "name": header,
                "samples": _samples(table, position),
                "guess": guessed.get(header),
                "doubt": matches[header].doubt if header in matches else "",
                "usual": usual.get(header),  # This guess ignores remembered mappings.
            }
            for position, header in enumerate(table.header)
        ],
    }


def preview(
    reading: Reading[Any], assessment: Assessment, fields: Sequence[Mapping[str, Any]] = ()
) -> dict[str, Any]:
    """Describe what importing would do. The `digest` changes whenever that changes."""
    errors = sorted([*reading.errors, *assessment.errors], key=lambda fault: fault.row or 0)
    verdicts = Counter(item.verdict for item in assessment.items)
    digest = hashlib.sha256()
    for item in assessment.items:
        digest.update(repr((item.verdict.value, item.label, item.details)).encode())
    digest.update(repr((errors, assessment.notes, [c.value for c in reading.choices])).encode())
    words = sorted(reading.words, key=lambda word: bool(word.answer))
    answered = [(word.vocabulary, word.key, word.answer) for word in words if word.answer]
    for meaning in (*answered, *fields):
        digest.update(repr(meaning).encode())
    return {
        "digest": digest.hexdigest(),
        "counts": {
            "new": verdicts[Verdict.NEW],
            "changed": verdicts[Verdict.CHANGED],
            "unchanged": verdicts[Verdict.UNCHANGED],
            "errors": len(errors),
            "notes": len(assessment.notes) + len(reading.warnings),
        },
        "new": _items(assessment.items, Verdict.NEW),
        "changed": _items(assessment.items, Verdict.CHANGED),
        "errors": faults(errors),
        "notes": faults([*assessment.notes, *reading.warnings]),
        "choices": [asdict(choice) for choice in reading.choices],
        "questions": [asdict(question) for question in reading.questions],
        "unknown_affiliates": list(islice(reading.unknown_affiliates.items(), 50)),
        "words": [asdict(word) for word in words[:MOST_WORDS]],
        "fields": fields,  # These are the fields that it would add, or add choices to.
        "open_words": len(words) - len(answered),
    }


def faults(found: Iterable[Fault]) -> list[dict[str, Any]]:
    """The same fault in many rows is one line, so that it does not bury the others."""
    alike: dict[tuple[str, ...], list[int | None]] = defaultdict(list)
    for fault in found:
        alike[fault.column, _short(fault.value), fault.message, fault.remedy].append(fault.row)
    return [
        {
            **dict(zip(("column", "value", "message", "remedy"), key, strict=True)),
            "rows": [row for row in rows[:_MOST_ROWS_NAMED] if row],
            "more_rows": max(len(rows) - _MOST_ROWS_NAMED, 0),
        }
        for key, rows in islice(alike.items(), MOST_LISTED)
    ]


def _items(items: Sequence[Item], verdict: Verdict) -> list[dict[str, Any]]:
    return [
        {
            "row": item.row,
            "label": item.label,
            "details": item.details[:_MOST_DETAILS],
            "more_details": max(len(item.details) - _MOST_DETAILS, 0),
        }
        for item in islice((item for item in items if item.verdict == verdict), MOST_LISTED)
    ]


def _samples(table: Table, position: int) -> list[str]:
    distinct = dict.fromkeys(row.cells[position] for row in table.rows[:_ROWS_SAMPLED])
    return [_short(value) for value in islice(filter(None, distinct), _SAMPLES)]


def _short(value: str) -> str:
    return value if len(value) <= _LONGEST_VALUE else f"{value[:_LONGEST_VALUE]}…"
