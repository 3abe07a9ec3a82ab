"""The demo's affiliates: what each supports, and how many it may take."""

from collections import Counter
from collections.abc import Sequence
from math import ceil
from typing import Any

from django.utils import timezone

from annie.affiliates.models import PEOPLE, Affiliate, Service
from annie.affiliates.selectors import approved_capacity, counted_services
from annie.affiliates.services.affiliates import save_affiliate
from annie.affiliates.services.capacity import Figure, decide_capacity, request_capacity
from annie.affiliates.services.counted_services import save_service
from annie.cases.ledger import ledger
from annie.demo.synthetic_cases import CONDITIONS, LANGUAGES
from annie.fields.services import add_field
from annie.placements.services.forecast import set_forecast
from annie.placements.year import share_gone
from annie.records.cases import CaseRecord
from annie.records.own_fields import FieldType, Holder
from annie.tenancy.actor import Actor
from estimation.synthetic import AFFILIATES

# The largest offices can find an interpreter for anything. Each smaller one lacks a few.
_LARGE = 3
_EVERYWHERE = {"Arabic", "Swahili"}
_SPECIALIST_CARE = ("Heart disease", "Uses wheelchair", "Post-traumatic stress")
_PAST_YEARS = 3
# This many places suffice for the demo's rounds and a visitor's, even on a year's last day.
MIN_SPARE_PLACES = 340
_PEOPLE_A_YEAR = 880
_SCHOOL_SHARE = 0.4
# The regions are made up, like the towns.
_REGIONS = ("North Coast", "Lake Country", "Western Hills", "River Plains")


def add_affiliates(officer: Actor) -> list[Affiliate]:
    return [
        save_affiliate(actor=officer, name=name, **_supports(rank))
        for rank, name in enumerate(AFFILIATES)
    ]


def describe_towns(officer: Actor, affiliates: Sequence[Affiliate]) -> None:
    """Record what a family would ask about each place, for the interview sheet."""
    population, transport = (
        add_field(actor=officer, label=label, holder=Holder.AFFILIATE, type=kind).key
        for label, kind in (
            ("Population", FieldType.NUMBER),
            ("Good public transport", FieldType.YES_NO),
        )
    )
    for rank, affiliate in enumerate(affiliates):
        thousands = round(AFFILIATES[affiliate.name] * (3000 + 900 * (rank % 3)))
        save_affiliate(
            actor=officer,
            affiliate=affiliate,
            city=affiliate.name,
            region=_REGIONS[rank % len(_REGIONS)],
            own_values={population: 1000 * thousands, transport: thousands > 130},
        )


def _supports(rank: int) -> dict[str, Any]:
    """Return what an affiliate supports, given its rank by size, where 0 is the largest."""
    if rank < _LARGE:
        return {}
    gap = 6 if rank < 10 else 3
    lacking = {
        name for index, name in enumerate(LANGUAGES) if (index + rank) % gap == 0
    } - _EVERYWHERE
    untreated = _SPECIALIST_CARE[: rank // 6]
    return {
        "languages": [name for name in LANGUAGES if name not in lacking],
        "medical_needs": [c for c in CONDITIONS if c not in untreated] if untreated else None,
        "single_parents": rank % 7 != 4,
        "large_families": rank < 16 and rank not in (3, 8),
    }


def add_capacity(
    officer: Actor, supervisor: Actor, affiliates: Sequence[Affiliate], past: Sequence[CaseRecord]
) -> None:
    """Approve capacity near actual arrivals for past years, and with spare places for this one."""
    agency, today = officer.agency, timezone.localdate()
    year = agency.fiscal_year(today)
    arrived: Counter[tuple[str, int]] = Counter()
    for case in past:
        arrived[case.affiliate, agency.fiscal_year(case.arrived_on or today)] += len(case.members)
    usual = sum(arrived[name, year - 1] for name in AFFILIATES)
    days_left = (agency.fiscal_year_start(year + 1) - today).days
    spare = max(MIN_SPARE_PLACES, usual * days_left / 365)
    school = save_service(
        actor=officer, name="schoolchildren", rule=Service.Rule.MEMBERS, age_from=5, age_to=17
    )
    figures = []
    for affiliate in affiliates:
        for earlier in range(year - _PAST_YEARS, year):
            figures.append(Figure(affiliate, earlier, _rounded(arrived[affiliate.name, earlier])))
        figures += _figures(affiliate, year, arrived[affiliate.name, year], spare, school)
    approve(officer, supervisor, figures)


def ensure_spare_capacity(officer: Actor, supervisor: Actor, year: int, least: int) -> None:
    """Approve a new year's figures, or amend a year that has under `least` places left."""
    affiliates, services = list(Affiliate.objects.all()), counted_services()
    people = {pk: each[PEOPLE] for pk, each in ledger(year, affiliates, services).items()}
    if sum((each.approved or 0) - each.placed for each in people.values()) >= least:
        return
    spare = max(least, _PEOPLE_A_YEAR * (1 - share_gone(year)))
    figures = [
        figure
        for each in affiliates
        for figure in _figures(each, year, people[each.pk].placed, spare, services[-1])
    ]
    approve(officer, supervisor, figures)
    expect_capacity_to_fill(officer, year)


def expect_capacity_to_fill(officer: Actor, year: int) -> None:
    approved = sum(n for (_, key), n in approved_capacity(year).items() if key == PEOPLE)
    set_forecast(actor=officer, fiscal_year=year, people=approved)


def _figures(
    affiliate: Affiliate, year: int, placed: int, spare: float, school: Service
) -> list[Figure]:
    """Return an affiliate's capacity: those placed, plus its share of the agency's spare places."""
    people = _rounded(placed + spare * AFFILIATES[affiliate.name])
    return [
        Figure(affiliate, year, people),
        Figure(affiliate, year, _rounded(people * _SCHOOL_SHARE), school),
    ]


def approve(officer: Actor, supervisor: Actor, figures: Sequence[Figure]) -> None:
    requests = request_capacity(actor=officer, figures=figures)
    decide_capacity(actor=supervisor, requests=requests, approve=True)


def _rounded(people: float) -> int:
    return max(5, 5 * ceil(people / 5))
