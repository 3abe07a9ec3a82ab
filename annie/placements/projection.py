"""The one projection of a fiscal year. The board's hints and every report are read from it."""

import hashlib
import logging
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from enum import Enum
from typing import TYPE_CHECKING

from django.core.cache import cache
from django.db import DatabaseError
from django.db.models import Q, QuerySet, Sum
from django.utils import timezone

from annie.affiliates.models import PEOPLE, Affiliate, Service
from annie.affiliates.selectors import counted_services
from annie.audit.models import Entry
from annie.audit.selectors import CHANGE_NO_BOARD
from annie.cases.ledger import Balance, Balances, ledger
from annie.placements.board.recent_cases import example_problem
from annie.placements.models import Round, Seat
from annie.placements.year import share_gone, still_expected
from annie.tenancy.models import Agency
from annie.tenancy.roles import Role
from annie.tenancy.scope import agency_scope, current_agency

if TYPE_CHECKING:
    from matching.planning.projection import Futures

logger = logging.getLogger(__name__)

# These actions do not change the sampled futures, except through totals that are in their digest.
_IRRELEVANT_ACTIONS = Q(action__regex=r"^(round|job|account)\.|\.(viewed|browsed)$")
_IRRELEVANT_ACTIONS |= Q(action__in=CHANGE_NO_BOARD)
_KEPT_SECONDS = 2 * 24 * 3600  # A sample is of use only on the day that it was taken.
# An affiliate's staff change one family at a time, all day long. Pages leave those changes to the
# worker for this long, since sampling after each made officers wait for seconds.
_LEFT_TO_WORKER = timedelta(minutes=2)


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


def project_year(fiscal_year: int, *, in_worker: bool = False) -> Projection:
    affiliates, services = list(Affiliate.objects.all()), counted_services()
    balances = ledger(fiscal_year, affiliates, services)
    return project_from_balances(fiscal_year, affiliates, services, balances, in_worker=in_worker)


def project_open_years() -> None:
    """Sample ahead for every undecided round, so that the day's first board need not wait."""
    undecided = Round.unscoped.filter(state__in=[Round.State.OPEN, Round.State.SUBMITTED])
    rounds = undecided.filter(rules__plan_ahead=True).values_list("agency", "fiscal_year")
    for agency_id, fiscal_year in sorted(set(rounds)):
        try:
            with agency_scope(Agency.objects.get(pk=agency_id)):
                project_year(fiscal_year, in_worker=True)
        except Exception:
            # One agency's fault must not cost the others their samples.
            logger.exception("The year of agency %s could not be projected.", agency_id)


def project_from_balances(
    fiscal_year: int,
    affiliates: Sequence[Affiliate],
    services: Sequence[Service],
    balances: Balances,
    *,
    in_worker: bool = False,
) -> Projection:
    """Project the year from a ledger already read, which must count what every round holds."""
    people = {each.pk: balances[each.pk][PEOPLE] for each in affiliates}
    to_place, futures = _rest_of_year(fiscal_year, affiliates, services, balances, in_worker)

    to_come: dict[str, int] = {}
    scarce: dict[str, tuple[str, ...]] = {}
    if futures:
        to_come = futures.still_to_come({str(pk): each.held for pk, each in people.items()})
        scarce = {place: names for place, names in futures.exhausted.items() if to_come[place]}
    years = {
        each.pk: AffiliateYear(
            each, people[each.pk], to_come.get(str(each.pk), 0), scarce.get(str(each.pk), ())
        )
        for each in affiliates
    }
    return Projection(years, sum(balance.placed for balance in people.values()) + to_place)


def _rest_of_year(
    fiscal_year: int,
    affiliates: Sequence[Affiliate],
    services: Sequence[Service],
    balances: Balances,
    in_worker: bool,
) -> tuple[int, "Futures | None"]:
    """The people still to place and a sample of where they may go, as any process last stored them.

    The forecast reads two years of cases and the sample scores hundreds, which costs more than a
    move (see docs/figures.md). So both are kept until the trail shows a change. They serve pages
    only, and hold only totals. Cases in rounds count among those still to place, so that moving a
    tile leaves the sample valid.
    """
    # Imported here, so that starting Annie loads no solver.
    from matching.planning.projection import Futures, sample_futures

    seats = Seat.objects.filter(undecided=True, round__fiscal_year=fiscal_year)
    in_rounds = seats.aggregate(people=Sum("case__size"))["people"] or 0
    spent = {
        pk: {key: replace(b, held=0) for key, b in each.items()} for pk, each in balances.items()
    }
    changes = Entry.objects.exclude(_IRRELEVANT_ACTIONS).order_by("-number")
    number, last_change = changes.values_list("number", "digest").first() or (0, "")
    # The caller read these before we read the trail. They may be older, so the digest has them.
    inputs = ([each.revision for each in affiliates], [s.definition for s in services], spent)
    basis = repr((last_change, in_rounds, inputs))
    digest = hashlib.sha256(basis.encode()).hexdigest()
    key, today = f"year-sample:{current_agency().pk}:{fiscal_year}", timezone.localdate()
    day, stored_number, stored_digest, to_place, fields = cache.get(key, (None, 0, "", 0, None))
    if day == today and (
        stored_digest == digest
        or (not in_worker and _can_wait(changes.filter(number__gt=stored_number)))
    ):
        return to_place, Futures(**fields) if fields else None

    people = {str(each.pk): spent[each.pk][PEOPLE] for each in affiliates}
    so_far = in_rounds + sum(balance.placed for balance in people.values())
    capacity = sum(balance.approved or 0 for balance in people.values())
    to_place = in_rounds + still_expected(fiscal_year, capacity=capacity, so_far=so_far)
    futures = None
    if to_place and capacity and share_gone(fiscal_year) < 1:
        problem = example_problem(fiscal_year, affiliates, services, spent)
        ceilings = {str(pk): each[PEOPLE].ceiling or 0 for pk, each in spent.items()}
        futures = sample_futures(problem, to_place, ceilings)
    # A full disk must not close a page that only reads.
    with suppress(DatabaseError):
        sample = vars(futures) if futures else None
        cache.set(key, (today, number, digest, to_place, sample), _KEPT_SECONDS)
    return to_place, futures


def _can_wait(changes: QuerySet[Entry]) -> bool:
    lately_by_staff = Q(role=Role.AFFILIATE, at__gt=timezone.now() - _LEFT_TO_WORKER)
    return changes.exists() and not changes.exclude(lately_by_staff).exists()
