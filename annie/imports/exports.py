"""The agency's lists as tables, in the layouts that they are imported from."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

from django.db.models import QuerySet

from annie.affiliates.models import Affiliate
from annie.affiliates.selectors import counted_services
from annie.cases.conversion import records_of
from annie.cases.ledger import ledger
from annie.cases.models import Case
from annie.cases.outcome_kinds import all_outcomes
from annie.cases.wishes import wishes_of
from annie.files.layouts import AFFILIATES, ARRIVALS, EXPORT_HEADER, Layout, Settings, export_rows
from annie.files.layouts.affiliates import CONTACT_COLUMNS
from annie.files.layouts.arrivals.names import NAME_COLUMNS
from annie.files.layouts.arrivals.outcome_columns import outcome_column
from annie.files.layouts.arrivals.writing import occasional_columns
from annie.files.layouts.cell_values import join_list
from annie.files.layouts.interface import Column
from annie.files.layouts.own_columns import own_cells
from annie.files.layouts.ranks import choice_column
from annie.files.layouts.travel import AIRPORT, FLIGHT, TIME
from annie.files.tables import Cell
from annie.imports.selectors import reading_settings
from annie.records.cases import CaseRecord, MemberRecord
from annie.records.own_fields import PREFIX
from annie.tenancy.scope import current_agency

Rows = list[list[Cell]]
_SUPPORT_COLUMNS = [each for each in AFFILIATES.fixed_columns if each not in CONTACT_COLUMNS]


class Sheet(NamedTuple):
    header: Sequence[str]
    rows: Rows
    case_ids: Sequence[int] = ()


def cases_sheet(cases: QuerySet[Case]) -> Sheet:
    names = current_agency().keeps_names
    records = records_of(cases, names=names)
    columns = [*occasional_columns(records.values()), *(NAME_COLUMNS if names else ())]
    settings = reading_settings()
    columns += _own_columns(ARRIVALS, settings)
    fields = settings.own_fields
    columns += (outcome_column(each) for each in all_outcomes() if not each.is_first)
    rows: Rows = []
    case_ids = []
    usual = len(EXPORT_HEADER)  # Further columns come last, since programs may read by position.
    stored = cases.values_list(
        "pk", "size", "status", "travel_on", "flight", "airport", "travel_time"
    )
    # The flight's columns appear only when some case has one.
    has_flights = any(any(row[4:]) for row in stored)
    flight_header = _free_titles((FLIGHT, AIRPORT, TIME), columns) if has_flights else []
    wishes = _wishes_in_words(records)
    ranks = sorted({rank for choices in wishes.values() for rank in choices})
    for pk, size, status, travel_on, flight, airport, time in stored:
        if record := records.get(pk):
            case_ids.append(pk)
            more = [Case.Status(status).label, travel_on]
            travel = [flight, airport, f"{time:%H:%M}" if time else ""] if flight_header else []
            choices = [wishes.get(pk, {}).get(rank, "") for rank in ranks]
            rows += (
                [*row[:usual], *more, *row[usual:], *travel, *choices]
                for row in export_rows([_importable(record, size)], columns, fields)
            )
    header = (*EXPORT_HEADER, "Status", "Travel Date", *(each.title for each in columns))
    wish_header = _free_titles(map(choice_column, ranks), columns)
    return Sheet((*header, *flight_header, *wish_header), rows, case_ids)


def _wishes_in_words(case_ids: Iterable[int]) -> dict[int, dict[int, str]]:
    """Each case's places of each rank, as one cell."""
    wishes = wishes_of(case_ids)
    names = dict(Affiliate.objects.values_list("pk", "name")) if wishes else {}
    return {
        pk: {
            rank: join_list(sorted(names[place] for place in places))
            for rank, places in groupby(ranks, key=ranks.__getitem__)
        }
        for pk, ranks in wishes.items()
    }


def _free_titles(wanted: Iterable[Column], others: Sequence[Column]) -> list[str]:
    """One of the agency's own fields may have the usual title already."""
    taken = {each.title.casefold() for each in others}
    return [
        next(title for title in (each.title, *each.aliases) if title.casefold() not in taken)
        for each in wanted
    ]


def _own_columns(layout: Layout[Any], settings: Settings) -> list[Column]:
    return [column for column in layout.columns(settings) if column.key.startswith(PREFIX)]


def _importable(record: CaseRecord, size: int) -> CaseRecord:
    if not record.members:  # A case known by its size alone gets a bare row for each person.
        record = replace(record, members=tuple(map(MemberRecord, range(1, size + 1))))
    if record.affiliate in record.excluded_affiliates and not record.arrived_on:
        # It was excluded after placement. A file may not say both, and the exclusion matters more.
        record = replace(record, affiliate="")
    return record


def affiliates_sheet() -> Sheet:
    header = [column.title for column in _SUPPORT_COLUMNS]
    header += ["Status", *(column.title for column in CONTACT_COLUMNS)]
    settings = reading_settings()
    own = _own_columns(AFFILIATES, settings)
    rows: Rows = []
    for affiliate in Affiliate.objects.all():
        cells = own_cells(settings.own_fields, affiliate.own_values)
        rows.append([*_affiliate_cells(affiliate), *(cells.get(column.key) for column in own)])
    return Sheet([*header, *(column.title for column in own)], rows)


def _affiliate_cells(affiliate: Affiliate) -> Iterator[Cell]:
    for column in _SUPPORT_COLUMNS:
        value = getattr(affiliate, column.key)
        if column.key == "spellings":
            yield join_list(value)
        elif isinstance(value, list):
            yield join_list(value) or "none"
        else:
            yield "any" if value is None else value
    yield affiliate.get_status_display()
    yield from (getattr(affiliate, column.key) for column in CONTACT_COLUMNS)


def capacity_sheet(fiscal_year: int) -> Sheet:
    affiliates, services = list(Affiliate.objects.all()), counted_services()
    balances = ledger(fiscal_year, affiliates, services)
    header = ["Affiliate", "Fiscal Year", "Capacity", *(each.name for each in services[1:])]
    header += ["Lower Mark", "Upper Mark", "Placed", "Arrived", "Held", "Remaining"]
    header += [
        f"{s.name}: {part}" for s in services[1:] for part in ("placed", "held", "remaining")
    ]
    rows: Rows = []
    for affiliate in affiliates:
        people, *others = (balances[affiliate.pk][service.key] for service in services)
        row: list[Cell] = [affiliate.name, fiscal_year, *(b.approved for b in (people, *others))]
        row += [people.floor, people.ceiling, people.placed, people.arrived]
        row += [people.held, people.remaining]
        rows.append(row + [n for b in others for n in (b.placed, b.held, b.remaining)])
    return Sheet(header, rows)
