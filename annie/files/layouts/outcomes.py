"""Who was employed 90 days after arrival."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from annie.files.layouts.arrivals import codes
from annie.files.layouts.arrivals.columns import CASE, EMPLOYED, EXPORT_COLUMNS, SEQ
from annie.files.layouts.arrivals.parsing import case_numbers
from annie.files.layouts.cells import Cells
from annie.files.layouts.date_columns import read_dates
from annie.files.layouts.interface import Sourced
from annie.files.layouts.layout import Layout

_BIRTH_DATE = next(column for column in EXPORT_COLUMNS if column.key == "birth_date")


@dataclass(frozen=True, slots=True)
class OutcomeRecord:
    case: str
    seq: int | None  # With none, the birth date or the case alone must tell who is meant.
    employed: bool | None  # None means not known, never "no".
    birth_date: date | None = None


class Outcomes(Layout[OutcomeRecord]):
    key = "outcomes"
    title = "Outcomes"
    help = "Whether each adult was employed 90 days after arrival."
    examples = ({}, {"seq": "2", "employed": "N"}, {"case": "EXAMPLE-002", "employed": ""})
    fixed_columns = (
        CASE,
        replace(SEQ, help="The member's number. Not needed for a case with one adult."),
        replace(EMPLOYED, required=True, example="Y"),
        replace(_BIRTH_DATE, help="Tells who is meant where there is no Seq.", example=""),
    )

    def _entries(self, cells: Cells) -> Iterator[Sourced[OutcomeRecord]]:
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
        employed = cells.values("employed", codes.yes_no_parser(cells, codes.OUTCOMES))
        for (case, seq, day), rows in people.items():
            first = next((index for index in rows if employed[index] is not None), rows[0])
            for index in rows:
                if employed[index] not in (None, employed[first]):
                    message = f"Row {cells.row_number(first)} says the opposite of this person."
                    cells.error(
                        index, "employed", message, "Keep the right one, or give each their Seq."
                    )
            record = OutcomeRecord(case, seq, employed[first], day)
            yield Sourced(record, tuple(map(cells.row_number, rows)))


OUTCOMES = Outcomes()
