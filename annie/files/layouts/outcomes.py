"""Each adult's answers, with a column for each kind of outcome."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date

from annie.files.layouts.arrivals.columns import CASE, EMPLOYED, EXPORT_COLUMNS, SEQ
from annie.files.layouts.arrivals.outcome_columns import (
    read_answers,
    require_an_outcome,
    with_outcome_columns,
)
from annie.files.layouts.arrivals.parsing import case_numbers
from annie.files.layouts.cells import Cells
from annie.files.layouts.date_columns import read_dates
from annie.files.layouts.interface import Column, Settings, Sourced
from annie.files.layouts.layout import Layout
from annie.files.tables import Table
from annie.records.outcomes import answer_fields

_BIRTH_DATE = next(column for column in EXPORT_COLUMNS if column.key == "birth_date")


@dataclass(frozen=True, slots=True)
class OutcomeRecord:
    case: str
    seq: int | None  # With none, the birth date or the case alone must tell who is meant.
    employed: bool | None  # None means not known, never "no".
    birth_date: date | None = None
    other_outcomes: dict[str, str] = field(default_factory=dict, hash=False)  # As a member's.


class Outcomes(Layout[OutcomeRecord]):
    key = "outcomes"
    title = "Outcomes"
    help = "How each adult fared after arrival."
    examples = ({}, {"seq": "2", "employed": "N"}, {"case": "EXAMPLE-002", "employed": ""})
    fixed_columns = (
        CASE,
        replace(SEQ, help="The member's number. Not needed for a case with one adult."),
        replace(EMPLOYED, required=True, example="Y"),
        replace(_BIRTH_DATE, help="Tells who is meant where there is no Seq.", example=""),
    )

    def columns(
        self, settings: Settings | None = None, table: Table | None = None
    ) -> tuple[Column, ...]:
        return with_outcome_columns(self.fixed_columns, settings)

    def _entries(self, cells: Cells) -> Iterator[Sourced[OutcomeRecord]]:
        require_an_outcome(cells)
        # A person may span several rows, as when this is cut from the agency export.
        people: dict[tuple[str, int | None, date | None], list[int]] = defaultdict(list)
        born: list[date | None] = [None] * len(cells.table.rows)
        if "seq" not in cells:
            born = read_dates(cells, "birth_date", past=["birth_date"])["birth_date"]
        keys = zip(
            case_numbers(cells), cells.counts("seq", needed="seq" in cells), born, strict=True
        )
        for index, (case, seq, day) in enumerate(keys):
            if case and not cells.has_error(index):
                people[case, seq, day].append(index)
        columns = read_answers(cells)
        for (case, seq, day), rows in people.items():
            answers = {key: _agreed(cells, key, column, rows) for key, column in columns.items()}
            record = OutcomeRecord(case, seq, birth_date=day, **answer_fields(answers))
            yield Sourced(record, tuple(map(cells.row_number, rows)))


def _agreed(cells: Cells, key: str, column: list[str | None], rows: list[int]) -> str | None:
    first = next((index for index in rows if column[index]), rows[0])
    for index in rows:
        if column[index] not in (None, column[first]):
            message = f"Row {cells.row_number(first)} says otherwise of this person."
            cells.error(index, key, message, "Keep the right one, or give each their Seq.")
    return column[first]


OUTCOMES = Outcomes()
