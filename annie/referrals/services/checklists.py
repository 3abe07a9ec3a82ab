"""Editing the agency's checklist, and ticking a family's tasks."""

from django.utils import timezone

from annie.accounts.services.agencies import start_using_referrals
from annie.audit.services import change
from annie.cases.services import common
from annie.common.errors import Refused, Stale
from annie.common.limits import max_length
from annie.common.queries import get_or_not_found
from annie.referrals.checklist_models import ChecklistItem, Task
from annie.referrals.checklists import checklist, tasks
from annie.referrals.services import task_following
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

MOST_ITEMS = 50  # Each one is a row for every family.


def set_task_state(*, actor: Actor, task: Task, state: str) -> None:
    """Repeating a state changes nothing, so a second tap or a retried request is harmless."""
    with change(actor, Permission.RECORD_PROGRESS, task) as trail:
        task = get_or_not_found(tasks(), pk=task.pk)
        if state not in Task.State.values:
            raise Refused("A task is open, done or not needed.", field="state")
        if state == task.state:
            trail.nothing_changed()
            return
        ticked, row = state != Task.State.OPEN, Task.objects.filter(pk=task.pk)
        if not ticked and task.item.removed:
            raise Stale(f"“{task.item}” is no longer on the checklist, so it cannot be reopened.")
        row.update(
            state=state,
            ticked_at=timezone.now() if ticked else None,
            ticked_by_agency=ticked and not actor.is_affiliate_staff,
        )
        # Whether a family needed a task can tell of its health, so auditors must not read that.
        note = Task.State(state).label if ticked else ""
        common.record_for_cases(
            trail, "task.marked", [task.case], note=note, item=task.item_id, ticked=ticked
        )


def start_checklist(*, actor: Actor) -> None:
    """Fill an empty checklist with the typical items."""
    with change(actor, Permission.EDIT_CASES) as trail:
        if checklist().exists():
            raise Stale("The checklist already has items.")
        start_using_referrals(trail)
        task_following.add_typical_items(trail)


def save_checklist_item(
    *, actor: Actor, title: str, days: int, item: ChecklistItem | None = None
) -> ChecklistItem:
    """Add an item, or change one. Tasks read their title and days from it, so they follow."""
    with change(actor, Permission.EDIT_CASES, item) as trail:
        title = " ".join(title.split())
        _check(title, days, others=list(checklist().exclude(pk=item.pk if item else 0)))
        if item is None:
            item = ChecklistItem.objects.create(title=title, days=days)
            start_using_referrals(trail)
            trail.record("checklist.item_added", item, after={"days": days})
            task_following.extend_checklists(item)
            task_following.follow_cases_with_tasks(trail)
            return item
        item = get_or_not_found(checklist(), pk=item.pk)
        if (title, days) == (item.title, item.days):
            trail.nothing_changed()
            return item
        trail.record(
            "checklist.item_changed",
            item,
            before={"days": item.days},
            after={"days": days},
            note=f"It was called “{item}”." if title != item.title else "",
        )
        item.title, item.days = title, days
        item.save()
        return item


def remove_checklist_item(*, actor: Actor, item: ChecklistItem) -> None:
    """Its open tasks go. Those that were ticked stay on their families' pages."""
    with change(actor, Permission.EDIT_CASES, item) as trail:
        if not checklist().filter(pk=item.pk).update(removed=True):
            raise Stale("This item has already been removed.")
        Task.objects.filter(item=item, state=Task.State.OPEN).delete()
        trail.record("checklist.item_removed", item)


def _check(title: str, days: int, others: list[ChecklistItem]) -> None:
    longest, most = max_length(ChecklistItem, "title"), ChecklistItem.MOST_DAYS
    if not 0 < len(title) <= longest:
        raise Refused(f"Say what is to be done, in up to {longest} characters.", field="title")
    if abs(days) > most:
        raise Refused(f"Keep within {most} days of arrival.", field="days")
    if any(title.casefold() == other.title.casefold() for other in others):
        raise Refused(f"“{title}” is already on the checklist.", field="title")
    if len(others) >= MOST_ITEMS:
        raise Refused(f"A checklist holds up to {MOST_ITEMS} items. Remove one first.")
