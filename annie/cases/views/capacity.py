"""How much of each affiliate's year is spent."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.db.models import Count, Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annie.affiliates import selectors
from annie.affiliates.fields import chosen_year
from annie.affiliates.models import Affiliate, CapacityApproval, Service
from annie.audit import descriptions
from annie.audit.selectors import entries_about
from annie.cases.gauge import Gauge, gauge
from annie.cases.ledger import Balance, ledger
from annie.cases.models import Case
from annie.cases.selectors import this_fiscal_year
from annie.fields.filters import OwnFieldFilter
from annie.fields.selectors import own_fields
from annie.records.own_fields import FieldType, Holder, shown
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view
from annie.ui.pagination import page_of
from annie.vocabulary.countries import country_name


@dataclass(frozen=True)
class Row:
    affiliate: Affiliate
    service: Service
    balance: Balance
    requested: int | None

    @property
    def gauge(self) -> Gauge | None:
        return gauge(self.balance)


@agency_view(Permission.VIEW_AFFILIATES)
def capacity(request: HttpRequest, actor: Actor) -> HttpResponse:
    year, services = chosen_year(request), selectors.counted_services()
    service = next((s for s in services if s.key == request.GET.get("service")), services[0])
    fields = own_fields(Holder.AFFILIATE)
    # Text is no filter here, because it would stand in the page's address.
    chosen = OwnFieldFilter(request.GET, [each for each in fields if each.type != FieldType.TEXT])
    rows = _rows(year, list(chosen.narrow(Affiliate.objects.all())), [service])
    rows.sort(key=lambda row: row.affiliate.retired)
    balances = [row.balance for row in rows]
    totals = {
        name: sum(getattr(each, name) or 0 for each in balances)
        for name in ("approved", "placed", "arrived", "held")
    }
    totals["remaining"] = sum(
        max(0, row.balance.remaining or 0) for row in rows if row.affiliate.takes_cases
    )
    not_arrived = Case.objects.filter(status=Case.Status.PLACED, fiscal_year__lt=year)
    context = {
        **year_context(actor, year),
        "services": services,
        "service": service,
        "rows": rows,
        "totals": totals,
        "own_columns": [field for field in fields if field.listed],
        "own_filter": chosen,
        "filtered": any(field.data for field in chosen),
        "over": [row for row in rows if row.balance.over],
        "carried": not_arrived.count() if year == this_fiscal_year() else 0,
        "waiting": selectors.capacity_requests_waiting().count(),
    }
    return render(request, "cases/capacity.html", context)


@agency_view(Permission.VIEW_AFFILIATES)
def affiliate_page(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    affiliate = get_object_or_404(Affiliate.objects, pk=pk)
    year = chosen_year(request)
    rows = _rows(year, [affiliate], selectors.counted_services())
    page = page_of(request, entries_about(affiliate), 15)
    expected = Case.objects.filter(affiliate=affiliate, status=Case.Status.PLACED)
    context = {
        **year_context(actor, year),
        "affiliate": affiliate,
        "own_facts": shown(own_fields(Holder.AFFILIATE), affiliate.own_values),
        "rows": rows,
        "over": [row for row in rows if row.balance.over],
        "expected": expected.aggregate(cases=Count("pk"), people=Sum("size")),
        "approvals": selectors.capacity_requests().filter(affiliate=affiliate, fiscal_year=year),
        "nationalities": affiliate.nationalities
        and sorted(map(country_name, affiliate.nationalities)),
        "page": page,
        "lines": descriptions.describe_entries(actor, page),
    }
    return render(request, "cases/affiliate.html", context)


def _rows(year: int, affiliates: list[Affiliate], services: list[Service]) -> list[Row]:
    balances = ledger(year, affiliates, services)
    requested = selectors.requested_capacity(year)
    return [
        Row(each, service, balances[each.pk][service.key], requested.get((each.pk, service.key)))
        for each in affiliates
        for service in services
    ]


def year_context(actor: Actor, year: int) -> dict[str, Any]:
    """The fiscal year shown, its dates, and the other years that a page offers."""
    now = this_fiscal_year()
    known = {
        *CapacityApproval.objects.values_list("fiscal_year", flat=True).distinct(),
        *Case.objects.values_list("fiscal_year", flat=True).distinct(),
    }
    return {
        "year": year,
        "years": sorted({each for each in (*known, year, now, now + 1) if each}, reverse=True),
        "first_day": actor.agency.fiscal_year_start(year),
        "last_day": actor.agency.fiscal_year_start(year + 1) - timedelta(days=1),
    }
