"""People arrived, and booked to travel, in each month of a fiscal year."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Sum
from django.utils.dateformat import format as formatted

from annie.cases.models import Case
from annie.reports.display import charts
from annie.reports.display.tables import Column, Table
from annie.tenancy.scope import current_agency


@dataclass(frozen=True)
class Arrivals:
    table: Table
    chart: dict[str, Any]
    undated: int  # people with no arrival or travel date in the year


def arrivals(year: int) -> Arrivals:
    start = current_agency().fiscal_year_start(year)
    months = [
        date(start.year + month // 12, month % 12 + 1, 1)
        for month in range(start.month - 1, start.month + 11)
    ]
    actual = _by_month(year, Case.HAS_ARRIVED, "arrived_on")
    planned = _by_month(year, (Case.Status.PLACED,), "travel_on")
    arrived, booked = ([counts[month] for month in months] for counts in (actual, planned))
    columns = [Column("Month", "text"), Column("People arrived"), Column("Booked to travel")]
    rows = list(zip([formatted(month, "F Y") for month in months], arrived, booked, strict=True))
    return Arrivals(
        Table("arrivals", "Arrivals by month", columns, rows),
        charts.columns([formatted(month, "M") for month in months], booked, arrived, stacked=True),
        undated=actual.total() + planned.total() - sum(arrived) - sum(booked),
    )


def _by_month(year: int, statuses: tuple[str, ...], field: str) -> Counter[date | None]:
    cases = Case.objects.filter(fiscal_year=year, status__in=statuses)
    people: Counter[date | None] = Counter()
    for day, size in cases.values_list(field).annotate(Sum("size")):
        people[day and day.replace(day=1)] += size
    return people
