"""Scores that an agency supplies: expected employment for each case at each affiliate."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from annie.files.layouts.affiliate_names import AffiliateNames
from annie.files.layouts.arrivals.columns import CASE
from annie.files.layouts.arrivals.parsing import case_numbers
from annie.files.layouts.cell_values import holds_words_only, number_headers
from annie.files.layouts.cells import Cells
from annie.files.layouts.interface import Column, Settings, Sourced
from annie.files.layouts.layout import Layout
from annie.files.tables import Fault, Table
from annie.files.tables.faults import BadValue, quoted
from annie.files.tables.numbers import parse_number

AFFILIATE = "affiliate:"
HIGHEST_SCORE = 100


@dataclass(frozen=True, slots=True)
class ScoreRecord:
    case: str
    scores: Mapping[str, float | None]  # None marks an affiliate where the case cannot go.


class Scores(Layout[ScoreRecord]):
    key = "scores"
    title = "Scores"
    help = "Optional. A research partner's own scores for each case at each affiliate."
    fixed_columns = (CASE,)
    examples = ({}, {"case": "EXAMPLE-002"})

    def columns(
        self, settings: Settings | None = None, table: Table | None = None
    ) -> tuple[Column, ...]:
        known = settings.affiliates if settings else None
        if known is None and table:
            known = dict.fromkeys(number_headers(table, CASE), ())
        elif known is None:
            known = {"Example Affiliate A": (), "Example Affiliate B": ()}
        help = "The case's score there. Empty or NA: the case cannot go there."
        affiliates = (
            Column(AFFILIATE + name, name, tuple(spellings), help=help, example="0.45")
            for name, spellings in known.items()
        )
        return (CASE, *affiliates)

    def _entries(self, cells: Cells) -> Iterator[Sourced[ScoreRecord]]:
        keys = [key for key in cells.positions if key.startswith(AFFILIATE)]
        if not keys:
            message, remedy = "No column is an affiliate's.", "Head each with an affiliate's name."
            cells.errors.append(Fault(file=cells.table.name, message=message, remedy=remedy))
        elif absent := [
            quoted(name) for name in cells.settings.affiliates or () if AFFILIATE + name not in keys
        ]:
            message = f"The file has no scores for {', '.join(absent)}."
            cells.warnings.append(Fault(file=cells.table.name, message=message))
        mark = cells.decimal_mark(keys)

        def score(text: str) -> float:
            number = parse_number(text, mark)
            if not 0 <= number <= HIGHEST_SCORE:
                remedy = "Give the number of adults expected to have the outcome, such as 0.45."
                raise BadValue(f"A score is from 0 to {HIGHEST_SCORE}.", remedy)
            return number

        columns = {key.removeprefix(AFFILIATE): cells.values(key, score) for key in keys}
        records = (
            (index, ScoreRecord(case, {name: column[index] for name, column in columns.items()}))
            for index, case in enumerate(case_numbers(cells))
            if case
        )
        return cells.once_each(records, lambda record: record.case, "case", "case")

    def _unmapped(self, cells: Cells, header: str) -> None:
        """Report an error, because a column left out would close its affiliate to every case."""
        if holds_words_only(cells.table, header):
            super()._unmapped(cells, header)
            return
        why = AffiliateNames(cells).unknown(header)
        cells.errors.append(cells.table.header_fault(header, why.message, why.remedy))


SCORES = Scores()
