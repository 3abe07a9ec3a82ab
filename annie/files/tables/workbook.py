"""The table in an XLSX workbook."""

import zlib
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime
from itertools import islice
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile

from python_calamine import CalamineError, CalamineWorkbook

from annie.files.tables.faults import Fault, quoted, refusal
from annie.files.tables.header_detection import ROWS_SEARCHED_FOR_HEADER, names_found, shape
from annie.files.tables.limits import Limits
from annie.files.tables.numbers import number_text
from annie.files.tables.sheet_xml import Survey, prepare
from annie.files.tables.table import Row, Table
from annie.files.tables.text import name_key, tidy
from annie.files.tables.xlsx_package import Package

MOST_SHEETS_SEARCHED = 20
_DAMAGE = (
    ArithmeticError,
    BadZipFile,
    CalamineError,
    EOFError,
    LookupError,
    OSError,
    ParseError,
    RuntimeError,  # The archive has a password, or an unknown compression.
    ValueError,
    zlib.error,
)


def read_workbook(
    content: bytes, name: str, expected: frozenset[str], sheet: str | None, limits: Limits
) -> Table:
    numbers: dict[str, str] = {}
    try:
        package = Package(content, name, limits)
        chosen, rows = _best_sheet(package, _candidates(package, sheet), expected, numbers)
    except BaseException as error:
        # A panic in calamine's Rust code is not an `Exception`, and its class cannot be imported.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        raise refusal(
            name,
            "The file is damaged, or is not an Excel workbook.",
            "Open it in your spreadsheet program and save it again as .xlsx or CSV.",
        ) from None
    table = shape(iter(rows), name, expected, limits)
    warnings = table.warnings
    if not sheet and len(package.visible_sheets) > 1:
        message = f"The workbook has several sheets. Only {quoted(chosen)} was read."
        warnings += (Fault(file=name, message=message),)
    return replace(
        table,
        sheet=chosen,
        sheets=tuple(package.visible_sheets),
        warnings=warnings,
        formatted_numbers=tuple((tidy(shown), digits) for shown, digits in numbers.items()),
    )


def _candidates(package: Package, wanted: str | None) -> list[str]:
    if not wanted:
        return package.visible_sheets[:MOST_SHEETS_SEARCHED]
    if found := [sheet for sheet in package.sheets if name_key(sheet) == name_key(wanted)]:
        return found
    present = ", ".join(map(quoted, package.visible_sheets))
    raise refusal(package.name, f"There is no sheet {quoted(wanted)}.", f"Choose from {present}.")


def _best_sheet(
    package: Package, sheets: list[str], expected: frozenset[str], numbers: dict[str, str]
) -> tuple[str, list[Row]]:
    """The first of the sheets with most expected names; with none expected, the first table."""
    best: tuple[str, list[Row]] = "", []
    best_fit = 0, False, False
    for sheet in sheets:
        rows = _sheet_rows(package, sheet, numbers)
        top = rows[:ROWS_SEARCHED_FOR_HEADER]
        found = max((names_found(row.cells, expected) for row in top), default=0)
        is_table = sum(sum(map(bool, row.cells)) > 1 for row in top) > 1
        if (fit := (found, is_table, bool(rows))) > best_fit:
            best, best_fit = (sheet, rows), fit
        if is_table and not expected:
            break
    return best


def _sheet_rows(package: Package, sheet: str, numbers: dict[str, str]) -> list[Row]:
    file, survey = prepare(package, sheet, numbers)
    if file is None:
        return []
    with CalamineWorkbook.from_filelike(file) as workbook:
        cells = workbook.get_sheet_by_name(sheet)
        top, left = cells.start or (0, 0)
        # Calamine starts at the sheet's first row, but at the first column that has a value.
        rows = list(_as_text(islice(cells.iter_rows(), top, None), top, left, survey))
        for (first, column), (last, _) in cells.merged_cell_ranges or ():
            if last > first and (position := survey.position_of(column)) is not None:
                _fill_down(rows, first + 1, last + 1, position)
    return rows


def _as_text(values: Iterator[list], top: int, left: int, survey: Survey) -> Iterator[Row]:
    known: dict[object, str] = {}

    def text(value: object) -> str:
        if value is True or value is False:  # A dict would take these for 1 and 0.
            return str(value).upper()
        if (found := known.get(value)) is None:
            found = known[value] = _cell_text(value)
        return found

    margin = ("",) * left
    for index, raw in enumerate(values, start=top):
        if any(cells := tuple(map(text, raw))):
            yield Row(survey.row_number(index), margin + cells)


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        return number_text(value)
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return value.isoformat() if isinstance(value, date) else tidy(str(value))


def _fill_down(rows: list[Row], first: int, last: int, position: int) -> None:
    """A cell merged over several rows belongs to each of them."""
    at = bisect_left(rows, first, key=lambda row: row.number)
    if at == len(rows) or rows[at].number != first or position >= len(rows[at].cells):
        return
    value = rows[at].cells[position]
    for below in range(at + 1, len(rows)):
        number, cells = rows[below]
        if not value or number > last or cells[position]:
            break
        rows[below] = Row(number, (*cells[:position], value, *cells[position + 1 :]))
