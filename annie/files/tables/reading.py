"""Reading a file of any supported kind. Its content decides the kind, not its name."""

import re
from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path

from annie.files.tables.decoding import decode
from annie.files.tables.delimited import delimited_rows, find_delimiter
from annie.files.tables.faults import refusal
from annie.files.tables.header_detection import shape
from annie.files.tables.limits import Limits, megabytes, too_large
from annie.files.tables.table import Table
from annie.files.tables.text import name_key

DEFAULT_LIMITS = Limits()
_SAVE_AS = (
    "Open it in Excel or LibreOffice, choose File, then Save As, "
    "and pick the type that ends in .xlsx."
)
_NOT_A_TABLE = "Choose the spreadsheet itself, as an Excel workbook (.xlsx) or as CSV."
# These formats are known by their first bytes. Calamine can read the first two, but it lays out
# every sheet in memory, so a few kilobytes could claim gigabytes before any limit is checked.
_OTHER_KINDS = {
    rb"\xd0\xcf\x11\xe0": (
        "an old Excel file (.xls), or a workbook with a password",
        f"{_SAVE_AS} Remove any password first.",
    ),
    rb"PK\x03\x04.{26}mimetypeapplication/vnd\.oasis": ("an OpenDocument file (.ods)", _SAVE_AS),
    rb"%PDF": ("a PDF document", _NOT_A_TABLE),
    rb"\x1f\x8b": ("a compressed archive", _NOT_A_TABLE),
    rb"\x89PNG|\xff\xd8\xff": ("a picture", _NOT_A_TABLE),
}


def read_table(
    source: str | PathLike[str] | bytes,
    name: str = "",
    *,
    expect: Iterable[str] = (),
    encoding: str | None = None,
    sheet: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Table:
    """Read a CSV, TSV or XLSX file, given as a path or as bytes. Raises `BadFile`.

    `name` is what messages call the file. Column names in `expect` help to find the header
    below a title, and the right sheet. `encoding` serves for text that is not Unicode.
    """
    if not isinstance(source, bytes):
        name = name or Path(source).name
        source = _load(Path(source), name, limits)
    if len(source) > limits.file_bytes:
        raise too_large(name, megabytes(limits.file_bytes))
    expected = frozenset(map(name_key, expect))
    for signature, (kind, remedy) in _OTHER_KINDS.items():
        if re.match(signature, source, re.DOTALL):
            raise refusal(name, f"This is {kind}.", remedy)
    if source.startswith(b"PK\x03\x04"):
        from annie.files.tables.workbook import read_workbook

        return read_workbook(source, name, expected, sheet, limits)
    return _read_text(source, name, expected, encoding, limits)


def _load(path: Path, name: str, limits: Limits) -> bytes:
    try:
        if path.stat().st_size > limits.file_bytes:
            raise too_large(name, megabytes(limits.file_bytes))
        with path.open("rb") as file:
            return file.read(limits.file_bytes + 1)  # A pipe has no size to check first.
    except OSError as error:
        message = f"{path} cannot be opened: {(error.strerror or 'unknown cause').lower()}."
        raise refusal(name, message, "Check the path.") from None


def _read_text(
    content: bytes, name: str, expected: frozenset[str], encoding: str | None, limits: Limits
) -> Table:
    text, encoding, warnings = decode(content, name, encoding)
    text = text.rstrip("\0")
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        raise refusal(name, "The file holds binary data, where a table holds text.", _SAVE_AS, row)
    if text[:200].lstrip("\ufeff \r\n").lower().startswith(("<!doctype", "<html", "<?xml")):
        raise refusal(name, "This is a web page or an XML document, not a table.", _SAVE_AS)
    delimiter = find_delimiter(text)
    table = shape(delimited_rows(text, delimiter, name), name, expected, limits)
    return replace(
        table, encoding=encoding, delimiter=delimiter, warnings=(*warnings, *table.warnings)
    )
