"""What a board stands on and cannot itself change: cases, affiliates and capacity."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet

from annie.affiliates.models import Affiliate, Service
from annie.affiliates.selectors import counted_services
from annie.cases.ledger import Balance, ledger
from annie.cases.models import Case, Exclusion
from annie.placements.models import Round, Seat
from annie.placements.year import own_forecast
from annie.tenancy.scope import current_agency

Room = dict[int, dict[str, Balance]]
Scores = dict[str, float]


@dataclass(frozen=True)
class Facts:
    round: Round
    cases: dict[int, Case]
    affiliates: dict[int, Affiliate]
    services: list[Service]
    room: Room  # without this round's own cases
    exclusions: dict[int, dict[int, str]]  # the cause, by case and affiliate id
    anchors: dict[int, int]  # the affiliate of a group's cases outside this round
    scores: dict[int, Scores]  # only of the cases that have some
    member_scores: dict[int, dict[str, list[float]]]
    forecast: int | None  # the agency's own figure for the year
    # The solver's view of the cases costs more to build than all else, and survives a move.
    cache: dict[Any, Any] = field(default_factory=dict, init=False, repr=False, compare=False)


def load_facts(round_: Round, seats: Iterable[Seat], cases: QuerySet[Case]) -> Facts:
    by_id = {case.pk: case for case in cases.order_by("allocated_on", "pk")}
    affiliates = list(Affiliate.objects.all())
    services = counted_services()
    if round_.closing_room is None:
        room = ledger(round_.fiscal_year, affiliates, services, except_round=round_.pk)
    else:
        room = room_from_json(round_.closing_room, affiliates, services)

    scores, member_scores = {}, {}
    for seat in seats:
        supplied = by_id[seat.case_id].supplied_scores
        if not seat.undecided:
            supplied = seat.closing_scores
        elif supplied is None and seat.member_scores is not None:
            member_scores[seat.case_id] = seat.member_scores
            supplied = summed(seat.member_scores)
        if supplied is not None:
            scores[seat.case_id] = supplied
    return Facts(
        round=round_,
        cases=by_id,
        affiliates={affiliate.pk: affiliate for affiliate in affiliates},
        services=services,
        room=room,
        exclusions=exclusions_of(cases),
        anchors=_anchors(cases) if any(case.group for case in by_id.values()) else {},
        scores=scores,
        member_scores=member_scores,
        forecast=own_forecast(round_.fiscal_year),
    )


def exclusions_of(cases: QuerySet[Case]) -> dict[int, dict[int, str]]:
    exclusions: dict[int, dict[int, str]] = defaultdict(dict)
    for case_id, affiliate_id, cause in Exclusion.objects.filter(case__in=cases).values_list(
        "case", "affiliate", "cause"
    ):
        exclusions[case_id][affiliate_id] = cause
    return dict(exclusions)


def summed(member_scores: dict[str, list[float]]) -> Scores:
    return {place: float(sum(chances)) for place, chances in member_scores.items()}


def room_to_json(room: Room) -> dict[str, dict[str, list[int | None]]]:
    return {
        str(affiliate_id): {key: [b.approved, b.placed, b.held] for key, b in balances.items()}
        for affiliate_id, balances in room.items()
    }


def room_from_json(
    stored: dict[str, Any], affiliates: Iterable[Affiliate], services: list[Service]
) -> Room:
    """An affiliate added since is left out, and a service added since had no limit."""
    agency = current_agency()

    def balance(approved: int | None = None, placed: int = 0, held: int = 0) -> Balance:
        return Balance(approved, placed, 0, held, agency.max_fill, agency.min_fill)

    return {
        affiliate.pk: {s.key: balance(*stored[str(affiliate.pk)].get(s.key, ())) for s in services}
        for affiliate in affiliates
        if str(affiliate.pk) in stored
    }


def _anchors(cases: QuerySet[Case]) -> dict[int, int]:
    """A placement outranks a place on another round's board."""
    relatives = Case.objects.filter(group__in=cases.values("group")).exclude(pk__in=cases)
    held = Seat.objects.filter(undecided=True, case__in=relatives, affiliate__isnull=False)
    placed = relatives.filter(status__in=Case.SPENDS_CAPACITY)
    pairs = [
        *held.order_by("-pk").values_list("case__group", "affiliate"),
        *placed.order_by("-pk").values_list("group", "affiliate"),
    ]
    return {group: affiliate_id for group, affiliate_id in pairs if group}
