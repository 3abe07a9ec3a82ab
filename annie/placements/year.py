"""How far a fiscal year has gone, and how many people are still to come in it."""

from statistics import median

from django.db.models import F
from django.utils import timezone

from annie.cases.models import Case
from annie.placements.models import Forecast
from annie.tenancy.scope import current_agency
from matching.planning import forecast

_LATEST_ARRIVALS = 200
_LONGEST_LEAD = 183


def share_gone(fiscal_year: int, days_ahead: float = 0) -> float:
    agency = current_agency()
    start, end = (agency.fiscal_year_start(year) for year in (fiscal_year, fiscal_year + 1))
    days = (timezone.localdate() - start).days + days_ahead
    return min(1.0, max(0.0, days / (end - start).days))


def share_placed(fiscal_year: int) -> float:
    """Families are placed weeks before they arrive, so placing runs that far ahead of the year."""
    arrived = Case.objects.filter(allocated_on__lte=F("arrived_on")).order_by("-arrived_on")
    dates = arrived.values_list("allocated_on", "arrived_on")[:_LATEST_ARRIVALS]
    waits = [(last - first).days for first, last in dates if first and last]
    return share_gone(fiscal_year, min(median(waits or [0]), _LONGEST_LEAD))


def own_forecast(fiscal_year: int) -> int | None:
    return Forecast.objects.filter(fiscal_year=fiscal_year).values_list("people", flat=True).first()


def still_expected(fiscal_year: int, *, capacity: int, so_far: int) -> int:
    """The agency's own figure is taken at its word: it may know that arrivals are to stop."""
    if share_gone(fiscal_year) == 1:
        return 0
    own = own_forecast(fiscal_year)
    if own is not None:
        return max(0, own - so_far)
    return forecast(capacity, so_far, share_placed(fiscal_year))
