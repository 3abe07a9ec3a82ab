"""Tasks about capacity: figures that wait for a decision, and years that have none."""

from collections.abc import Iterator
from datetime import timedelta

from django.utils import timezone

from annie.affiliates.models import PEOPLE, Affiliate
from annie.affiliates.selectors import (
    approved_capacity,
    capacity_requests_waiting,
    requested_capacity,
    with_binding_figure,
)
from annie.cases.selectors import this_fiscal_year
from annie.common.formatting import counted
from annie.reports.today.task import Task, approvers, waiting_for
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission

_DAYS_AHEAD = 60
_MOST_ON_THE_SPOT = 40


def has_capacity(year: int) -> bool:
    """Whether any affiliate that takes cases is approved for some people in that year."""
    approved = approved_capacity(year)
    return any(approved.get((pk, PEOPLE)) for pk in _active_affiliates())


def capacity_decisions(actor: Actor) -> Iterator[Task]:
    """Yield what the actor can decide, or failing that, who must."""
    requests = list(with_binding_figure(capacity_requests_waiting()))
    url = agency_url("affiliates:requests")
    authors = {each.requested_by for each in requests}
    able = {author: approvers(actor, Permission.APPROVE_CAPACITY, author) for author in authors}
    if mine := [each for each in requests if actor.user in able[each.requested_by]]:
        text = f"{counted(len(mine), 'capacity request waits,capacity requests wait')}"
        # A colleague's figure or an amendment needs its reason and its effect, on its own page.
        simple = authors == {actor.user} and all(vars(each)["binding"] is None for each in mine)
        listed = mine if simple and len(mine) <= _MOST_ON_THE_SPOT else ()
        yield Task("stamp", f"{text} for a decision", "", "Decide", url, "warn", to_approve=listed)
    elif requests:
        users = list({user for each in able.values() for user in each})
        text = f"{counted(len(requests), 'capacity request is,capacity requests are')}"
        yield waiting_for(actor, users, f"{text} not yet approved", url)


def missing_capacity(year: int) -> Iterator[Task]:
    """Yield the task of entering a year's capacity, unless it is approved or asked for."""
    if has_capacity(year) or _is_requested(year):
        return
    if not _active_affiliates():
        if Affiliate.objects.exists():
            text, url = "Every affiliate is paused or retired", agency_url("cases:capacity")
            yield Task("map-pin", text, "Annie can place nobody", "See affiliates", url, "warn")
        return
    detail = "Annie can place nobody in that year"
    if has_capacity(year + 1):
        detail += f". For {year + 1}, which has capacity, choose that year when you start a round"
    elif has_capacity(year - 1):
        detail += f". The form starts from the figures for {year - 1}"
    text = f"No capacity is approved for fiscal year {year}"
    yield Task("gauge", text, detail, "Enter capacity", request_url(year), "warn")


def next_years_capacity(actor: Actor) -> Iterator[Task]:
    year = this_fiscal_year() + 1
    starts = actor.agency.fiscal_year_start(year)
    near = starts <= timezone.localdate() + timedelta(days=_DAYS_AHEAD)
    if near and has_capacity(year - 1) and not (has_capacity(year) or _is_requested(year)):
        text = f"Fiscal year {year} has no capacity yet"
        detail = f"It begins on {starts.day} {starts:%B}. Start from this year's figures"
        yield Task("calendar-clock", text, detail, "Enter capacity", request_url(year))


def request_url(year: int) -> str:
    return f"{agency_url('affiliates:ask')}?year={year}"


def _is_requested(year: int) -> bool:
    requested = requested_capacity(year)
    return any(requested.get((pk, PEOPLE)) for pk in _active_affiliates())


def _active_affiliates() -> list[int]:
    active = Affiliate.objects.filter(status=Affiliate.Status.ACTIVE)
    return list(active.values_list("pk", flat=True))
