"""How much of each affiliate's year is spent. It is always counted from the cases themselves."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from math import ceil, floor
from typing import Any

from django.db import connection
from django.db.models import Max, QuerySet, Sum

from annie.affiliates.models import PEOPLE, Affiliate, Service
from annie.affiliates.selectors import approved_capacity
from annie.cases.models import Case
from annie.cases.needs import NEED_FIELDS, need
from annie.cases.open_rounds import open_rounds
from annie.cases.recent import Recent
from annie.tenancy.scope import current_agency

# Affiliate id, status, service key and amount.
Amounts = list[tuple[Any, str, str, int]]

_kept: Recent[Amounts] = Recent(256)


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


Room = dict[int, dict[str, Balance]]  # by affiliate id and service key


def ledger(
    fiscal_year: int,
    affiliates: Sequence[Affiliate],
    services: Sequence[Service],
    *,
    except_round: int | None = None,
) -> Room:
    """`except_round` leaves out that round's holds."""
    room = spent_room(fiscal_year, affiliates, services)
    return with_holds(room, fiscal_year, services, except_round)


def spent_room(
    fiscal_year: int, affiliates: Sequence[Affiliate], services: Sequence[Service]
) -> Room:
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


def with_holds(
    room: Room, fiscal_year: int, services: Sequence[Service], except_round: int | None
) -> Room:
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
    totals = list(groups.annotate(Sum("size"), Sum("revision"), Sum("pk"), Max("created_at")))
    amounts = [
        (affiliate_id, status, PEOPLE, people) for affiliate_id, status, people, *_ in totals
    ]
    if others := [service for service in services if service.key != PEOPLE]:
        amounts += _other_needs(cases, others, fingerprint=tuple(totals))
    placed: Counter[tuple[int, str]] = Counter()
    arrived: Counter[tuple[int, str]] = Counter()
    for affiliate_id, status, key, amount in amounts:
        placed[affiliate_id, key] += amount
        if status in Case.HAS_ARRIVED:
            arrived[affiliate_id, key] += amount
    return placed, arrived


def _other_needs(cases: QuerySet[Case], services: list[Service], fingerprint: Hashable) -> Amounts:
    """These take reading every case, so they are kept until a case changes, joins or leaves."""
    key = (fingerprint, *((s.key, s.rule, s.age_from, s.age_to) for s in services))
    if (kept := _kept.get(key)) is not None:
        return kept
    counts: Counter[tuple[Any, str, str]] = Counter()
    # Plain rows serve `need` as well as models do, and are much quicker to build.
    rows: Any = cases.values_list("affiliate_id", "status", *NEED_FIELDS, named=True)
    for case in rows:
        for service in services:
            counts[case.affiliate_id, case.status, service.key] += need(case, service)
    amounts = [(*group, amount) for group, amount in counts.items()]
    # A transaction may yet roll back, and its revision numbers be used again for other changes.
    if not connection.in_atomic_block:
        _kept.keep(key, amounts)
    return amounts
