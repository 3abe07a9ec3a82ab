"""Economic series as FRED publishes them: a date, and a column named after each series."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial

from annie.files.layouts.cell_values import number_headers
from annie.files.layouts.cells import Cells
from annie.files.layouts.date_columns import read_dates
from annie.files.layouts.interface import Column, Settings, Sourced
from annie.files.layouts.layout import Layout
from annie.files.tables import Fault, Table
from annie.files.tables.numbers import parse_number

SERIES = "series:"
_DAY = Column(
    "day",
    "observation_date",
    ("Date", "Month", "Period"),
    required=True,
    help="The first day of the month or quarter.",
    example="2024-01-01",
)


@dataclass(frozen=True, slots=True)
class MacroRecord:
    series: str  # in capitals, such as EMRATIO
    day: date
    value: float


class Macro(Layout[MacroRecord]):
    key = "macro"
    title = "Economic series"
    help = "Optional. Monthly figures on the economy, as FRED exports them."
    examples = ({}, {"day": "2024-02-01"})
    fixed_columns = (_DAY,)

    def columns(
        self, settings: Settings | None = None, table: Table | None = None
    ) -> tuple[Column, ...]:
        names = map(str.upper, number_headers(table, _DAY)) if table else ["EXAMPLE"]
        help = "The series' value. Empty or a full stop where there is none."
        return (_DAY, *(Column(SERIES + name, name, help=help, example="60.0") for name in names))

    def _entries(self, cells: Cells) -> Iterator[Sourced[MacroRecord]]:
        keys = [key for key in cells.positions if key.startswith(SERIES)]
        if not keys:
            message, remedy = "There is no column of values.", "Add one, named after the series."
            cells.errors.append(Fault(file=cells.table.name, message=message, remedy=remedy))
        days = read_dates(cells, "day", past={"day"}, needed=True, monthly=True)["day"]
        mark = cells.decimal_mark(keys)
        records = (
            (index, MacroRecord(key.removeprefix(SERIES), day, value))
            for key in keys
            for index, value in enumerate(cells.values(key, partial(_value, mark)))
            if value is not None and (day := days[index])
        )
        return cells.once_each(records, lambda each: (each.series, each.day), "day", "date")


def _value(mark: str, text: str) -> float:
    # FRED's rates are in per cent already, so 4.1% is 4.1.
    return parse_number(text.removesuffix("%"), mark)


MACRO = Macro()
