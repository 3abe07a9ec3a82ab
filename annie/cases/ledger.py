"""How much of each affiliate's year is spent. It is always counted from the cases themselves."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.db.models import Count

from annie.affiliates.models import PEOPLE, Affiliate, Service
from annie.affiliates.selectors import approved_capacity
from annie.cases.field_values import field_values
from annie.cases.models import Case
from annie.cases.needs import fields_read_for, need
from annie.cases.open_rounds import open_rounds
from annie.tenancy.scope import current_agency
from matching.parties import lower_bound, upper_bound

Totals = Counter[tuple[int, str]]  # The keys are an affiliate id and a service key.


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
    holds = list(open_rounds().holds(fiscal_year, except_round))
    values = field_values((case.pk for _, case in holds), services)
    for affiliate_id, case in holds:
        for service in services:
            held[affiliate_id, service.key] += need(case, service, values.get(case.pk))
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
    # A year can hold thousands of cases, so the database counts those that need the same.
    by_field = any(service.field for service in services)
    alike = ["affiliate", "status", *fields_read_for(services), *(["pk"] if by_field else [])]
    counted = cases.values(*alike).order_by().annotate(cases=Count("*"))
    rows: Any = counted.values_list(*alike, "cases", named=True)
    values = field_values((row.pk for row in rows), services)
    placed: Totals = Counter()
    arrived: Totals = Counter()
    for service in services:
        key = service.key
        for row in rows:
            amount = row.cases * need(row, service, values[row.pk] if by_field else None)
            placed[row.affiliate, key] += amount
            if row.status in Case.HAS_ARRIVED:
                arrived[row.affiliate, key] += amount
    return placed, arrived
