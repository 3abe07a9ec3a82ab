"""A board's affiliates as the page shows them."""

from collections import Counter, defaultdict
from typing import NamedTuple

import matching
from annie.affiliates.models import PEOPLE, Affiliate
from annie.common.formatting import counted
from annie.placements.board.board import Board
from annie.placements.board.problem import usual_limit
from annie.placements.projection import YearStatus
from annie.records.own_supports import OwnSupport
from annie.tenancy.scope import current_agency

_LANE_BREACHES = {
    matching.BreachKind.OVERFILL,
    matching.BreachKind.UNDERFILL,
    matching.BreachKind.AVERAGE_SIZE,
}
_HINTS = {
    YearStatus.SCARCE: "Places here are scarce this year",
    YearStatus.SHORT: "More arrivals are needed here this year",
}


class Gauge(NamedTuple):
    """How much of one service this round uses at an affiliate, and the round's bounds on it."""

    key: str
    name: str
    noun: str
    used: int
    limit: int | None
    least: int
    usual: int | None

    @property
    def over(self) -> bool:
        return self.limit is not None and self.used > self.limit

    @property
    def changed(self) -> bool:
        return self.limit != self.usual

    @property
    def percent(self) -> int:
        if self.limit is None:
            return 0
        return min(100, round(100 * self.used / self.limit)) if self.limit else 100 * self.over


class Lane(NamedTuple):
    id: int
    name: str
    takes_cases: bool
    status: str
    cases: int
    all_locked: bool
    expected: float | None
    gauges: tuple[Gauge, ...]  # people first
    supports: str
    outlook: str  # where its year is heading, if that should bear on a move
    faults: str

    @property
    def people(self) -> Gauge:
        return self.gauges[0]


def lanes_of(board: Board) -> dict[int, Lane]:
    faults = defaultdict(list)
    for breach in board.report.breaches:
        if breach.kind in _LANE_BREACHES:
            faults[breach.affiliate_id].append(breach.message)
    cases: Counter[int | None] = Counter()
    locked: Counter[int | None] = Counter()
    expected: dict[int | None, float] = defaultdict(float)
    for case_id, position in board.positions.items():
        cases[position.affiliate] += 1
        locked[position.affiliate] += position.locked
        expected[position.affiliate] += board.score(case_id, position.affiliate)

    # A hint on most lanes would tell the officer nothing, so it is then left to "Why here?".
    places = [entry.id for entry in board.problem.affiliates]
    short = {place for place in places if standing_at(board, place) is YearStatus.SHORT}
    without_hint = short if 2 * len(short) > len(places) else set()

    lanes = {}
    for entry in board.problem.affiliates:
        affiliate = board.facts.affiliates[int(entry.id)]
        lanes[affiliate.pk] = Lane(
            id=affiliate.pk,
            name=affiliate.name,
            takes_cases=affiliate.takes_cases,
            status=affiliate.get_status_display(),
            cases=cases[affiliate.pk],
            all_locked=0 < cases[affiliate.pk] == locked[affiliate.pk],
            expected=expected[affiliate.pk] if board.scored else None,
            gauges=tuple(
                Gauge(
                    key=service.key,
                    name=service.name,
                    noun=service.noun,
                    used=board.report.use[entry.id].get(service.name, 0),
                    limit=entry.upper.get(service.name),
                    least=entry.lower.get(service.name, 0),
                    usual=usual_limit(board.facts, affiliate, service.key, board.rules),
                )
                for service in board.facts.services
                if service.key == PEOPLE or service.name in entry.upper
            ),
            supports=_supports(affiliate, board.facts.supports),
            outlook="" if entry.id in without_hint else outlook_at(board, entry.id),
            faults=" ".join(faults.get(entry.id, ())),
        )
    return lanes


def standing_at(board: Board, place: str) -> YearStatus | None:
    return board.projection.affiliates[int(place)].standing if board.projection else None


def scarce_at(board: Board, place: str) -> bool:
    year = board.projection.affiliates[int(place)] if board.projection else None
    return year is not None and (year.standing is YearStatus.SCARCE or bool(year.scarce_services))


def outlook_at(board: Board, place: str) -> str:
    year = board.projection.affiliates[int(place)] if board.projection else None
    if year is None or not year.affiliate.takes_cases:
        return ""
    if year.standing in _HINTS:
        return _HINTS[year.standing]
    scarce = ", ".join(year.scarce_services).lower()
    return f"Scarce here this year: {scarce}" if scarce else ""


def _supports(affiliate: Affiliate, own: list[OwnSupport]) -> str:
    """One line that lists only the supports that are limited."""
    limits = []
    if affiliate.languages is not None:
        few = ", ".join(affiliate.languages) or f"{current_agency().host_languages_in_words} only"
        count = len(affiliate.languages)
        limits.append(few if count <= 3 else f"{count} languages")
    if affiliate.nationalities is not None:
        limits.append(counted(len(affiliate.nationalities), "nationality,nationalities"))
    if not affiliate.single_parents:
        limits.append("no single parents")
    if not affiliate.large_families:
        limits.append("no large families")
    if affiliate.medical_needs is not None:
        limits.append("some medical needs" if affiliate.medical_needs else "no medical needs")
    limits += filter(None, (support.limit_at(affiliate.own_values) for support in own))
    return " · ".join(limits)
