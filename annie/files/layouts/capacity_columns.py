"""Columns of capacity, which a file of affiliates and a file of capacities may both have."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from annie.files.layouts.cells import Cells
from annie.files.layouts.headers.words import words_of
from annie.files.layouts.interface import Column, Settings
from annie.files.tables import Table
from annie.files.tables.faults import BadValue

PEOPLE = "people"
SERVICE = "service:"
YEARLY = "year:"  # The year and the figure's own key follow, as in "year:2027:people".
_YEARS = r"(?:((?:19|20)?\d\d) ?[-–/] ?(?:fy)?)?((?:19|20)?\d\d)"
_YEAR_CELL = re.compile(rf"(?:f?fy)?[ '’-]*{_YEARS}(?:[.,]0+)?", re.IGNORECASE)
# In a header, two digits are a year only after FY: "Capacity 18-19" may be a range of ages.
_YEAR_IN_HEADER = re.compile(rf"(?:f?fy[ '’_-]*|(?<!\d)(?=20\d\d)){_YEARS}(?!\d)", re.IGNORECASE)
_CAPACITY = words_of("capacity slots places quota capacité capacidad cupo cupos plazas")
_CAPACITY |= words_of("Kapazität Plätze Kontingent السعة الاستيعابية")
_ASIDES = words_of(
    "approved annual yearly total max maximum fiscal year FY people number count refugees "
    "resettlement personnes accueil annuelle personas acogida anual Personen الطاقة القدرة"
)


@dataclass(frozen=True, slots=True)
class CapacityRecord:
    affiliate: str
    fiscal_year: int
    people: int | None  # It is None where the year has figures for services only.
    services: Mapping[str, int] = field(default_factory=dict)  # Empty cells are left out.
    reference: str = ""
    reason: str = ""


def service_columns(settings: Settings, table: Table | None) -> Iterator[Column]:
    for name in settings.services:
        headers = [each for each in (table.header if table else ()) if _counts(each, name)]
        help = "A count. Empty is no limit."
        yield Column(SERVICE + name, name, tuple(headers), help=help, example="30")


def yearly_columns(settings: Settings, table: Table | None, *, bare: bool) -> Iterator[Column]:
    """Yield columns for each year that a header names. With `bare`, "FY27" alone is a capacity."""
    rests: dict[int, dict[str, str]] = defaultdict(dict)
    for header in table.header if table else ():
        if (found := _YEAR_IN_HEADER.search(header)) and (year := _last_year(found)):
            rests[year][header] = header.replace(found[0], " ")
    for year, headers in sorted(rests.items()):
        people = (
            header
            for header, rest in headers.items()
            if counts_people(rest) or (bare and words_of(rest) <= _ASIDES)
        )
        yield Column(f"{YEARLY}{year}:{PEOPLE}", f"Capacity for {year}", tuple(people))
        for name in settings.services:
            own = (header for header, rest in headers.items() if _counts(rest, name))
            yield Column(f"{YEARLY}{year}:{SERVICE}{name}", f"{name} for {year}", tuple(own))


def counts_people(header: str) -> bool:
    words = words_of(header)
    return bool(words & _CAPACITY) and words <= _CAPACITY | _ASIDES


def _counts(header: str, service: str) -> bool:
    words, own = words_of(header), words_of(service)
    return bool(own) and own <= words <= own | _CAPACITY | _ASIDES


def read_capacities(
    cells: Cells, affiliates: Sequence[str | None], *, needed: bool
) -> list[list[CapacityRecord]]:
    """Return each row's capacities, one for each year. `needed` refuses an empty Capacity."""
    usual_year = cells.settings.fiscal_year
    keys = [key for key in cells.positions if key == PEOPLE or key.startswith((SERVICE, YEARLY))]
    columns = {key: cells.counts(key, needed=needed and key == PEOPLE) for key in keys}
    years = cells.values("fiscal_year", _fiscal_year) if keys else []
    records = []
    for index, affiliate in enumerate(affiliates):
        figures: dict[int, dict[str, int]] = defaultdict(dict)
        for key, column in columns.items():
            if (amount := column[index]) is None or cells.has_error(index):
                continue
            year, figure = years[index] or usual_year, key
            if key.startswith(YEARLY):
                _, named, figure = key.split(":", 2)
                year = int(named)
            if not year:
                remedy = "Fill in the Fiscal Year, or put the year in the header."
                cells.error(index, key, "This figure has no fiscal year.", remedy)
            elif figures[year].setdefault(figure, amount) != amount:
                message = f"Another column gives {figures[year][figure]:,} for {year}."
                cells.error(index, key, message, "Leave out one of the two columns.")
        records.append([_record(affiliate or "", *each) for each in figures.items()])
    return records


def _record(affiliate: str, year: int, figures: Mapping[str, int]) -> CapacityRecord:
    services = {key.removeprefix(SERVICE): n for key, n in figures.items() if key != PEOPLE}
    return CapacityRecord(affiliate, year, figures.get(PEOPLE), services)


def _fiscal_year(text: str) -> int:
    if (found := _YEAR_CELL.fullmatch(text)) and (year := _last_year(found)):
        return year
    raise BadValue("This is not a fiscal year.", "Write the year in which it ends, such as 2025.")


def _last_year(found: re.Match[str]) -> int | None:
    if found[1] and (int(found[2]) - int(found[1])) % 100 != 1:
        return None
    return int(found[2]) if len(found[2]) == 4 else 2000 + int(found[2])
