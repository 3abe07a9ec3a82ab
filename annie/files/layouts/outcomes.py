"""Who was employed 90 days after arrival."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from annie.files.layouts.arrivals import codes
from annie.files.layouts.arrivals.columns import CASE, EMPLOYED, SEQ
from annie.files.layouts.arrivals.parsing import case_numbers
from annie.files.layouts.cells import Cells
from annie.files.layouts.interface import Sourced
from annie.files.layouts.layout import Layout


@dataclass(frozen=True, slots=True)
class OutcomeRecord:
    case: str
    seq: int
    employed: bool | None  # None means not known, never "no".


class Outcomes(Layout[OutcomeRecord]):
    key = "outcomes"
    title = "Outcomes"
    help = "Whether each adult was employed 90 days after arrival."
    examples = ({}, {"seq": "2", "employed": "N"}, {"case": "EXAMPLE-002", "employed": ""})
    fixed_columns = (
        CASE,
        replace(SEQ, required=True),
        replace(EMPLOYED, required=True, example="Y"),
    )

    def _entries(self, cells: Cells) -> Iterator[Sourced[OutcomeRecord]]:
        # A person may span several rows, as when this is cut from the agency export.
        people: dict[tuple[str, int], list[int]] = defaultdict(list)
        keys = zip(case_numbers(cells), cells.counts("seq", needed=True), strict=True)
        for index, (case, seq) in enumerate(keys):
            if case and seq is not None:
                people[case, seq].append(index)
        employed = cells.values("employed", codes.yes_no_parser(cells, codes.OUTCOMES))
        for (case, seq), rows in people.items():
            first = next((index for index in rows if employed[index] is not None), rows[0])
            for index in rows:
                if employed[index] not in (None, employed[first]):
                    message = f"Row {cells.row_number(first)} says the opposite of this person."
                    cells.error(index, "employed", message, "Keep only the right one.")
            record = OutcomeRecord(case, seq, employed[first])
            yield Sourced(record, tuple(map(cells.row_number, rows)))


OUTCOMES = Outcomes()
