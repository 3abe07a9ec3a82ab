"""Tasks on the way from a waiting case to an approved round."""

from collections.abc import Iterator

from django.db.models import Count, QuerySet
from django.db.models.functions import Coalesce

from annie.affiliates.models import PEOPLE, Affiliate, Service
from annie.cases.ledger import ledger
from annie.cases.models import Case
from annie.cases.selectors import this_fiscal_year
from annie.common.formatting import counted
from annie.placements.models import Round
from annie.placements.selectors import waiting_cases
from annie.reports.today.capacity import has_capacity, missing_capacity, request_url
from annie.reports.today.task import Task, approvers, waiting_for
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.scope import current_agency


def years_to_place() -> list[int]:
    """List the fiscal years that the waiting cases fall in. None can be placed in a past year."""
    now, agency = this_fiscal_year(), current_agency()
    days = waiting_cases().values_list(Coalesce("travel_on", "allocated_on"), flat=True).distinct()
    # A round can spend next year's capacity at the latest.
    years = {now + bool(day and agency.fiscal_year(day) > now) for day in days}
    return sorted(years) or [now]


def capacity_to_place() -> Iterator[Task]:
    for year in years_to_place():
        yield from missing_capacity(year)


def submitted_rounds(actor: Actor) -> Iterator[Task]:
    for round_ in _in_state(Round.State.SUBMITTED).select_related("submitted_by"):
        url = agency_url("placements:review", round_.pk)
        users = approvers(actor, Permission.APPROVE_ROUNDS, round_.submitted_by)
        if actor.user in users:
            detail = f"{counted(vars(round_)['cases'], 'case')}, from {round_.submitted_by}"
            yield Task("stamp", round_.name, detail, "Review", url, "warn")
        else:
            yield waiting_for(actor, users, f"{round_.name} is not yet approved", url)


def open_boards() -> Iterator[Task]:
    for round_ in _in_state(Round.State.OPEN):
        state, tone = ("was returned", "warn") if round_.was_returned else ("is open", "info")
        detail = f"This round of {counted(vars(round_)['cases'], 'case')} {state}"
        url = agency_url("placements:board", round_.pk)
        yield Task("layout-grid", round_.name, detail, "Open the board", url, tone)


def broken_ties() -> Iterator[Task]:
    tied = Case.objects.filter(status=Case.Status.RECEIVED, free=False)
    broken = tied.exclude(tied_to__status=Affiliate.Status.ACTIVE).select_related("tied_to")
    if first := broken.order_by("pk").first():
        text = f"{counted(broken.count(), 'case is,cases are')} tied, but to no affiliate"
        detail = f"Annie does not know where the relatives of case {first} live"
        if first.tied_to:
            detail = f"Case {first} is tied to {first.tied_to}, which is {first.tied_to.status}"
        url = agency_url("cases:tie", first.pk)
        yield Task("link", f"{text} that takes cases", detail, "Change the tie", url, "warn")


def new_round() -> Iterator[Task]:
    """Yield the task of starting a round, but only if a round could place somebody."""
    if not (count := waiting_cases().count()):
        return
    years = [*years_to_place(), this_fiscal_year() + 1]
    if not (year := next(filter(has_capacity, years), None)):
        return
    text = f"{counted(count, 'case waits,cases wait')} for a round"
    if _is_full(year):
        text = f"Every affiliate is full for fiscal year {year}, and {text}"
        yield Task("gauge", text, "", "Ask for more capacity", request_url(year), "warn")
        return
    urgent = waiting_cases().exclude(urgency="NOR").count()
    details, url = [f"{urgent:,} urgent"] if urgent else [], agency_url("placements:create")
    if year != this_fiscal_year():
        details.append(f"The round will spend fiscal year {year}'s capacity")
        url += f"?year={year}"
    yield Task("inbox", text, ". ".join(details), "Start a round", url)


def _is_full(year: int) -> bool:
    active = list(Affiliate.objects.filter(status=Affiliate.Status.ACTIVE))
    balances = ledger(year, active, [Service(name=PEOPLE)])
    return all((each[PEOPLE].remaining or 0) <= 0 for each in balances.values())


def _in_state(state: str) -> QuerySet[Round]:
    return Round.objects.filter(state=state).annotate(cases=Count("seats")).order_by("-pk")
