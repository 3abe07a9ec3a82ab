"""What a board depends on and cannot itself change: cases, affiliates and capacity."""

from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any

from django.utils.functional import cached_property

import matching
from annie.affiliates.models import Affiliate, Service, SupportDefinition
from annie.affiliates.selectors import counted_services, own_supports
from annie.cases.field_values import field_values
from annie.cases.groupings import Grouping
from annie.cases.ledger import Balance, Balances, ledger
from annie.cases.models import Case
from annie.placements.board.caseload import Caseload, load_caseload
from annie.placements.models import Round, Run, Seat
from annie.placements.year import own_forecast
from annie.records.criteria import FieldValues
from annie.records.own_supports import OwnSupport
from annie.tenancy.scope import current_agency


@dataclass(frozen=True)
class Facts:
    round: Round
    caseload: Caseload
    affiliates: dict[int, Affiliate]
    services: list[Service]
    balances: Balances  # They leave out this round's own cases.
    anchors: dict[int, int]  # See `_anchors`.
    forecast: int | None  # The agency's own figure for the year.
    # What each group of a problem stands for, by its column and name. See `groups.py`.
    group_names: dict[tuple[str, str], tuple[Grouping, str]] = field(default_factory=dict)
    # The boards before and after one act share these, which last no longer than the request.
    runs: dict[int, Run] = field(default_factory=dict, init=False)
    problems: dict[Hashable, matching.Problem] = field(default_factory=dict, init=False)
    groups_so_far: dict[Hashable, tuple[matching.GroupResult, ...]] = field(
        default_factory=dict, init=False
    )

    @property
    def cases(self) -> dict[int, Case]:
        return self.caseload.cases

    @property
    def scores(self) -> dict[int, dict[str, float]]:
        return self.caseload.scores

    @cached_property
    def supports(self) -> list[OwnSupport]:
        """The agency's own. A round is not judged by one that was added after it was decided."""
        rows = SupportDefinition.objects.filter(retired=False)
        if self.round.closing_room is not None and self.round.decided_at:
            rows = rows.filter(created_at__lte=self.round.decided_at)
        return own_supports(rows)

    @cached_property
    def field_values(self) -> dict[int, FieldValues]:
        return field_values(self.cases, self.services, self.supports)


def load_facts(round_: Round, case_ids: Collection[int]) -> Facts:
    """Always read from the database, because approval and every other write rest on it."""
    affiliates, services = list(Affiliate.objects.all()), counted_services()
    caseload = load_caseload(round_, case_ids, services)
    if round_.closing_room is None:
        balances = ledger(round_.fiscal_year, affiliates, services, except_round=round_.pk)
    else:
        balances = balances_from_json(round_.closing_room, affiliates, services)
    return Facts(
        round=round_,
        caseload=caseload,
        affiliates={affiliate.pk: affiliate for affiliate in affiliates},
        services=services,
        balances=balances,
        anchors=_anchors(caseload.cases),
        forecast=own_forecast(round_.fiscal_year),
    )


def balances_to_json(balances: Balances) -> dict[str, dict[str, list[int | None]]]:
    return {
        str(affiliate_id): {key: [b.approved, b.placed, b.held] for key, b in services.items()}
        for affiliate_id, services in balances.items()
    }


def balances_from_json(
    stored: dict[str, Any], affiliates: Iterable[Affiliate], services: list[Service]
) -> Balances:
    """An affiliate added since is left out, and a service added since had no limit."""
    agency = current_agency()

    def balance(approved: int | None = None, placed: int = 0, held: int = 0) -> Balance:
        return Balance(approved, placed, 0, held, agency.max_fill, agency.min_fill)

    return {
        affiliate.pk: {s.key: balance(*stored[str(affiliate.pk)].get(s.key, ())) for s in services}
        for affiliate in affiliates
        if str(affiliate.pk) in stored
    }


def _anchors(cases: dict[int, Case]) -> dict[int, int]:
    """By group, the affiliate of its cross-referenced cases that are outside this round.

    An approved placement outranks a place on another round's board.
    """
    groups = {case.group for case in cases.values() if case.group}
    linked = Case.objects.filter(group__in=groups).order_by("-pk")
    rows = linked.values_list("pk", "group", "status", "affiliate") if groups else []
    outside = [row for row in rows if row[0] not in cases]
    seats = Seat.objects.filter(undecided=True, case__in=[row[0] for row in outside])
    pairs = [
        *(seats.order_by("-pk").values_list("case__group", "affiliate") if outside else []),
        *((group, place) for _, group, status, place in outside if status in Case.SPENDS_CAPACITY),
    ]
    return {group: place for group, place in pairs if group and place}
