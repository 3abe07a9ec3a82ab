"""The tasks of an affiliate's staff. The affiliate scope narrows each query to their own."""

from collections.abc import Iterator

from django.db.models import Exists, OuterRef, Sum
from django.utils import timezone
from django.utils.formats import date_format

from annie.affiliates.models import PEOPLE
from annie.affiliates.selectors import approved_capacity
from annie.cases.ledger import Balance
from annie.cases.models import Case
from annie.cases.selectors import arrivals_to_confirm, this_fiscal_year
from annie.common.formatting import counted
from annie.referrals.arrivals import NEWS_LASTS, changed_travel
from annie.referrals.checklists import SOON, overdue_tasks, tasks_due
from annie.referrals.family_outcomes import referred_outcomes_due
from annie.referrals.selectors import open_questions, standing_referrals, unanswered
from annie.reports.today.task import Task
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url


def staff_work(actor: Actor) -> Iterator[Task]:
    yield from _referrals()
    yield from _arrivals()
    yield from _checklists()
    yield from _over_capacity(actor)
    yield from _outcomes()
    yield from _questions(actor)


def _referrals() -> Iterator[Task]:
    if not (rows := list(unanswered().values_list("case", "due_on"))):
        return
    text = f"{counted(len(rows), 'referral waits,referrals wait')} for your answer"
    url = _family_or_list([case for case, _ in rows])
    if late := sum(due_on < timezone.localdate() for _, due_on in rows):
        detail = f"{late:,} overdue" if rows[1:] else f"It was due by {date_format(rows[0][1])}"
        yield Task("alarm-clock", text, detail, "Answer", url, "bad")
    else:
        detail = f"{'The first' if rows[1:] else 'It'} is due by {date_format(rows[0][1])}"
        yield Task("inbox", text, detail, "Answer", url, "warn")


def _arrivals() -> Iterator[Task]:
    # A case that was placed before Annie had referrals has none, and nobody is chased for it.
    referred = Exists(standing_referrals().filter(case=OuterRef("pk")))
    if ids := list(arrivals_to_confirm().filter(referred).values_list("pk", flat=True)):
        text = f"{counted(len(ids), 'family,families')} should have arrived"
        url = _family_or_list(ids, "referrals:record_arrival")
        yield Task("plane-landing", text, "The travel date has passed", "Record", url, "warn")


def _checklists() -> Iterator[Task]:
    url, late = agency_url("referrals:tasks"), overdue_tasks().count()
    soon = tasks_due().count() - late
    if late:
        text = f"{counted(late, 'task is,tasks are')} overdue"
        detail = f"{soon:,} more due within {SOON} days" if soon else ""
        yield Task("calendar-clock", text, detail, "See tasks", url, "warn")
    yield from _travel_changes()
    if soon and not late:
        text = f"{counted(soon, 'task is,tasks are')} due within {SOON} days"
        yield Task("calendar-clock", text, "", "See tasks", url)


def _travel_changes() -> Iterator[Task]:
    if count := changed_travel().filter(travel_changed_at__gt=timezone.now() - NEWS_LASTS).count():
        text = f"Travel has changed for {counted(count, 'family,families')}"
        detail = f"In the last {NEWS_LASTS.days} days"
        url = agency_url("referrals:travel_changes")
        yield Task("plane-landing", text, detail, "See changes", url)


def _over_capacity(actor: Actor) -> Iterator[Task]:
    """Only people are counted, since the rules of other services are hidden from staff."""
    year, agency = this_fiscal_year(), actor.agency
    approved = approved_capacity(year)
    cases = Case.objects.filter(fiscal_year=year, status__in=Case.SPENDS_CAPACITY)
    totals = cases.order_by("affiliate__name").values_list("affiliate", "affiliate__name")
    for pk, name, placed in totals.annotate(Sum("size")):
        figure = approved.get((pk, PEOPLE), 0)
        if Balance(figure, placed, 0, 0, agency.max_fill, agency.min_fill).over:
            detail = f"{counted(placed, 'person,people')} placed in {year}, and {figure:,} approved"
            url = agency_url("referrals:own_affiliate", pk)
            yield Task("triangle-alert", f"{name} is over capacity", detail, "See it", url, "warn")


def _outcomes() -> Iterator[Task]:
    if count := referred_outcomes_due().count():
        text = f"{counted(count, 'family has,families have')} an outcome due"
        url = f"{agency_url('referrals:tasks')}?show=outcomes"
        yield Task("briefcase", text, "", "Record", url)


def _questions(actor: Actor) -> Iterator[Task]:
    if ids := list(open_questions().values_list("case", flat=True)):
        text = f"{counted(len(ids), 'question is,questions are')} not answered yet"
        url = agency_url("referrals:family", ids[0])
        yield Task("hourglass", text, f"Waiting for {actor.agency}", "See it", url, for_others=True)


def _family_or_list(case_ids: list[int], route: str = "referrals:family") -> str:
    return agency_url("referrals:families") if case_ids[1:] else agency_url(route, case_ids[0])
