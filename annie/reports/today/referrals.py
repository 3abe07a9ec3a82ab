"""The agency's tasks after approval: affiliates' answers, questions, proposals and late work."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.utils.text import get_text_list

from annie.common.formatting import counted
from annie.referrals.checklists import overdue_tasks
from annie.referrals.proposals import waiting_proposals
from annie.referrals.selectors import declines_to_decide, open_questions, overdue, unanswered
from annie.reports.today.task import Task
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url

_MOST_NAMED = 3


def referral_work(actor: Actor) -> Iterator[Task]:
    if not actor.agency.uses_referrals:
        return
    listing = agency_url("referrals:list")
    if ids := list(declines_to_decide().values_list("pk", flat=True)):
        text = f"{counted(len(ids), 'declined case waits,declined cases wait')} for a decision"
        detail = "No round can place a case that is tied to the affiliate that declined it"
        url = listing if ids[1:] else agency_url("referrals:decide", ids[0])
        yield Task("link", text, detail, "Decide", url, "warn")
    if ids := list(open_questions().values_list("pk", flat=True)):
        text = f"{counted(len(ids), 'question waits,questions wait')} for your answer"
        url = listing if ids[1:] else agency_url("referrals:reply", ids[0])
        yield Task("inbox", text, f"From {_affiliates(open_questions())}", "Answer", url, "warn")
    if late := overdue().count():
        text = f"{counted(late, 'referral is,referrals are')} overdue"
        detail = f"No answer yet from {_affiliates(overdue())}"
        yield Task("alarm-clock", text, detail, "See referrals", listing, "warn")
    if count := overdue_tasks().count():
        text = f"{counted(count, 'task is,tasks are')} overdue"
        detail, url = f"At {_affiliates(overdue_tasks())}", agency_url("referrals:tasks")
        yield Task("calendar-clock", text, detail, "See tasks", url, "warn")
    if ids := list(waiting_proposals().values_list("pk", flat=True)):
        text = f"{counted(len(ids), 'proposal waits,proposals wait')} for a decision"
        url = (
            agency_url("referrals:proposals")
            if ids[1:]
            else agency_url("referrals:proposal", ids[0])
        )
        yield Task("stamp", text, f"From {_affiliates(waiting_proposals())}", "Decide", url)
    others = unanswered().exclude(pk__in=overdue().values("pk"))
    if count := others.count():
        more = "more " if late else ""
        text = f"{counted(count, f'{more}referral is,{more}referrals are')} unanswered"
        detail = f"Waiting for {_affiliates(others)}"
        yield Task("hourglass", text, detail, "See referrals", listing, for_others=True)


def _affiliates(rows: QuerySet[Any]) -> str:
    """Name the first few affiliates of these rows, and count the rest."""
    names = list(dict.fromkeys(rows.values_list("affiliate__name", flat=True)))
    if len(names) > _MOST_NAMED + 1:
        names[_MOST_NAMED:] = [f"{len(names) - _MOST_NAMED} others"]
    return get_text_list(names, "and")
