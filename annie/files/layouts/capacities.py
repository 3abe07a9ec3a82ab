"""Each affiliate's capacity for a fiscal year."""

from collections.abc import Iterator
from dataclasses import replace

from annie.files.layouts.affiliate_names import AffiliateNames
from annie.files.layouts.capacity_columns import (
    PEOPLE,
    CapacityRecord,
    counts_people,
    read_capacities,
    service_columns,
    yearly_columns,
)
from annie.files.layouts.cell_values import at_most
from annie.files.layouts.cells import Cells
from annie.files.layouts.interface import Column, Settings, Sourced
from annie.files.layouts.layout import Layout
from annie.files.tables import Table

__all__ = ["CAPACITIES", "CapacityRecord"]

LONGEST_REFERENCE = 100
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
    PEOPLE,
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
        yearly = tuple(yearly_columns(settings, table, bare=True))
        needed = not any(column.aliases for column in yearly)
        year = replace(_YEAR, required=needed)
        if settings.fiscal_year:
            year = replace(year, required=False, example=str(settings.fiscal_year))
        headers = filter(counts_people, table.header if table else ())
        people = replace(_PEOPLE, required=needed, aliases=(*_PEOPLE.aliases, *headers))
        services = service_columns(settings, table)
        return (_AFFILIATE, year, people, *services, *yearly, _REFERENCE, _REASON)

    def _entries(self, cells: Cells) -> Iterator[Sourced[CapacityRecord]]:
        affiliates = AffiliateNames(cells).column("affiliate", needed=True)
        references = cells.values("reference", lambda text: at_most(LONGEST_REFERENCE, text))
        reasons = cells.values("reason", str)
        records = [
            (index, replace(each, reference=references[index] or "", reason=reasons[index] or ""))
            for index, row in enumerate(read_capacities(cells, affiliates, needed=True))
            for each in row
            if not cells.has_error(index)
        ]
        return cells.once_each(
            records,
            lambda each: (each.affiliate, each.fiscal_year),
            "affiliate",
            "affiliate and year",
        )


CAPACITIES = Capacities()
