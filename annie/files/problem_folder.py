"""Reads a problem folder: cases, affiliates, scores and the optional tables. No Django."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from annie.files.problem_columns import (
    HEADERS,
    header_of,
    holds_remarks,
    is_headed_as_remarks,
    left_out,
)
from annie.files.tables import BadFile, Fault, Row, Table, is_missing, name_key, read_table
from annie.files.tables.faults import refusal
from annie.records.rules import SOME_NEEDS
from matching import PEOPLE, Affiliate, Case, Group, Priority, Problem, lower_bound, upper_bound
from matching.problem import KEEP

_LARGEST = 1_000_000
_TABLES = ("cases", "affiliates", "scores", "compatibility")
_SPREADSHEETS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


@dataclass(frozen=True)
class FolderCase:
    """`needs` holds the services other than people; `scores` only where the case can go."""

    id: str
    size: int
    needs: Mapping[str, int]
    scores: Mapping[str, float]
    unsupported: frozenset[str]


@dataclass(frozen=True)
class FolderAffiliate:
    """`capacity` counts people, and `services` holds the capacity of each other service."""

    id: str
    capacity: int
    services: Mapping[str, int]


@dataclass(frozen=True)
class ProblemFolder:
    """Cases are in order of arrival."""

    cases: tuple[FolderCase, ...]
    affiliates: tuple[FolderAffiliate, ...]
    services: tuple[str, ...]
    warnings: tuple[Fault, ...] = ()
    groups: tuple[Group, ...] = ()
    wishes: Mapping[str, Mapping[str, int]] = field(default_factory=dict)


def read_problem_folder(
    folder: Path | str,
    affiliates: Path | str | None = None,
    *,
    compatibility: bool = True,
    groups: Path | str | None = None,
    wishes: Path | str | None = None,
) -> ProblemFolder:
    """Read and check a folder. Raises `BadFile`, whose faults name file, row and column."""
    folder = Path(folder)
    paths = _spreadsheets(folder)
    # A CSV file wins over a workbook.
    files = {
        path.stem.lower(): path
        for suffix in (".xlsx", ".csv")
        for path in paths
        if path.suffix.lower() == suffix
    }
    known = [files[name] for name in _TABLES if name in files]
    for name, given in {"affiliates": affiliates, "groups": groups, "wishes": wishes}.items():
        if given is not None:
            path = Path(given)
            files[name] = path if path.exists() or not (folder / path).exists() else folder / path
            known.append(files[name])

    def read(name: str, *columns: str) -> Table:
        expect = [header for column in columns for header in HEADERS[column]]
        return read_table(files.get(name, folder / f"{name}.csv"), expect=expect)

    case_table, offices = read("cases", "case", "size"), read("affiliates", "affiliate", "capacity")
    services, ignored = _services(case_table, offices)
    needs = _amounts(case_table, "case", "size", services, least=1)
    capacities = _amounts(offices, "affiliate", "capacity", services, least=0)
    if not capacities:
        raise refusal(offices.name, "There are no affiliates below the header.", "")

    tables = [case_table, offices]
    grid = _Grid(list(needs), list(capacities), case_table.name, offices.name)
    if wishes is not None and "scores" not in files:
        scores = {case: dict.fromkeys(capacities, 0.0) for case in needs}
        message = "There is no such file, so every score is 0 and the wishes decide."
        ignored.append(Fault(file="scores.csv", message=message))
    else:
        tables.append(read("scores", "case"))
        scores = grid.read(tables[-1], _score_fault, ignored)
    unsupported: dict[str, frozenset[str]] = {}
    if compatibility and "compatibility" in files:
        tables.append(read("compatibility", "case"))
        for case, row in grid.read(tables[-1], _support_fault, ignored).items():
            unsupported[case] = frozenset(name for name in capacities if not row.get(name))
    grouped, ranks = [], {}
    if groups is not None:
        tables.append(read("groups", "case"))
        grouped = grid.read_groups(tables[-1], ignored)
    if wishes is not None:
        tables.append(read("wishes", "case"))
        ranks = grid.read(tables[-1], _rank_fault, ignored, every_case=False)
    ignored += _unread(paths, known)

    return ProblemFolder(
        cases=tuple(
            FolderCase(case, size, rest, scores[case], unsupported.get(case, frozenset()))
            for case, (size, rest) in needs.items()
        ),
        affiliates=tuple(FolderAffiliate(name, *amounts) for name, amounts in capacities.items()),
        services=tuple(services),
        warnings=(*(warning for table in tables for warning in table.warnings), *ignored),
        groups=tuple(grouped),
        wishes={case: {a: int(rank) for a, rank in row.items()} for case, row in ranks.items()},
    )


def to_problem(
    folder: ProblemFolder,
    *,
    max_fill: Decimal | float | str = 1,
    min_fill: Decimal | float | str = 0,
    min_avg_size: float | None = None,
    ignore_support: bool = False,
    priority: Priority = Priority.PEOPLE,
    group_floor: float = 1.0,
    keep: float = KEEP,
) -> Problem:
    """`max_fill` scales every service's capacity, and `min_fill` that of people alone."""
    cases = [
        Case(
            case.id,
            case.size,
            case.scores,
            needs=case.needs,
            unmet=dict.fromkeys(() if ignore_support else sorted(case.unsupported), (SOME_NEEDS,)),
        )
        for case in folder.cases
    ]
    affiliates = [
        Affiliate(
            office.id,
            upper={
                service: upper_bound(capacity, max_fill)
                for service, capacity in {PEOPLE: office.capacity, **office.services}.items()
            },
            lower={PEOPLE: lower_bound(office.capacity, min_fill)},
            min_avg_size=min_avg_size,
        )
        for office in folder.affiliates
    ]
    return Problem(
        cases,
        affiliates,
        priority=priority,
        groups=[group.replace(floor=group_floor) for group in folder.groups],
        capacity={office.id: office.capacity for office in folder.affiliates if folder.groups},
        wishes=folder.wishes,
        keep=keep,
    )


