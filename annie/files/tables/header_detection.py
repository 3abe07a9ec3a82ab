"""From the rows of a file to a table: finding the header and making rows equally long."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from annie.files.tables.faults import BadFile, Fault, quoted, refusal
from annie.files.tables.limits import Limits, too_large
from annie.files.tables.skipped_rows import data_rows
from annie.files.tables.table import Row, Table
from annie.files.tables.text import name_key

ROWS_SEARCHED_FOR_HEADER = 30
MOST_OVERLONG_ROWS_NAMED = 100


def shape(rows: Iterator[Row], name: str, expected: frozenset[str], limits: Limits) -> Table:
    top = list(islice(rows, ROWS_SEARCHED_FOR_HEADER))
    if not top:
        raise refusal(name, "The file is empty.", "Export it again, with its header row.")
    at = _header_position(top, expected)
    header = top[at]
    width = len(header.cells)
    if sum(map(bool, header.cells)) > limits.columns:
        raise too_large(name, f"{limits.columns:,} columns")
    body, warnings = _body(chain(top[at + 1 :], rows), header, name, limits)

    names: dict[int, str] = {}
    for position in range(width):
        if header.cells[position]:
            names[position] = " ".join(header.cells[position].split())
        elif any(row.cells[position] for row in body):
            names[position] = f"Column {column_letters(position)}"
    _refuse_repeated_names(names, header, name)
    if len(names) < width:
        body = [Row(row.number, tuple(row.cells[kept] for kept in names)) for row in body]
    skipped = [row for row in top[at + 1 : at + 2] if body and row.number < body[0].number]
    tags = [
        (names[position], cell)
        for row in skipped
        for position, cell in enumerate(row.cells)
        if position in names and cell.startswith("#")
    ]
    headers = tuple(names.values())
    return Table(name, headers, body, header.number, warnings=tuple(warnings), hashtags=tuple(tags))


def names_found(cells: Sequence[str], expected: frozenset[str]) -> int:
    return len(expected.intersection(map(name_key, cells)))


def column_letters(position: int) -> str:
    rest, letter = divmod(position, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + letter)


def _header_position(top: list[Row], expected: frozenset[str]) -> int:
    """Find the row with most expected names, or else the first that is too full for a title."""
    filled = [sum(map(bool, row.cells)) for row in top]
    full = [at for at, count in enumerate(filled) if count > max(filled) / 2]
    found = [names_found(row.cells, expected) for row in top]
    best = max(range(len(top)), key=lambda at: (found[at], at in full))
    # One match may be chance: a title, or a cell of data, that reads like a column's name.
    if found[best] > 1 or (found[best] and (best in full or best == 0 < filled[0] - 1)):
        return best
    return full[0]


def _body(
    rows: Iterator[Row], header: Row, name: str, limits: Limits
) -> tuple[list[Row], list[Fault]]:
    width = len(header.cells)
    most_rows = min(limits.rows, limits.cells // width)
    body: list[Row] = []
    overlong: list[Fault] = []
    uneven: list[int] = []
    for row in rows:
        if len(row.cells) != width:
            if len(row.cells) > 1:
                uneven.append(row.number)
            if any(row.cells[width:]):
                overlong.append(_overlong(row, width, name))
                if len(overlong) == MOST_OVERLONG_ROWS_NAMED:
                    break
            row = Row(row.number, row.cells[:width] + ("",) * (width - len(row.cells)))
        if len(body) < most_rows:
            body.append(row)
        else:
            over = (
                f"{limits.rows:,} rows" if most_rows == limits.rows else f"{limits.cells:,} cells"
            )
            raise too_large(name, over)
    body, warnings = data_rows(body, header, name)
    if uneven or overlong:
        kept = {row.number for row in body}
        uneven = [number for number in uneven if number in kept]
        cut_short = len(overlong) == MOST_OVERLONG_ROWS_NAMED
        if cut_short or any(fault.row in kept for fault in overlong):
            raise BadFile(overlong)
    # Some programs always write uneven rows. A few mean a cut-off file or a stray separator.
    if uneven and len(uneven) <= max(1, len(body) // 20) < len(body):
        message = "This row has more or fewer cells than the others."
        remedy = "Check that it is complete, and that its cells are under the right headers."
        warnings += [Fault(file=name, row=row, message=message, remedy=remedy) for row in uneven]
    return body, warnings


def _overlong(row: Row, width: int, name: str) -> Fault:
    return Fault(
        file=name,
        row=row.number,
        value=next(filter(None, row.cells[width:])),
        message=f"This row has more cells than the header's {width}.",
        remedy="Put quotation marks around any cell that holds the separator, or name the column.",
    )


def _refuse_repeated_names(names: dict[int, str], header: Row, file: str) -> None:
    first: dict[str, int] = {}
    faults = [
        Fault(
            file=file,
            row=header.number,
            message=f"Columns {column_letters(earlier)} and {column_letters(position)} "
            f"are both called {quoted(name)}.",
            remedy="Rename or delete one of them.",
        )
        for position, name in names.items()
        if (earlier := first.setdefault(name_key(name), position)) != position
    ]
    if faults:
        raise BadFile(faults)
