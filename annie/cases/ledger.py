"""How much of each affiliate's year is spent. It is always counted from the cases themselves."""

import json
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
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
from matching.parties import lower_bound, upper_bound

Totals = Counter[tuple[int, str]]  # The keys are an affiliate id and a service key.
# Each item is an affiliate id, a status, a service key and an amount.
Amounts = list[tuple[Any, str, str, int]]


@dataclass(frozen=True)
class Balance:
    """The use of one service at one affiliate in one fiscal year.

    Without an approved figure, the capacity for people is zero and any other service is unlimited.
    """

    approved: int | None
    placed: int  # This includes those who have arrived.
    arrived: int
    held: int  # Rounds that are not yet approved hold this much.
    max_fill: Decimal
    min_fill: Decimal

    @property
    def ceiling(self) -> int | None:
        return None if self.approved is None else upper_bound(self.approved, self.max_fill)

    @property
    def floor(self) -> int:
        return lower_bound(self.approved or 0, self.min_fill)

    @property
    def remaining(self) -> int | None:
        """What is left. A cut below what is placed, or an accepted overfill, makes it negative."""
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


Balances = dict[int, dict[str, Balance]]  # The keys are affiliate id, then service key.


def ledger(
    fiscal_year: int,
    affiliates: Sequence[Affiliate],
    services: Sequence[Service],
    *,
    except_round: int | None = None,
) -> Balances:
    """The balances with what open rounds hold. `except_round` leaves out that round's holds."""
    held: Totals = Counter()
    for affiliate_id, case in open_rounds().holds(fiscal_year, except_round):
        for service in services:
            held[affiliate_id, service.key] += need(case, service)
    agency = current_agency()
    approved = approved_capacity(fiscal_year)
    placed, arrived = _spent(fiscal_year, affiliates, services)

    def balance(key: tuple[int, str]) -> Balance:
        figure = approved.get(key, 0 if key[1] == PEOPLE else None)
        return Balance(
            figure, placed[key], arrived[key], held[key], agency.max_fill, agency.min_fill
        )

    return {
        affiliate.pk: {service.key: balance((affiliate.pk, service.key)) for service in services}
        for affiliate in affiliates
    }


def _spent(
    fiscal_year: int, affiliates: Sequence[Affiliate], services: Sequence[Service]
) -> tuple[Totals, Totals]:
    cases = Case.objects.filter(
        fiscal_year=fiscal_year, affiliate__in=affiliates, status__in=Case.SPENDS_CAPACITY
    )
    groups = cases.values_list("affiliate", "status").order_by("affiliate", "status")
    totals = groups.annotate(Sum("size"))
    amounts = [(affiliate_id, status, PEOPLE, people) for affiliate_id, status, people in totals]
    if others := [service for service in services if service.key != PEOPLE]:
        amounts += _other_needs(cases, others)
    placed: Totals = Counter()
    arrived: Totals = Counter()
    for affiliate_id, status, key, amount in amounts:
        placed[affiliate_id, key] += amount
        if status in Case.HAS_ARRIVED:
            arrived[affiliate_id, key] += amount
    return placed, arrived


def _other_needs(cases: QuerySet[Case], services: list[Service]) -> Amounts:
    """A year can hold thousands of cases, so their fields come as text and are parsed at once."""
    texts = [Cast(name, TextField()) for name in NEED_FIELDS]
    rows = list(cases.values_list("affiliate", "status", *texts))
    distinct = list({row[2:] for row in rows})
    parsed = json.loads(f"[{','.join('[' + ','.join(fields) + ']' for fields in distinct)}]")
    needs = {}
    for fields, values in zip(distinct, parsed, strict=True):
        case: Any = SimpleNamespace(**dict(zip(NEED_FIELDS, values, strict=True)))
        needs[fields] = [need(case, service) for service in services]
    groups = defaultdict(list)
    for row in rows:
        groups[row[:2]].append(needs[row[2:]])
    return [
        (affiliate_id, status, service.key, sum(amounts))
        for (affiliate_id, status), each in groups.items()
        for service, amounts in zip(services, zip(*each, strict=True), strict=True)
    ]
