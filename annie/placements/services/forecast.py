"""Setting the agency's own forecast of a year's arrivals."""

from annie.audit.services import change
from annie.common.errors import Refused
from annie.placements.models import Forecast
from annie.placements.year import own_forecast
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

MOST_PEOPLE = 1_000_000


def set_forecast(*, actor: Actor, fiscal_year: int, people: int | None) -> None:
    """All the people expected in the year, those placed included. None leaves it to Annie."""
    with change(actor, Permission.PLAN_YEAR) as trail:
        if people is not None and not 0 <= people <= MOST_PEOPLE:
            raise Refused(f"Give a number from 0 to {MOST_PEOPLE:,}.", field="people")
        if not 1900 <= fiscal_year <= 2200:
            raise Refused("Give the year in four digits.", field="fiscal_year")
        before = own_forecast(fiscal_year)
        if people == before:
            trail.nothing_changed()
            return
        Forecast.objects.filter(fiscal_year=fiscal_year).delete()
        if people is not None:
            Forecast.objects.create(fiscal_year=fiscal_year, people=people)
        after = {"fiscal_year": fiscal_year, "people": people}
        trail.record("forecast.changed", actor.agency, before={"people": before}, after=after)