def _spreadsheets(folder: Path) -> list[Path]:
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        message = f"This folder cannot be opened: {(error.strerror or 'unknown cause').lower()}."
        remedy = "Give the folder that holds cases.csv, affiliates.csv and scores.csv."
        raise refusal(str(folder), message, remedy) from None
    # Excel and macOS keep files of their own beside the user's.
    return [
        path
        for path in paths
        if path.suffix.lower() in _SPREADSHEETS and not path.name.startswith(("~$", "."))
    ]


def _unread(paths: list[Path], known: Collection[Path]) -> list[Fault]:
    resolved = {path.resolve() for path in known}
    remedy = (
        "Annie reads one .csv or .xlsx file of each of these names: "
        f"{', '.join(_TABLES)}. If it is one of those, rename it."
    )
    optional = {name: f"To use it, give it to --{name}." for name in ("groups", "wishes")}
    return [
        Fault(
            file=path.name,
            message="This table was not read.",
            remedy=optional.get(path.stem.lower(), remedy),
        )
        for path in paths
        if path.resolve() not in resolved
    ]


def _require(table: Table, *names: str) -> list[int]:
    return table.require(*(header_of(table, name) for name in names))


def _services(cases: Table, offices: Table) -> tuple[list[str], list[Fault]]:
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


def _amounts(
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
class _Grid:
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


def _score_fault(score: float) -> str:
    if score < 0:
        return "A score cannot be negative. Leave the cell empty where the case cannot go."
    return "" if score <= _LARGEST else f"A score cannot be over {_LARGEST:,}."


def _rank_fault(rank: float) -> str:
    if rank == int(rank) and 1 <= rank <= _LARGEST:
        return ""
    return "Write 1 for a first choice, 2 for a second, and so on, or leave the cell empty."


def _support_fault(flag: float) -> str:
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
