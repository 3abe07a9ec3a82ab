"""What stays the same while officers move tiles: affiliates, capacity and the year's placements.

Every open board reads it again after each colleague's act, so a process keeps it until the trail
shows any other kind of change. A transaction always reads afresh, so no write rests on a kept one.
"""

from dataclasses import dataclass, field

from django.db import connection

from annie.affiliates.models import Affiliate, Service
from annie.affiliates.selectors import counted_services
from annie.audit.selectors import last_digest
from annie.cases.ledger import Room, spent_room
from annie.cases.recent import Recent
from annie.placements.models import Run
from annie.placements.year import own_forecast
from annie.tenancy.scope import current_agency

_ON_BOARDS_ALONE = (
    "job.started",
    "round.locked",
    "round.locked_all",
    "round.moved",
    "round.optimised",
    "round.redone",
    "round.undone",
    "round.unlocked",
    "round.unlocked_all",
    "round.unplaced",
)

_kept: Recent["Ground"] = Recent(64)


@dataclass(frozen=True)
class Ground:
    """Shared between threads, so nothing here is ever changed, other than by adding to `runs`."""

    affiliates: list[Affiliate]
    services: list[Service]
    room: Room  # without what rounds hold
    forecast: int | None  # the agency's own figure for the year
    runs: dict[int, Run] = field(default_factory=dict, init=False)


def ground_of(fiscal_year: int) -> Ground:
    if connection.in_atomic_block:
        return _read(fiscal_year)
    # The agency's row was read before the digest, so its settings may be the older of the two.
    agency = current_agency()
    key = (last_digest(apart_from=_ON_BOARDS_ALONE), fiscal_year, agency.max_fill, agency.min_fill)
    if (ground := _kept.get(key)) is None:
        _kept.keep(key, ground := _read(fiscal_year))
    return ground


def _read(fiscal_year: int) -> Ground:
    affiliates, services = list(Affiliate.objects.all()), counted_services()
    room = spent_room(fiscal_year, affiliates, services)
    return Ground(affiliates, services, room, own_forecast(fiscal_year))
