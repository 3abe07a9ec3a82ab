"""How far a fiscal year has gone, and how many people are still to come in it."""

from django.utils import timezone

from annie.placements.models import Forecast
from annie.tenancy.scope import current_agency
from matching.planning import forecast


def share_gone(fiscal_year: int) -> float:
    agency = current_agency()
    start, end = (agency.fiscal_year_start(year) for year in (fiscal_year, fiscal_year + 1))
    return min(1.0, max(0.0, (timezone.localdate() - start) / (end - start)))


def own_forecast(fiscal_year: int) -> int | None:
    return Forecast.objects.filter(fiscal_year=fiscal_year).values_list("people", flat=True).first()


def still_expected(fiscal_year: int, *, capacity: int, so_far: int) -> int:
    """The agency's own figure is taken at its word: it may know that arrivals are to stop."""
    own = own_forecast(fiscal_year)
    if own is not None:
        return max(0, own - so_far)
    return forecast(capacity, so_far, share_gone(fiscal_year))
