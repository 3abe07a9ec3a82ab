"""Reads a problem folder: cases, affiliates, scores and the optional tables. No Django."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from annie.files.problem_columns import HEADERS
from annie.files.problem_tables import (
    CaseGrid,
    rank_fault,
    read_amounts,
    score_fault,
    shared_services,
    support_fault,
)
from annie.files.tables import Fault, Table, read_table
from annie.files.tables.faults import refusal
from annie.records.rules import SOME_NEEDS
from matching import PEOPLE, Affiliate, Case, Group, Priority, Problem, lower_bound, upper_bound
from matching.problem import KEEP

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
    services, ignored = shared_services(case_table, offices)
    needs = read_amounts(case_table, "case", "size", services, least=1)
    capacities = read_amounts(offices, "affiliate", "capacity", services, least=0)
    if not capacities:
        raise refusal(offices.name, "There are no affiliates below the header.", "")

    tables = [case_table, offices]
    grid = CaseGrid(list(needs), list(capacities), case_table.name, offices.name)
    if wishes is not None and "scores" not in files:
        scores = {case: dict.fromkeys(capacities, 0.0) for case in needs}
        message = "There is no such file, so every score is 0 and the wishes decide."
        ignored.append(Fault(file="scores.csv", message=message))
    else:
        tables.append(read("scores", "case"))
        scores = grid.read(tables[-1], score_fault, ignored)
    unsupported: dict[str, frozenset[str]] = {}
    if compatibility and "compatibility" in files:
        tables.append(read("compatibility", "case"))
        for case, row in grid.read(tables[-1], support_fault, ignored).items():
            unsupported[case] = frozenset(name for name in capacities if not row.get(name))
    grouped, ranks = [], {}
    if groups is not None:
        tables.append(read("groups", "case"))
        grouped = grid.read_groups(tables[-1], ignored)
    if wishes is not None:
        tables.append(read("wishes", "case"))
        ranks = grid.read(tables[-1], rank_fault, ignored, every_case=False)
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
