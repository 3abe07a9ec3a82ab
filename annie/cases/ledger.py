"""How much of each affiliate's year is spent. It is always counted from the cases themselves."""

import json
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from math import ceil, floor
from types import SimpleNamespace
from typing import Any

from django.db.models import QuerySet, Sum, TextField
from django.db.models.functions import Cast

from annie.affiliates.models import PEOPLE, Affiliate, Service
from annie.affiliates.selectors import approved_capacity
from annie.cases.models import Case
from annie.cases.needs import NEED_FIELDS, need
from annie.cases.open_rounds import open_rounds
from annie.tenancy.scope import current_agency

# Affiliate id, status, service key and amount.
Amounts = list[tuple[Any, str, str, int]]


@dataclass(frozen=True)
class Balance:
    """One service at one affiliate. With no approved figure a service has no limit; people, 0."""

    approved: int | None
    placed: int  # those who have arrived included
    arrived: int
    held: int  # by rounds that are not yet approved
    max_fill: Decimal
    min_fill: Decimal

    @property
    def ceiling(self) -> int | None:
        return None if self.approved is None else floor(self.approved * self.max_fill)

    @property
    def floor(self) -> int:
        return ceil((self.approved or 0) * self.min_fill)

    @property
    def remaining(self) -> int | None:
        """Negative after a cut below what is placed, or an accepted overfill."""
        return None if self.ceiling is None else self.ceiling - self.placed - self.held

    @property
    def over(self) -> int:
        """By how much what is placed passes the ceiling. Holds have spent nothing yet."""
        return 0 if self.ceiling is None else max(0, self.placed - self.ceiling)

    @property
    def short(self) -> int:
        return max(0, self.floor - self.placed)

    @property
    def share(self) -> float | None:
        """What is placed, as a share of the approved figure."""
        return self.placed / self.approved if self.approved else None


Balances = dict[int, dict[str, Balance]]  # by affiliate id and service key


def ledger(
    fiscal_year: int,
    affiliates: Sequence[Affiliate],
    services: Sequence[Service],
    *,
    except_round: int | None = None,
) -> Balances:
    """`except_round` leaves out that round's holds."""
    room = spent_balances(fiscal_year, affiliates, services)
    return _with_holds(room, fiscal_year, services, except_round)


def spent_balances(
    fiscal_year: int, affiliates: Sequence[Affiliate], services: Sequence[Service]
) -> Balances:
    """As if no round held anything."""
    agency = current_agency()
    approved = approved_capacity(fiscal_year)
    placed, arrived = _spent(fiscal_year, affiliates, services)

    def balance(key: tuple[int, str]) -> Balance:
        figure = approved.get(key, 0 if key[1] == PEOPLE else None)
        return Balance(figure, placed[key], arrived[key], 0, agency.max_fill, agency.min_fill)

    return {
        affiliate.pk: {service.key: balance((affiliate.pk, service.key)) for service in services}
        for affiliate in affiliates
    }


def _with_holds(
    room: Balances, fiscal_year: int, services: Sequence[Service], except_round: int | None
) -> Balances:
    held: Counter[tuple[int, str]] = Counter()
    for affiliate_id, case in open_rounds().holds(fiscal_year, except_round):
        for service in services:
            held[affiliate_id, service.key] += need(case, service)
    return {
        pk: {
            key: replace(balance, held=held[pk, key]) if held[pk, key] else balance
            for key, balance in balances.items()
        }
        for pk, balances in room.items()
    }


def _spent(
    fiscal_year: int, affiliates: Sequence[Affiliate], services: Sequence[Service]
) -> tuple[Counter[tuple[int, str]], Counter[tuple[int, str]]]:
    cases = Case.objects.filter(
        fiscal_year=fiscal_year, affiliate__in=affiliates, status__in=Case.SPENDS_CAPACITY
    )
    groups = cases.values_list("affiliate", "status").order_by("affiliate", "status")
    totals = groups.annotate(Sum("size"))
    amounts = [(affiliate_id, status, PEOPLE, people) for affiliate_id, status, people in totals]
    if others := [service for service in services if service.key != PEOPLE]:
        amounts += _other_needs(cases, others)
    placed: Counter[tuple[int, str]] = Counter()
    arrived: Counter[tuple[int, str]] = Counter()
    for affiliate_id, status, key, amount in amounts:
        placed[affiliate_id, key] += amount
        if status in Case.HAS_ARRIVED:
            arrived[affiliate_id, key] += amount
    return placed, arrived


def _other_needs(cases: QuerySet[Case], services: list[Service]) -> Amounts:
    """A year can hold thousands of cases, so their fields come as text and are parsed at once."""
    texts = [Cast(name, TextField()) for name in NEED_FIELDS]
    rows = list(cases.values_list("affiliate", "status", *texts))
    kinds = list({row[2:] for row in rows})
    parsed = json.loads(f"[{','.join('[' + ','.join(kind) + ']' for kind in kinds)}]")
    needs = {}
    for kind, values in zip(kinds, parsed, strict=True):
        case: Any = SimpleNamespace(**dict(zip(NEED_FIELDS, values, strict=True)))
        needs[kind] = [need(case, service) for service in services]
    groups = defaultdict(list)
    for row in rows:
        groups[row[:2]].append(needs[row[2:]])
    return [
        (affiliate_id, status, service.key, sum(amounts))
        for (affiliate_id, status), each in groups.items()
        for service, amounts in zip(services, zip(*each, strict=True), strict=True)
    ]
