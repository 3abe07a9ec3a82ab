"""A case's travel in words, and what last changed in it."""

from django import template
from django.utils import timezone

from annie.cases.models import Case
from annie.cases.travel_wording import flight_in_words, kind_of_change, travel_in_words
from annie.referrals.arrivals import NEWS_LASTS
from annie.tenancy.scope import current_agency

register = template.Library()
register.filter(flight_in_words)
register.filter(travel_in_words)


@register.simple_tag
def uses_calendar() -> bool:
    """An agency that has neither referrals nor flights is spared the link."""
    placed = Case.objects.filter(status=Case.Status.PLACED)
    flying = placed.exclude(flight="", airport="", travel_time=None)
    return current_agency().uses_referrals or flying.exists()


@register.filter
def travel_change(case: Case) -> str:
    """The latest change as one word, such as "moved", until the family arrives."""
    before = case.travel_before
    return kind_of_change(before, case.travel) if before and not case.arrived_on else ""


@register.filter
def recent_travel_change(case: Case) -> str:
    recent = case.travel_changed_at and timezone.now() - case.travel_changed_at < NEWS_LASTS
    return travel_change(case) if recent else ""
