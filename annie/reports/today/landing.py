"""The families that the home page lists as landing this week."""

from dataclasses import dataclass

from annie.cases.models import Case
from annie.referrals.arrivals import landing_this_week
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

_MOST_LISTED = 6


@dataclass(frozen=True)
class Landing:
    first: list[Case]
    cases: int
    people: int


def landing_for(actor: Actor) -> Landing | None:
    """An agency that records only travel dates, with no flights or referrals, gets no list."""
    cases = list(landing_this_week()) if actor.can(Permission.VIEW_FAMILIES) else []
    if not any(actor.agency.uses_referrals or case.travel.has_flight for case in cases):
        return None
    return Landing(cases[:_MOST_LISTED], len(cases), sum(case.size for case in cases))
