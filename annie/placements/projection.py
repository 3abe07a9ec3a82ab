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

# These leave the futures as they were, but for the totals that are in the key themselves.
_NO_BEARING = Q(action__regex=r"^(round|job|account)\.|\.(viewed|browsed)$")

_sampled: LRUCache["Futures"] = LRUCache(64)


class Standing(Enum):
    NO_CAPACITY = "no_capacity"
    OVER = "over"  # what is placed or held passes the ceiling
    FULL = "full"
    SCARCE = "scarce"  # those still to come are expected to take every place left
    SHORT = "short"  # of the floor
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
    def standing(self) -> Standing:
        ceiling = self.balance.ceiling or 0
        if not self.balance.approved:
            return Standing.NO_CAPACITY
        if self.taken > ceiling:
            return Standing.OVER
        if self.projected >= ceiling:
            return Standing.SCARCE if self.to_come else Standing.FULL
        return Standing.SHORT if self.projected < self.balance.floor else Standing.ON_COURSE


@dataclass(frozen=True)
class Projection:
    affiliates: dict[int, AffiliateYear]
    expected: int  # the whole year's people, whether or not there is a place for them


def project_year(fiscal_year: int) -> Projection:
    affiliates, services = list(Affiliate.objects.all()), counted_services()
    return project_room(
        fiscal_year, affiliates, services, ledger(fiscal_year, affiliates, services)
    )


def project_room(
    fiscal_year: int, affiliates: Sequence[Affiliate], services: Sequence[Service], room: Balances
) -> Projection:
    """For a caller that has read the ledger. `room` must count what every round holds."""
    people = {each.pk: room[each.pk][PEOPLE] for each in affiliates}
    seats = Seat.objects.filter(undecided=True, round__fiscal_year=fiscal_year)
    in_rounds = seats.aggregate(people=Sum("case__size"))["people"] or 0
    placed = sum(balance.placed for balance in people.values())
    capacity = sum(balance.approved or 0 for balance in people.values())
    to_place = in_rounds + still_expected(fiscal_year, capacity=capacity, so_far=placed + in_rounds)

    to_come: dict[str, int] = {}
    scarce: dict[str, tuple[str, ...]] = {}
    if to_place and capacity and share_gone(fiscal_year) < 1:
        futures = _futures(fiscal_year, affiliates, services, room, to_place)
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
    room: Balances,
    to_place: int,
) -> "Futures":
    """Rounds' cases count among those to place, so that moving a tile samples nothing again.

    Sampling costs many times what drawing a board does, so each process keeps the result until the
    trail shows a change. It serves pages only, and holds only totals.
    """
    # Imported here, so that starting Annie loads no solver.
    from matching.planning.projection import sample_futures

    spent = {pk: {key: replace(b, held=0) for key, b in each.items()} for pk, each in room.items()}
    changes = Entry.objects.exclude(_NO_BEARING).order_by("-number")
    last_change = changes.values_list("digest", flat=True).first()
    # The caller read these before the trail was, so they may be the older of the two.
    given = ([each.revision for each in affiliates], [s.description for s in services], spent)
    key = (last_change, timezone.localdate(), fiscal_year, to_place, repr(given))
    if (futures := _sampled.get(key)) is None:
        problem = example_problem(fiscal_year, affiliates, services, spent)
        ceilings = {str(pk): each[PEOPLE].ceiling or 0 for pk, each in spent.items()}
        _sampled.keep(key, futures := sample_futures(problem, to_place, ceilings))
    return futures
