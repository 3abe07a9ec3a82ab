"""How far a fiscal year has gone, and how many people are still to come in it."""

from datetime import timedelta
from statistics import median

from django.db.models import F, Max, Q, Sum
from django.db.models.functions import Coalesce, Least, TruncDate
from django.utils import timezone

from annie.cases.models import Case
from annie.placements.models import Forecast
from annie.tenancy.scope import current_agency
from matching.planning import forecast
from matching.planning.forecast import WEEKS

_ENTERED_ON = TruncDate("created_at")
# The day on which the agency received a case. Imported history may have only a day of arrival.
RECEIVED_ON = Coalesce("allocated_on", Least(Coalesce("arrived_on", _ENTERED_ON), _ENTERED_ON))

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
    return estimate_to_come(fiscal_year, year_total=capacity, so_far=so_far)


def estimate_to_come(fiscal_year: int, *, year_total: int, so_far: int) -> int:
    """The people still to come, going by a figure for the year and by the cases received."""
    gone = share_placed(fiscal_year)
    by_week = _received_by_week(fiscal_year, int(gone * WEEKS)) if 0 < gone < 1 else []
    return forecast(year_total, so_far, gone, by_week=by_week)


def _received_by_week(fiscal_year: int, most_weeks: int) -> list[int]:
    """The people received in each of the last weeks, as far as Annie can know of those weeks."""
    today = timezone.localdate()
    placed = Q(fiscal_year__gte=fiscal_year - 1, status__in=Case.SPENDS_CAPACITY)
    cases = Case.objects.filter(placed | Q(status=Case.Status.RECEIVED))
    rows = cases.annotate(day=RECEIVED_ON).values_list("day").order_by("day")
    days = [row for row in rows.annotate(Sum("size"), Max("created_at")) if row[0] <= today]
    if not days:
        return []
    # Cases are entered some time after they are received, and that delay is no pause in arrivals.
    latest, _, entered = days[-1]
    end = today - max(timedelta(0), timezone.localdate(entered) - latest)
    # The first day may hold a backlog, and nothing is known of the time before it.
    start = max(days[0][0], today - timedelta(weeks=most_weeks))
    weeks = [0] * ((end - start).days // 7)
    for day, people, _ in days:
        if 0 <= (age := (end - day).days // 7) < len(weeks):
            weeks[age] += people
    return weeks[::-1]
