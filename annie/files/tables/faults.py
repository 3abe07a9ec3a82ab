"""What is wrong with a file, where, and what to do about it."""

from collections.abc import Iterable
from dataclasses import dataclass

LONGEST_VALUE_SHOWN = 60


@dataclass(frozen=True, slots=True, kw_only=True)
class Fault:
    """An error or a warning. `str(fault)` is the whole of it, for the user."""

    file: str = ""
    row: int | None = None  # Rows count from 1, as in a spreadsheet.
    column: str = ""
    value: str = ""
    message: str
    remedy: str = ""

    def __str__(self) -> str:
        place = [
            self.file,
            f"row {self.row}" if self.row else "",
            f"column {quoted(self.column)}" if self.column else "",
            f"value {quoted(self.value)}" if self.value else "",
        ]
        where = ", ".join(filter(None, place))
        what = f"{self.message} {self.remedy}".strip()
        return f"{where}: {what}" if where else what


class BadFile(Exception):
    """A file cannot be used. Carries every fault found, not just the first."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class BadValue(ValueError):
    """One cell cannot be read. Whoever catches this knows the cell's place."""

    def __init__(self, message: str, remedy: str) -> None:
        super().__init__(message, remedy)
        self.message, self.remedy = message, remedy


def refusal(file: str, message: str, remedy: str, row: int | None = None) -> BadFile:
    return BadFile([Fault(file=file, row=row, message=message, remedy=remedy)])


def quoted(value: str) -> str:
    """Quote a user's text for a message, shortened and without control characters."""
    if len(value) > LONGEST_VALUE_SHOWN:
        value = value[:LONGEST_VALUE_SHOWN] + "…"
    return '"' + "".join(c if c.isprintable() else " " for c in value) + '"'
