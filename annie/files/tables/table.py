"""A table as read from a file: tidy text, and the place each row came from."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from annie.files.tables.faults import BadFile, BadValue, Fault, quoted
from annie.files.tables.numbers import decimal_mark, parse_number
from annie.files.tables.text import is_missing, name_key


class Row(NamedTuple):
    number: int  # This is the number that a spreadsheet shows.
    cells: tuple[str, ...]  # There is one for each header.


@dataclass(frozen=True)
class Table:
    """Headers are distinct and never empty, and blank rows are left out."""

    name: str
    header: tuple[str, ...]
    rows: Sequence[Row]
    header_row: int = 1
    encoding: str = ""  # It is empty for a workbook.
    delimiter: str = ""
    sheet: str = ""  # This sheet was read.
    sheets: tuple[str, ...] = ()  # Any of these could be read.
    warnings: tuple[Fault, ...] = ()
    hashtags: tuple[tuple[str, str], ...] = ()  # These are headers, each with the HXL tag below it.
    # These are texts that Excel shows, such as SY-000412, each with the number behind it.
    formatted_numbers: tuple[tuple[str, str], ...] = ()

    def find(self, *names: str) -> int | None:
        """The position of the first of these columns, ignoring letter case and spaces."""
        found = (self._positions.get(name_key(name)) for name in names)
        return next((position for position in found if position is not None), None)

    def require(self, *names: str) -> list[int]:
        """The position of each column. Raises `BadFile`, naming all that are absent."""
        absent = [name for name in names if self.find(name) is None]
        if absent:
            present = ", ".join(map(quoted, self.header[:8]))
            raise BadFile(
                self.header_fault(
                    "",
                    f"There is no column {quoted(name)}; the header starts {present}.",
                    "Add the column, or correct its name.",
                )
                for name in absent
            )
        return [self._positions[name_key(name)] for name in names]

    def column(self, position: int) -> list[str]:
        return [row.cells[position] for row in self.rows]

    def numbers(self, positions: Sequence[int], *, whole: bool = False) -> list[list[float | None]]:
        """For each row, these columns as numbers; None where empty or NA.

        The columns share one decimal mark. Raises `BadFile`, naming every bad cell.
        """
        distinct = {row.cells[position] for row in self.rows for position in positions}
        mark = decimal_mark(distinct, self.delimiter)
        known: dict[str, float | None] = {}
        bad: dict[str, BadValue] = {}
        for cell in distinct:
            try:
                known[cell] = None if is_missing(cell) else parse_number(cell, mark, whole=whole)
            except BadValue as problem:
                bad[cell] = problem
        if bad:
            raise BadFile(
                self.fault(row, position, why.message, why.remedy)
                for row in self.rows
                for position in positions
                if (why := bad.get(row.cells[position]))
            )
        return [[known[row.cells[position]] for position in positions] for row in self.rows]

    def fault(self, row: Row, position: int | None, message: str, remedy: str = "") -> Fault:
        """A fault in one cell, or in the whole row when `position` is None."""
        return Fault(
            file=self.name,
            row=row.number,
            column="" if position is None else self.header[position],
            value="" if position is None else row.cells[position],
            message=message,
            remedy=remedy,
        )

    def header_fault(self, column: str, message: str, remedy: str = "") -> Fault:
        """Return a fault in one header, or in the whole header row when `column` is empty."""
        row = self.header_row
        return Fault(file=self.name, row=row, column=column, message=message, remedy=remedy)

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name_key(name): position for position, name in enumerate(self.header)}
