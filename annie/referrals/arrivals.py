"""Who lands when. For an affiliate's staff, the affiliate scope narrows each query to their own."""

from calendar import Calendar
from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import F, Q, QuerySet
from django.utils import timezone

from annie.cases.models import Case
from annie.referrals.selectors import families

_BY_TIME = (F("travel_time").asc(nulls_last=True), "flight", "number")
NEWS_LASTS = timedelta(days=7)  # A change is marked on lists for this long.


@dataclass(frozen=True)
class Day:
    date: date
    in_month: bool
    cases: list[Case]


def landing_this_week() -> QuerySet[Case]:
    """Placed cases that travel today or in the next six days, soonest first."""
    today = timezone.localdate()
    week = (today, today + timedelta(days=6))
    coming = families().filter(status=Case.Status.PLACED, travel_on__range=week)
    return coming.order_by("travel_on", *_BY_TIME)


def changed_travel() -> QuerySet[Case]:
    """Cases still to arrive whose travel was booked, moved or cancelled, latest change first."""
    changed = families().filter(status=Case.Status.PLACED, travel_changed_at__isnull=False)
    return changed.order_by("-travel_changed_at", "pk")


def days_of_month(first: date, cases: QuerySet[Case]) -> list[Day]:
    """Whole weeks from Monday. A case stands on its arrival, or until then on its travel date."""
    days = list(Calendar().itermonthdates(first.year, first.month))
    month = (first, max(day for day in days if day.month == first.month))
    landing = Q(arrived_on__range=month) | Q(status=Case.Status.PLACED, travel_on__range=month)
    by_day = defaultdict(list)
    for case in cases.filter(landing).order_by(*_BY_TIME):
        by_day[case.arrived_on or case.travel_on].append(case)
    return [Day(day, day.month == first.month, by_day[day]) for day in days]
