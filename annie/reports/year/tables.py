"""The tables of the year's report, for its exports and the API."""

from collections.abc import Iterator

from annie.reports.display.tables import Table
from annie.reports.year.arrivals import arrivals
from annie.reports.year.capacity_use import outlook
from annie.reports.year.employment import employment
from annie.reports.year.groups import year_groups
from annie.tenancy.actor import Actor


def year_tables(actor: Actor, year: int) -> Iterator[Table]:
    """Each is worked out only when it is reached."""
    yield from (part(year).table for part in (outlook, arrivals, employment))
    if groups := year_groups(actor, year):
        yield groups.table
