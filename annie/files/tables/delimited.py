"""The rows of a CSV or TSV file."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from annie.files.tables.faults import refusal
from annie.files.tables.table import Row
from annie.files.tables.text import tidy

DELIMITERS = ("\t", ";", ",", "|")
_DECLARED = re.compile(r'\ufeff*"?sep=([\t;,|])"?[\t;,|]*[\r\n]', re.IGNORECASE)
# Some systems write a cell this way to keep Excel from dropping leading zeros.
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_SPACE_AFTER_QUOTE = re.compile(r'(?<=[^"\s])" +(?=[\t;,|\r\n]|\Z)')


class _TidyCells(dict[str, str]):
    """Most cells repeat, so each spelling is tidied, and held in memory, once."""

    def __missing__(self, cell: str) -> str:
        formula = _TEXT_FORMULA.fullmatch(cell)
        self[cell] = tidied = tidy(formula[1] if formula else cell)
        return tidied


def find_delimiter(text: str) -> str:
    """The delimiter that cuts most of the first rows into the same number of cells."""
    if declared := _DECLARED.match(text):
        return declared[1]
    sample = text.lstrip()[:200_000]

    def fit(delimiter: str) -> tuple[int, int]:
        rows = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter)
        try:
            widths = [len(row) for row in islice(filter(any, rows), 50)]
        except csv.Error:
            return 0, 0
        # Rows may stop short of the header's width, but decimal commas never split a header.
        split = [width for width in widths if width > 1]
        return len(split), max(Counter(split).values(), default=0)

    best = max(DELIMITERS, key=fit)
    return best if fit(best)[0] else ","


def delimited_rows(text: str, delimiter: str, name: str) -> Iterator[Row]:
    """Every row that is not blank."""
    first = 2 if _DECLARED.match(text) else 1
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if '" ' in text and not _well_quoted(text, delimiter):
        text = _SPACE_AFTER_QUOTE.sub('"', text)
    tidied = _TidyCells().__getitem__
    number = 0
    try:
        for number, raw in enumerate(_records(text, delimiter), start=1):
            if any(raw) and number >= first and any(cells := tuple(map(tidied, raw))):
                yield Row(number, cells)
    except csv.Error as error:
        if "field limit" in str(error):
            message = f"A cell in this row is over {csv.field_size_limit():,} characters long."
            remedy = "Look for a quotation mark that is never closed, or shorten the cell."
            raise refusal(name, message, remedy, number + 1) from None
        raise refusal(
            name,
            "A quotation mark in this row is never closed, or stands inside a quoted cell.",
            'Close the quotation, write a quotation mark inside one as "", or save the file again.',
            number + 1,
        ) from None


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    # Without strict mode, one stray quotation mark would silently swallow the later rows.
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8", newline="")
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)


def _well_quoted(text: str, delimiter: str) -> bool:
    try:
        for _ in _records(text, delimiter):
            pass
    except csv.Error:
        return False
    return True
