"""Writing a table so that a spreadsheet runs none of it, and Annie reads it back unchanged."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import chain
from typing import Any

from annie.files.tables.text import GUARDED

Cell = str | int | float | Decimal | bool | date | None

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_FORMULA_STARTS = tuple("=+-@＝＋－＠")
_LONGEST_TEXT = 32_767  # Excel holds no more in a cell.
_MOST_ROWS = 1_048_576


def write_csv(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    """UTF-8 with a byte-order mark, which is how Excel knows it for UTF-8."""
    text = io.StringIO()
    # Quoting all text keeps a cell whole in a spreadsheet that splits at semicolons or tabs.
    for row in chain([header], rows):
        cells = [_csv_cell(cell) for cell in row]
        risky = any(";" in cell or "\t" in cell for cell in cells)
        csv.writer(text, quoting=csv.QUOTE_ALL if risky else csv.QUOTE_MINIMAL).writerow(cells)
    return text.getvalue().encode("utf-8-sig")


def write_xlsx(
    header: Sequence[str],
    rows: Iterable[Sequence[Cell]],
    *,
    sheet: str = "Annie",
    text_columns: Iterable[int] = (),
) -> bytes:
    """One sheet with a frozen header. What is later typed into `text_columns` stays text too."""
    import xlsxwriter

    file = io.BytesIO()
    # It is built in memory, because temporary files would leave personal data on the disk.
    with xlsxwriter.Workbook(file, {"in_memory": True, "remove_timezone": True}) as workbook:
        formats = {
            "text": workbook.add_format({"num_format": "@"}),
            "date": workbook.add_format({"num_format": "yyyy-mm-dd"}),
            "time": workbook.add_format({"num_format": "yyyy-mm-dd hh:mm"}),
        }
        page = workbook.add_worksheet(sheet)
        as_text = set(text_columns)
        bold = workbook.add_format({"bold": True, "num_format": "@"})
        for column, title in enumerate(header):
            style = formats["text"] if column in as_text else None
            page.set_column(column, column, min(max(len(title) + 4, 14), 40), style)
            _write_text(page, 0, column, title, bold)
        number = 0
        for number, row in enumerate(rows, start=1):
            if number >= _MOST_ROWS:
                raise ValueError(f"A workbook holds {_MOST_ROWS:,} rows at most; export CSV.")
            for column, cell in enumerate(row):
                _write_cell(page, number, column, cell, formats)
        page.freeze_panes(1, 0)
        page.autofilter(0, 0, number, max(len(header) - 1, 0))
    return file.getvalue()


def _csv_cell(cell: Cell) -> str:
    if isinstance(cell, str):
        runs = cell.lstrip().startswith(_FORMULA_STARTS) or cell.startswith(("\t", "\r"))
        return f"'{cell}" if runs or GUARDED.match(cell) else cell
    if isinstance(cell, bool):
        return "Y" if cell else "N"
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds")
    return "" if cell is None or _is_not_finite(cell) else str(cell)


def _write_cell(page: Any, row: int, column: int, cell: Cell, formats: dict[str, Any]) -> None:
    if cell is None or cell == "" or _is_not_finite(cell):
        return
    if isinstance(cell, str):
        _write_text(page, row, column, cell, formats["text"])
    elif isinstance(cell, bool):
        page.write_string(row, column, _csv_cell(cell))
    elif isinstance(cell, date):
        style = formats["time" if isinstance(cell, datetime) else "date"]
        page.write_datetime(row, column, cell, style)
    else:
        page.write_number(row, column, cell)


def _write_text(page: Any, row: int, column: int, text: str, style: Any) -> None:
    if len(text) >= _LONGEST_TEXT:
        raise ValueError(f"Row {row + 1} has more text than a workbook's cell holds; export CSV.")
    if text.startswith("<r>") and text.endswith("</r>"):
        text += " "  # Otherwise xlsxwriter takes it for markup and does not escape it.
    page.write_string(row, column, f"'{text}" if GUARDED.match(text) else text, style)


def _is_not_finite(cell: Cell) -> bool:
    return isinstance(cell, float) and not math.isfinite(cell)
