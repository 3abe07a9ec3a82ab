"""Workbooks with a sheet of cases and a sheet of people, as KoboToolbox's exports have."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace

from annie.files.layouts.headers.by_values import is_of_another
from annie.files.tables import BadFile, Fault, Table, name_key
from annie.files.tables.faults import quoted
from annie.files.tables.table import Row
from annie.records.cases import FAMILY_COUNTS
from annie.records.member_fields import MEMBER_FIELDS
from annie.records.names import is_name_header

Guess = Callable[[Table], Mapping[str, str]]  # It gives a column's key for each known header.

MOST_SHEETS_TRIED = 6
_PERSONAL = {"seq", "relationship", "sex", "birth_date", "birth_year", "age", "age_group"}
_OF_CASE = {*FAMILY_COUNTS, "pool", "tied_to", "affiliate", "urgency"}
_OF_CASE |= {"allocated_on", "arrived_on", "assurance_due", "nationality", "language"}
_OF_MEMBER = {each.name for each in MEMBER_FIELDS}
# These are a repeat group's column and the main sheet's, in KoboToolbox and then in ODK.
_FORM_LINKS = (("_parent_index", "_index"), ("_submission__uuid", "_uuid"), ("PARENT_KEY", "KEY"))
_FORM_METADATA = {"start", "end", "today", "deviceid", "username", "KEY", "PARENT_KEY"}


@dataclass(frozen=True)
class JoinedTable(Table):
    """People's rows, each followed by its case's cells. A fault names the sheet that it is in."""

    cases_sheet: str = ""
    first_case_column: int = 0
    # These are under a row's case cells: its number on the sheet of cases, and if it has people.
    case_rows: Mapping[tuple[str, ...], tuple[int, bool]] = field(default_factory=dict)

    def fault(self, row: Row, position: int | None, message: str, remedy: str = "") -> Fault:
        fault = super().fault(row, position, message, remedy)
        number, has_people = self.case_rows.get(row.cells[self.first_case_column :], (0, True))
        if number and (not has_people or (position or 0) >= self.first_case_column):
            where = f"This is on the sheet {quoted(self.cases_sheet)}."
            return replace(fault, row=number, message=f"{message} {where}")
        return fault


def whole_table(table: Table, read_sheet: Callable[[str], Table], guess: Guess) -> Table:
    """Join the table to the sheet that completes it, if there is one. Raises `BadFile`."""
    found = [
        (people, cases, link)
        for other in _other_sheets(table, read_sheet)
        for people, cases in ((table, other), (other, table))
        if (link := _link(people, cases, guess))
    ]
    if not found:
        return without_form_marks(table)
    people, cases, link = max(
        found, key=lambda each: sum(len(guess(without_form_marks(t))) for t in each[:2])
    )
    return _joined(people, cases, link, guess, table.sheet)


def _other_sheets(table: Table, read_sheet: Callable[[str], Table]) -> Iterator[Table]:
    for sheet in [name for name in table.sheets if name != table.sheet][:MOST_SHEETS_TRIED]:
        try:
            yield read_sheet(sheet)
        except BadFile:
            continue  # It holds notes or a chart.


def _link(people: Table, cases: Table, guess: Guess) -> tuple[list[str], list[str]] | None:
    """Return, for each sheet, the cells that tell which case a row is of."""
    ours, theirs = (set(guess(without_form_marks(each)).values()) for each in (people, cases))
    for child, parent in _FORM_LINKS:
        if child in people.header and parent in cases.header and child not in cases.header:
            if ours and not ours & _PERSONAL:
                return None  # This repeat group lists something other than people.
            return _cells(people, child), _cells(cases, parent)
    # Two sheets of one shape, such as one for each month, do not complete each other.
    completes = (ours - theirs) & _PERSONAL and (theirs - ours) & _OF_CASE and "seq" not in theirs
    if not completes or "case" not in ours & theirs:
        return None
    [own, other] = [
        _cells(each, next((h for h, key in guess(each).items() if key == "case"), ""))
        for each in (people, cases)
    ]
    return (own, other) if set(filter(None, own)) & set(other) else None


def _cells(table: Table, header: str) -> list[str]:
    position = table.find(header)
    return [] if position is None else [cell.casefold() for cell in table.column(position)]


def _joined(
    people: Table, cases: Table, link: tuple[list[str], list[str]], guess: Guess, sheet: str
) -> Table:
    people, cases = without_form_marks(people), without_form_marks(cases)
    by_link = _case_rows(cases, link[1])
    ours, theirs = guess(people), guess(cases)
    positions = {key: people.header.index(header) for header, key in ours.items() if key}
    # A column that both sheets have is read once, and the case's cell fills an empty one.
    shared = {
        at: own
        for at, header in enumerate(cases.header)
        if (own := positions.get(theirs.get(header, ""), people.find(header))) is not None
    }
    added = [at for at in range(len(cases.header)) if at not in shared]
    header = (*people.header, *(cases.header[at] for at in added))
    name, warnings = people.name, []

    def joined(own: Row, case: Row | None) -> Row:
        if case is None:
            return Row(own.number, own.cells + ("",) * len(added))
        cells = list(own.cells)
        for at, position in shared.items():
            key, theirs_says = theirs.get(cases.header[at]), case.cells[at]
            personal = key in _OF_MEMBER - {"nationality"} or is_name_header(cases.header[at])
            if personal and own.cells != blank:
                continue  # This describes the head of the family alone.
            if (
                key in _OF_CASE - {"nationality", "language"}
                and theirs_says
                and cells[position].casefold() not in ("", theirs_says.casefold())
            ):
                message = f"Row {case.number} of {quoted(cases.sheet)} has {quoted(theirs_says)}."
                warnings.append(people.fault(own, position, f"{message} This cell was followed."))
            cells[position] = cells[position] or theirs_says
        return Row(own.number, (*cells, *(case.cells[at] for at in added)))

    blank = ("",) * len(people.header)
    rows = []
    for row, key in zip(people.rows, link[0], strict=True):
        rows.append(joined(row, by_link.get(key)))
        if key not in by_link:
            message = f"This person's case is not on the sheet {quoted(cases.sheet)}."
            warnings.append(people.fault(row, None, message, "Add it there."))
    peopled = set(link[0])
    alone = [row for key, row in by_link.items() if key not in peopled]
    for row in alone:
        rows.append(joined(Row(row.number, blank), row))
        message = (
            f"This case, on the sheet {quoted(cases.sheet)}, has nobody on {quoted(people.sheet)}. "
            "Unless it has a size, it was read as one person."
        )
        warnings.append(cases.fault(row, None, message, "Add its people."))
    message = (
        f"The people on {quoted(people.sheet)} were joined to the cases on {quoted(cases.sheet)}."
    )
    if unread := [each for each in people.sheets if each not in (people.sheet, cases.sheet)]:
        message += f" These sheets were not read: {', '.join(map(quoted, unread))}."
    earlier = [
        each
        for each in (*people.warnings, *cases.warnings)
        if not each.message.startswith("The workbook has several")
    ]
    return JoinedTable(
        **{each.name: getattr(people, each.name) for each in fields(Table)}
        | {"header": header, "rows": rows, "sheet": sheet}
        | {"warnings": (Fault(file=name, message=message), *earlier, *warnings)},
        cases_sheet=cases.sheet,
        first_case_column=len(people.header),
        case_rows={
            tuple(row.cells[at] for at in added): (row.number, key in peopled)
            for key, row in reversed(by_link.items())
        },
    )


def _case_rows(cases: Table, keys: list[str]) -> dict[str, Row]:
    rows: dict[str, Row] = {}
    faults = []
    for row, key in zip(cases.rows, keys, strict=True):
        first = rows.setdefault(key or f"\0{row.number}", row)
        if first.cells != row.cells:
            message = f"The sheet {quoted(cases.sheet)} has this case in row {first.number} too."
            faults.append(cases.fault(row, None, message, "Keep one row for each case."))
    if faults:
        raise BadFile(faults)
    return rows


def _without_groups(header: str) -> str:
    """A group stays where it changes the meaning, as in "sponsor/language"."""
    groups, _, name = header.rpartition("/")
    return header if is_of_another(groups) else name.strip() or header


def without_form_marks(table: Table) -> Table:
    """Drop a form's own columns, and the groups in its names: "members/dob" is "dob"."""
    if not any(name in table.header for link in _FORM_LINKS for name in link):
        return table
    kept = {
        at: header
        for at, header in enumerate(table.header)
        if not header.startswith(("_", "meta/")) and header not in _FORM_METADATA
    }
    short = {at: _without_groups(header) for at, header in kept.items()}
    keys = [name_key(name) for name in short.values()]
    # A label such as "Adult/Child" is not a group and a name, which are in lower case.
    names = [
        short[at]
        if keys.count(name_key(short[at])) == 1 and " " not in header and header != header.title()
        else header
        for at, header in kept.items()
    ]
    rows = [Row(row.number, tuple(row.cells[at] for at in kept)) for row in table.rows]
    return replace(table, header=tuple(names), rows=rows)
