"""Each affiliate's capacity for a fiscal year."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from annie.files.layouts.affiliate_names import AffiliateNames
from annie.files.layouts.cell_values import at_most
from annie.files.layouts.cells import Cells
from annie.files.layouts.interface import Column, Settings, Sourced
from annie.files.layouts.layout import Layout
from annie.files.tables import Table
from annie.files.tables.faults import BadValue

SERVICE = "service:"
LONGEST_REFERENCE = 100
_FISCAL_YEAR = re.compile(
    r"(?:f?fy)?[ '’-]*(?:((?:19|20)?\d\d) ?[-–/] ?)?((?:19|20)?\d\d)(?:[.,]0+)?", re.IGNORECASE
)
_AFFILIATE = Column(
    "affiliate",
    "Affiliate",
    ("Affiliate Name", "Name", "Office"),
    required=True,
    help="Its name, or one of its other spellings.",
    example="Example Affiliate A",
)
_YEAR = Column(
    "fiscal_year",
    "Fiscal Year",
    ("FY", "Year"),
    required=True,
    help="The year in which it ends: 2025, FY25 or 2024-25.",
    example="2025",
)
_PEOPLE = Column(
    "people",
    "Capacity",
    ("People", "Individuals", "Approved Capacity", "Approved"),
    required=True,
    help="In people. 0 is zero, not unlimited.",
    example="120",
)
_REFERENCE = Column(
    "reference",
    "Reference",
    ("Ref", "Approval Reference"),
    help="The letter or notice that approves it.",
    example="EXAMPLE-LETTER-1",
)
_REASON = Column("reason", "Reason", ("Note", "Notes", "Comment"), help="Why it is set or changed.")


@dataclass(frozen=True, slots=True)
class CapacityRecord:
    affiliate: str
    fiscal_year: int
    people: int
    services: Mapping[str, int] = field(default_factory=dict)  # Empty cells are left out.
    reference: str = ""
    reason: str = ""


class Capacities(Layout[CapacityRecord]):
    key = "capacities"
    title = "Capacities"
    help = "One row for each affiliate and fiscal year."
    examples = ({}, {"affiliate": "Example Affiliate B", "people": "45"})
    fixed_columns = (_AFFILIATE, _YEAR, _PEOPLE, _REFERENCE, _REASON)

    def columns(
        self, settings: Settings | None = None, table: Table | None = None
    ) -> tuple[Column, ...]:
        settings = settings or Settings()
        year = _YEAR
        if settings.fiscal_year:
            year = replace(year, required=False, example=str(settings.fiscal_year))
        services = (
            Column(SERVICE + name, name, help="A count. Empty is no limit.", example="30")
            for name in settings.services
        )
        return (_AFFILIATE, year, _PEOPLE, *services, _REFERENCE, _REASON)

    def _entries(self, cells: Cells) -> Iterator[Sourced[CapacityRecord]]:
        usual_year = cells.settings.fiscal_year
        affiliates = AffiliateNames(cells).column("affiliate", needed=True)
        years = cells.values("fiscal_year", _fiscal_year, needed=not usual_year)
        people = cells.counts("people", needed=True)
        services = {name: cells.counts(SERVICE + name) for name in cells.settings.services}
        references = cells.values("reference", lambda text: at_most(LONGEST_REFERENCE, text))
        reasons = cells.values("reason", str)
        records = []
        for index, affiliate in enumerate(affiliates):
            year, capacity = years[index] or usual_year, people[index]
            if affiliate and year and capacity is not None and not cells.has_error(index):
                counts = {
                    name: count
                    for name, column in services.items()
                    if (count := column[index]) is not None
                }
                notes = references[index] or "", reasons[index] or ""
                records.append((index, CapacityRecord(affiliate, year, capacity, counts, *notes)))
        return cells.once_each(
            records,
            lambda each: (each.affiliate, each.fiscal_year),
            "affiliate",
            "affiliate and year",
        )


def _fiscal_year(text: str) -> int:
    found = _FISCAL_YEAR.fullmatch(text)
    if not found or (found[1] and (int(found[2]) - int(found[1])) % 100 != 1):
        raise BadValue(
            "This is not a fiscal year.", "Write the year in which it ends, such as 2025."
        )
    return int(found[2]) if len(found[2]) == 4 else 2000 + int(found[2])


CAPACITIES = Capacities()
