"""The one projection of a fiscal year. The board's hints and every report are read from it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum
from typing import TYPE_CHECKING

from django.db.models import Q, Sum
from django.utils import timezone

from annie.affiliates.models import PEOPLE, Affiliate, Service
from annie.affiliates.selectors import counted_services
from annie.audit.models import Entry
from annie.cases.ledger import Balance, Balances, ledger
from annie.common.lru_cache import LRUCache
from annie.placements.board.recent_cases import example_problem
from annie.placements.models import Seat
from annie.placements.year import share_gone, still_expected

if TYPE_CHECKING:
    from matching.planning.projection import Futures

# These actions do not change the sampled futures, except through totals that are in the cache key.
_IRRELEVANT_ACTIONS = Q(action__regex=r"^(round|job|account)\.|\.(viewed|browsed)$")

_futures_cache: LRUCache["Futures"] = LRUCache(64)


class YearStatus(Enum):
    NO_CAPACITY = "no_capacity"
    OVER = "over"  # what is placed or held passes the ceiling
    FULL = "full"
    SCARCE = "scarce"  # those still to come are expected to take every place left
    SHORT = "short"  # it is expected to end below its least fill
    ON_COURSE = "on_course"


@dataclass(frozen=True)
class AffiliateYear:
    affiliate: Affiliate
    balance: Balance  # of people
    to_come: int
    scarce_services: tuple[str, ...]

    @property
    def taken(self) -> int:
        return self.balance.placed + self.balance.held

    @property
    def projected(self) -> int:
        return self.taken + self.to_come

    @property
    def standing(self) -> YearStatus:
        ceiling = self.balance.ceiling or 0
        if not self.balance.approved:
            return YearStatus.NO_CAPACITY
        if self.taken > ceiling:
            return YearStatus.OVER
        if self.projected >= ceiling:
            return YearStatus.SCARCE if self.to_come else YearStatus.FULL
        return YearStatus.SHORT if self.projected < self.balance.floor else YearStatus.ON_COURSE


@dataclass(frozen=True)
class Projection:
    affiliates: dict[int, AffiliateYear]
    expected: int  # the whole year's people, whether or not there is a place for them


def project_year(fiscal_year: int) -> Projection:
    affiliates, services = list(Affiliate.objects.all()), counted_services()
    return project_from_balances(
        fiscal_year, affiliates, services, ledger(fiscal_year, affiliates, services)
    )


def project_from_balances(
    fiscal_year: int,
    affiliates: Sequence[Affiliate],
    services: Sequence[Service],
    balances: Balances,
) -> Projection:
    """Project the year from a ledger already read, which must count what every round holds."""
    people = {each.pk: balances[each.pk][PEOPLE] for each in affiliates}
    seats = Seat.objects.filter(undecided=True, round__fiscal_year=fiscal_year)
    in_rounds = seats.aggregate(people=Sum("case__size"))["people"] or 0
    placed = sum(balance.placed for balance in people.values())
    capacity = sum(balance.approved or 0 for balance in people.values())
    to_place = in_rounds + still_expected(fiscal_year, capacity=capacity, so_far=placed + in_rounds)

    to_come: dict[str, int] = {}
    scarce: dict[str, tuple[str, ...]] = {}
    if to_place and capacity and share_gone(fiscal_year) < 1:
        futures = _futures(fiscal_year, affiliates, services, balances, to_place)
        to_come = futures.still_to_come({str(pk): each.held for pk, each in people.items()})
        scarce = {place: names for place, names in futures.exhausted.items() if to_come[place]}
    years = {
        each.pk: AffiliateYear(
            each, people[each.pk], to_come.get(str(each.pk), 0), scarce.get(str(each.pk), ())
        )
        for each in affiliates
    }
    return Projection(years, placed + to_place)


def _futures(
    fiscal_year: int,
    affiliates: Sequence[Affiliate],
    services: Sequence[Service],
    balances: Balances,
    to_place: int,
) -> "Futures":
    """Sample how the rest of the year may go, or reuse this process's last sample.

    Sampling costs twice as much as the rest of a move (see docs/figures.md), so the result is
    cached until the trail shows a change. It serves pages only, and holds only totals. Cases in
    rounds count among those still to place, so that moving a tile leaves the sample valid.
    """
    # Imported here, so that starting Annie loads no solver.
    from matching.planning.projection import sample_futures

    spent = {
        pk: {key: replace(b, held=0) for key, b in each.items()} for pk, each in balances.items()
    }
    changes = Entry.objects.exclude(_IRRELEVANT_ACTIONS).order_by("-number")
    last_change = changes.values_list("digest", flat=True).first()
    # The caller read these before we read the trail. They may be older, so the key has them too.
    inputs = ([each.revision for each in affiliates], [s.definition for s in services], spent)
    key = (last_change, timezone.localdate(), fiscal_year, to_place, repr(inputs))
    if (futures := _futures_cache.get(key)) is None:
        problem = example_problem(fiscal_year, affiliates, services, spent)
        ceilings = {str(pk): each[PEOPLE].ceiling or 0 for pk, each in spent.items()}
        _futures_cache.keep(key, futures := sample_futures(problem, to_place, ceilings))
    return futures
