"""Reads and checks each table of a problem folder."""

from collections.abc import Callable
from dataclasses import dataclass

from annie.files.problem_columns import (
    header_of,
    holds_remarks,
    is_headed_as_remarks,
    left_out,
)
from annie.files.tables import BadFile, Fault, Row, Table, is_missing, name_key
from matching import PEOPLE, Group

_LARGEST = 1_000_000


def _require(table: Table, *names: str) -> list[int]:
    return table.require(*(header_of(table, name) for name in names))


def shared_services(cases: Table, offices: Table) -> tuple[list[str], list[Fault]]:
    """The further columns that both tables have, and a warning for each that may be mistyped."""
    warnings: list[Fault] = []

    def further(table: Table, *main: str) -> list[str]:
        taken, names = _require(table, *main), []
        for position, name in enumerate(table.header):
            if is_headed_as_remarks(name) and holds_remarks(table, position):
                warnings.append(left_out(table, name))
            elif position not in taken:
                names.append(name)
        return names

    needed = set(map(name_key, further(cases, "case", "size")))
    offered = further(offices, "affiliate", "capacity")
    services = [name for name in offered if name_key(name) in needed]

    for name in services:
        if name_key(name) == PEOPLE:
            message = 'People are already counted by "size" and "capacity".'
            raise BadFile([offices.header_fault(name, message, "Rename or delete this column.")])
    message = f"{cases.name} has no such column, so it is not counted as a service."
    return services, warnings + [
        offices.header_fault(name, message) for name in offered if name not in services
    ]


def _named_rows(table: Table, kind: str, faults: list[Fault]) -> dict[str, Row]:
    (position,) = _require(table, kind)
    rows: dict[str, Row] = {}
    for row in table.rows:
        name = row.cells[position]
        # Affiliates head the columns of the other files, where spelling is forgiven.
        key = name_key(name) if kind == "affiliate" else name
        if not name:
            faults.append(table.fault(row, position, f"The {kind} is missing.", "Fill it in."))
        elif key in rows:
            message = f"This {kind} is repeated: it is also in row {rows[key].number}."
            faults.append(table.fault(row, position, message, "Keep one of the two."))
        else:
            rows[key] = row
    return rows


def read_amounts(
    table: Table, kind: str, main: str, services: list[str], least: int
) -> dict[str, tuple[int, dict[str, int]]]:
    """For each named row, its number of people and its amount of each service."""
    faults: list[Fault] = []
    _named_rows(table, kind, faults)
    key, *positions = _require(table, kind, main) + table.require(*services)
    amounts = {}
    for row, numbers in zip(
        table.rows, _numbers(table, positions, faults, whole=True), strict=False
    ):
        for position, number in zip(positions, numbers, strict=True):
            smallest = least if position == positions[0] else 0
            if number is None or not smallest <= number <= _LARGEST:
                cause = (
                    "missing" if number is None else "negative" if number < 0 else "out of range"
                )
                remedy = f"Give a whole number from {smallest} to {_LARGEST:,}."
                faults.append(table.fault(row, position, f"The number is {cause}.", remedy))
        people, *rest = (int(number or 0) for number in numbers)
        amounts[row.cells[key]] = (people, dict(zip(services, rest, strict=True)))
    _refuse(faults)
    return amounts


@dataclass(frozen=True)
class CaseGrid:
    """The shape of a table with a row for each case and a column for each affiliate."""

    cases: list[str]
    affiliates: list[str]
    cases_file: str
    affiliates_file: str

    def read(
        self,
        table: Table,
        judge: Callable[[float], str],
        warnings: list[Fault],
        *,
        every_case: bool = True,
    ) -> dict[str, dict[str, float]]:
        faults: list[Fault] = []
        self._match_rows(table, faults, every_case)
        columns = self._match_columns(table, faults, warnings)
        (key,) = _require(table, "case")
        grid = {}
        for row, numbers in zip(
            table.rows, _numbers(table, list(columns.values()), faults), strict=False
        ):
            given = {a: n for a, n in zip(columns, numbers, strict=True) if n is not None}
            grid[row.cells[key]] = given
            for name, number in given.items():
                if message := judge(number):
                    faults.append(table.fault(row, columns[name], message))
        _refuse(faults)
        return grid

    def read_groups(self, table: Table, warnings: list[Fault]) -> list[Group]:
        """Each further column is a way of grouping. Letter case and spaces do not part a group."""
        faults: list[Fault] = []
        self._match_rows(table, faults, every_case=False)
        (key,) = _require(table, "case")
        if len(table.header) == 1:
            remedy = 'Add a column for each way of grouping, such as "family size".'
            faults.append(table.header_fault("", "There is no column of groups.", remedy))
        _refuse(faults)
        groups = []
        for position, column in enumerate(table.header):
            if is_headed_as_remarks(column):
                warnings.append(left_out(table, column))
            elif position != key:
                found: dict[str, tuple[str, list[str]]] = {}
                for row in table.rows:
                    if not is_missing(name := row.cells[position]):
                        found.setdefault(name_key(name), (name, []))[1].append(row.cells[key])
                groups += [Group(column, name, ids) for name, ids in sorted(found.values())]
        return groups

    def _match_rows(self, table: Table, faults: list[Fault], every_case: bool) -> None:
        rows, known = _named_rows(table, "case", faults), set(self.cases)
        for name, row in rows.items():
            if name not in known:
                message = f"This case is unknown: it is not in {self.cases_file}."
                remedy = "Write it the same way in both files, with any leading zeros."
                faults.append(table.fault(row, _require(table, "case")[0], message, remedy))
        message = f"This case of {self.cases_file} is missing."
        faults += [
            Fault(
                file=table.name, column="case", value=name, message=message, remedy="Add its row."
            )
            for name in self.cases
            if every_case and name not in rows
        ]

    def _match_columns(
        self, table: Table, faults: list[Fault], warnings: list[Fault]
    ) -> dict[str, int]:
        columns = {}
        for name in self.affiliates:
            if (position := table.find(name)) is None:
                message = f"This affiliate of {self.affiliates_file} is missing."
                faults.append(table.header_fault(name, message, "Add its column."))
            else:
                columns[name] = position
        used = {*_require(table, "case"), *columns.values()}
        for position, name in enumerate(table.header):
            if position in used:
                continue
            if len(columns) == len(self.affiliates) and holds_remarks(table, position):
                warnings.append(left_out(table, name))
            else:
                message = f"This affiliate is unknown: it is not in {self.affiliates_file}."
                remedy = "Correct its name, or delete the column."
                faults.append(table.header_fault(name, message, remedy))
        return columns


def score_fault(score: float) -> str:
    if score < 0:
        return "A score cannot be negative. Leave the cell empty where the case cannot go."
    return "" if score <= _LARGEST else f"A score cannot be over {_LARGEST:,}."


def rank_fault(rank: float) -> str:
    if rank == int(rank) and 1 <= rank <= _LARGEST:
        return ""
    return "Write 1 for a first choice, 2 for a second, and so on, or leave the cell empty."


def support_fault(flag: float) -> str:
    return "" if flag in (0, 1) else "Write 1 where the case is supported, and 0 where it is not."


def _numbers(
    table: Table, positions: list[int], faults: list[Fault], *, whole: bool = False
) -> list[list[float | None]]:
    try:
        return table.numbers(positions, whole=whole)
    except BadFile as bad:
        faults += bad.faults
        return []


def _refuse(faults: list[Fault]) -> None:
    if faults:
        raise BadFile(sorted(faults, key=lambda fault: fault.row or float("inf")))
