"""Numbers as people write them, with the decimal mark decided for many cells at once."""

import math
import re
import unicodedata
from collections.abc import Iterable

from annie.files.tables.faults import BadValue
from annie.files.tables.text import ascii_digits

_DIGIT_SPACING = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPING = {".": ",", ",": "."}
_WRITTEN_WITH = {
    mark: re.compile(
        rf"[+-]?(([1-9]\d{{0,2}}(\{group}\d{{3}})+|\d+)(\{mark}\d*)?|\{mark}\d+)([eE][+-]?\d+)?"
    )
    for mark, group in _GROUPING.items()
}


def decimal_mark(cells: Iterable[str], delimiter: str = "") -> str:
    """The mark that the cells prove, else the one their delimiter implies, else ""."""
    proven = set()
    undecided = set()
    for cell in cells:
        if "." in cell or "," in cell:
            marks = _possible_marks(_bare(cell))
            if len(marks) == 1:
                proven.add(marks[0])
            elif marks:
                undecided.add("." if "." in cell else ",")
    if proven:
        return proven.pop() if len(proven) == 1 else ""
    if delimiter == ";":
        return "" if "." in undecided else ","
    return "" if delimiter != "," and "," in undecided else "."


def parse_number(cell: str, mark: str = ".", *, whole: bool = False) -> float:
    """`mark` settles only cells such as 1,234, which can be read two ways."""
    text = _bare(cell)
    marks = _possible_marks(text)
    if not marks:
        raise BadValue("This is not a number.", "Write it in digits, without units.")
    if _EITHER_WAY.fullmatch(text):
        if not mark:
            raise BadValue(
                "This could be a decimal or a number in the thousands.",
                "Write numbers without thousands separators, and use one decimal mark.",
            )
    else:
        mark = marks[0]
    number = float(text.replace(_GROUPING[mark], "").replace(mark, "."))
    if cell.endswith("%"):
        number /= 100
    if not math.isfinite(number):
        raise BadValue("This number is too large.", "Check it for a typing mistake.")
    if whole and (not number.is_integer() or cell.endswith("%")):
        raise BadValue("This is not a whole number.", "Write a count, such as 12.")
    return number


def number_text(number: float) -> str:
    """A workbook's number as text that has only one reading."""
    if number.is_integer() and abs(number) < 1e15:
        return str(int(number))
    text = repr(number)
    return f"{text}0" if _EITHER_WAY.fullmatch(text) else text


def _bare(cell: str) -> str:
    if not cell.isascii():
        cell = ascii_digits(unicodedata.normalize("NFKC", cell)).replace("−", "-")
        # Arabic has its own marks for thousands and decimals, and each has only one reading.
        cell = cell.replace("\u066c", "")
        if "\u066b" in cell:
            cell = cell.replace("\u066b", ".")
            cell += "0" * bool(_EITHER_WAY.fullmatch(cell))
    return _DIGIT_SPACING.sub("", cell.removesuffix("%").rstrip())


def _possible_marks(text: str) -> list[str]:
    return [mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(text)]
