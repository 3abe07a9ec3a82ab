"""Workbooks with a sheet of cases and a sheet of people, as KoboToolbox's exports have."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple

from annie.files.layouts.headers.by_values import is_of_another
from annie.files.tables import BadFile, Fault, Table, name_key
from annie.files.tables.faults import quoted
from annie.files.tables.table import Row
from annie.records.cases import FAMILY_COUNTS
from annie.records.field_types import Text
from annie.records.member_fields import MEMBER_FIELDS

Guess = Callable[[Table], Mapping[str, str]]  # It gives a column's key for each known header.

MOST_SHEETS_TRIED = 6
_PERSONAL = {"seq", "relationship", "sex", "birth_date", "birth_year", "age", "age_group"}
_OF_CASE = {*FAMILY_COUNTS, "pool", "tied_to", "affiliate", "urgency"}
_OF_CASE |= {"allocated_on", "arrived_on", "assurance_due"}
# On a sheet of cases these describe one person, and must not be copied to the whole family.
_NOT_SHARED = {
    *_PERSONAL,
    "birth_month",
    "education",
    "employed",
    *(f.name for f in MEMBER_FIELDS if isinstance(f, Text)),
}
# These are a repeat group's column and the main sheet's, in KoboToolbox and then in ODK.
_FORM_LINKS = (("_parent_index", "_index"), ("_submission__uuid", "_uuid"), ("PARENT_KEY", "KEY"))
_FORM_METADATA = {
    "start",
    "end",
    "today",
    "deviceid",
    "username",
    "key",
    "parentkey",
    "index",
    "parentindex",
}
_WITH_SLASH = {name_key(name) for each in MEMBER_FIELDS for name in each.headers if "/" in name}


class _Pair(NamedTuple):
    people: Table
    cases: Table
    # These give, for each row of each sheet, the cell that tells which case it is of.
    people_links: list[str]
    case_links: list[str]


@dataclass(frozen=True)
class JoinedTable(Table):
    """People's rows, each followed by its case's cells. A fault names the sheet that it is in."""

    cases_sheet: str = ""
    first_case_column: int = 0
    # Each row's number and case cells give its case's row number, and whether the case has people.
    case_rows: Mapping[tuple[int, tuple[str, ...]], tuple[int, bool]] = field(default_factory=dict)

    def fault(self, row: Row, position: int | None, message: str, remedy: str = "") -> Fault:
        fault = super().fault(row, position, message, remedy)
        number, has_people = self.case_rows.get(
            (row.number, row.cells[self.first_case_column :]), (0, True)
        )
        if number and (not has_people or (position or 0) >= self.first_case_column):
            where = f"This is on the sheet {quoted(self.cases_sheet)}."
            return replace(fault, row=number, message=f"{message} {where}")
        return fault


def whole_table(table: Table, read_sheet: Callable[[str], Table], guess: Guess) -> Table:
    """Join the table to the sheet that completes it, if there is one. Raises `BadFile`."""
    found = [
        pair
        for other in _other_sheets(table, read_sheet)
        for people, cases in ((table, other), (other, table))
        if (pair := _by_form_link(people, cases, guess) or _by_case_number(people, cases, guess))
    ]
    if not found:
        return without_form_marks(table)
    best = max(found, key=lambda pair: len(guess(pair.people)) + len(guess(pair.cases)))
    return _Join(best, guess).table(table.sheet)


def _other_sheets(table: Table, read_sheet: Callable[[str], Table]) -> Iterator[Table]:
    for sheet in [name for name in table.sheets if name != table.sheet][:MOST_SHEETS_TRIED]:
        try:
            yield read_sheet(sheet)
        except BadFile:
            continue  # It holds notes or a chart.


def _by_form_link(people: Table, cases: Table, guess: Guess) -> _Pair | None:
    for child, parent in _FORM_LINKS:
        links = _cells(people, child), _cells(cases, parent)
        if all(links) and cases.find(child) is None:
            pair = _Pair(_form_answers(people), _form_answers(cases), *links)
            # A repeat group may list something other than people, such as visits.
            known = set(guess(pair.people).values())
            return pair if not known or known & _PERSONAL else None
    return None


def _by_case_number(people: Table, cases: Table, guess: Guess) -> _Pair | None:
    ours, theirs = ({key: header for header, key in guess(t).items()} for t in (people, cases))
    # Two sheets of one shape, such as one for each month, do not complete each other.
    more = theirs.keys() - ours
    if not (more and (ours.keys() - theirs) & _PERSONAL):
        return None
    if "seq" in theirs or "case" not in ours.keys() & theirs:
        return None
    own, other = _cells(people, ours["case"]), _cells(cases, theirs["case"])
    # A list of languages or conditions has several rows for a case, and is no sheet of cases.
    lists_cases = more & _OF_CASE or len(set(other)) == len(other)
    related = set(filter(None, own)) & set(other)
    return _Pair(people, cases, own, other) if lists_cases and related else None


def _cells(table: Table, header: str) -> list[str]:
    position = table.find(header)
    return [] if position is None else [cell.casefold() for cell in table.column(position)]


class _Join:
    def __init__(self, pair: _Pair, guess: Guess) -> None:
        self._pair, self._people, self._cases = pair, pair.people, pair.cases
        ours, theirs = guess(pair.people), guess(pair.cases)
        self._keys = [theirs.get(header, "") for header in pair.cases.header]
        positions = {key: pair.people.header.index(header) for header, key in ours.items() if key}
        # A column that both sheets have is read once, and the case's cell fills an empty one.
        self._shared = {
            at: own
            for at, header in enumerate(pair.cases.header)
            if (own := positions.get(self._keys[at], pair.people.find(header))) is not None
        }
        self._added = [at for at in range(len(self._keys)) if at not in self._shared]
        # The guess is made without the agency's settings, so it leaves out names, and only them.
        self._names = {header for header, key in theirs.items() if not key}
        self._warnings: list[Fault] = []
        self._case_rows: dict[tuple[int, tuple[str, ...]], tuple[int, bool]] = {}

    def table(self, sheet: str) -> Table:
        people, cases = self._people, self._cases
        rows = list(self._rows())
        earlier = [
            each
            for each in (*people.warnings, *cases.warnings)
            if not each.message.startswith("The workbook has several")
        ]
        changed: dict[str, Any] = {
            "header": (*people.header, *(cases.header[at] for at in self._added)),
            "rows": rows,
            "sheet": sheet,
            "formatted_numbers": (*people.formatted_numbers, *cases.formatted_numbers),
            "warnings": (
                Fault(file=people.name, message=self._summary()),
                *earlier,
                *self._warnings,
            ),
        }
        return JoinedTable(
            **{each.name: getattr(people, each.name) for each in fields(Table)} | changed,
            cases_sheet=cases.sheet,
            first_case_column=len(people.header),
            case_rows=self._case_rows,
        )

    def _summary(self) -> str:
        ours, theirs = self._people.sheet, self._cases.sheet
        message = f"The people on {quoted(ours)} were joined to the cases on {quoted(theirs)}."
        if own := [self._cases.header[at] for at in self._added if self._keys[at] in _NOT_SHARED]:
            message += " These columns do not say whom they describe, and count only for a case "
            message += f"with no people: {', '.join(map(quoted, own))}."
        if unread := [each for each in self._people.sheets if each not in (ours, theirs)]:
            message += f" These sheets were not read: {', '.join(map(quoted, unread))}."
        return message

    def _rows(self) -> Iterator[Row]:
        people, cases = self._people, self._cases
        by_link = _case_rows(cases, self._pair.case_links)
        for row, link in zip(people.rows, self._pair.people_links, strict=True):
            if case := by_link.get(link):
                yield self._joined(row, case, has_people=True)
            else:
                message = f"This person's case is not on the sheet {quoted(cases.sheet)}."
                self._warnings.append(people.fault(row, None, message, "Add it there."))
                yield Row(row.number, row.cells + ("",) * len(self._added))
        peopled = set(self._pair.people_links)
        for link, case in by_link.items():
            if link not in peopled:
                message = (
                    f"This case, on the sheet {quoted(cases.sheet)}, has nobody on "
                    f"{quoted(people.sheet)}. Unless it has a size, it was read as one person."
                )
                self._warnings.append(cases.fault(case, None, message, "Add its people."))
                blank = Row(case.number, ("",) * len(people.header))
                yield self._joined(blank, case, has_people=False)

    def _joined(self, own: Row, case: Row, *, has_people: bool) -> Row:
        given = [
            "" if has_people and key in _NOT_SHARED else cell
            for key, cell in zip(self._keys, case.cells, strict=True)
        ]
        cells = list(own.cells)
        for at, position in self._shared.items():
            if has_people and self._cases.header[at] in self._names:
                continue  # The family's name must not be given to a person whose own is blank.
            differs = given[at] and cells[position].casefold() not in ("", given[at].casefold())
            if differs and self._keys[at] in _OF_CASE:
                message = (
                    f"Row {case.number} of {quoted(self._cases.sheet)} has {quoted(given[at])}. "
                    "This cell was followed."
                )
                self._warnings.append(self._people.fault(own, position, message))
            cells[position] = cells[position] or given[at]
        added = tuple(given[at] for at in self._added)
        self._case_rows[own.number, added] = case.number, has_people
        return Row(own.number, (*cells, *added))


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
    is_form = {"_index", "_uuid"} & {header.lower() for header in table.header}
    return _form_answers(table) if is_form else table


def _form_answers(table: Table) -> Table:
    """Drop a form's own columns, and the groups in its names: "members/dob" is "dob"."""
    kept = {
        at: header
        for at, header in enumerate(table.header)
        if not header.startswith(("_", "meta/")) and name_key(header) not in _FORM_METADATA
    }
    short = {at: _without_groups(header) for at, header in kept.items()}
    keys = [name_key(name) for name in short.values()]
    names = [
        short[at]
        if keys.count(name_key(short[at])) == 1 and name_key(header) not in _WITH_SLASH
        else header
        for at, header in kept.items()
    ]
    rows = [Row(row.number, tuple(row.cells[at] for at in kept)) for row in table.rows]
    return replace(table, header=tuple(names), rows=rows)
