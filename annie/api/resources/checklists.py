"""The agency's checklist, and each family's tasks."""

from typing import Any

from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, filters_of, page, page_of
from annie.api.framework.serializers import Answer, Body, Id, Moment, bounded, list_of
from annie.cases.services.browsing import record_browsing
from annie.common.limits import max_length
from annie.referrals.checklist_models import ChecklistItem, Task
from annie.referrals.checklists import SOON, checklist, overdue_tasks, tasks, tasks_due
from annie.referrals.services import checklists as services
from annie.tenancy.roles import Permission

TAG = "Tasks"
VIEW, EDIT = Permission.VIEW_FAMILIES, Permission.EDIT_CASES
_DAYS = "After arrival. Before it they are negative."


class ChecklistItemSerializer(Answer):
    id = s.IntegerField()
    title = s.CharField()
    days = s.IntegerField(help_text=_DAYS)


class ChecklistItemValues(Body):
    title = s.CharField(max_length=max_length(ChecklistItem, "title"))
    days = bounded(-ChecklistItem.MOST_DAYS, ChecklistItem.MOST_DAYS, help_text=_DAYS)


class TaskSerializer(Answer):
    id = s.IntegerField()
    case = s.IntegerField(source="case_id")
    affiliate = s.IntegerField(source="affiliate_id")
    item = s.IntegerField(source="item_id")
    title = s.CharField(source="item.title")
    state = s.ChoiceField(Task.State.values)
    due_on = s.DateField(allow_null=True, help_text="Null until there is a travel or arrival date.")
    ticked_at = Moment(allow_null=True)
    ticked_by_agency = s.BooleanField(help_text="An officer ticked it.")


class TaskQuery(Paging):
    state = s.ChoiceField(Task.State.values, required=False)
    case = Id(required=False)
    affiliate = Id(required=False)
    due = s.ChoiceField(
        ["overdue", "soon"], required=False, help_text=f"`soon` adds the next {SOON} days."
    )


class TaskMark(Body):
    state = s.ChoiceField(Task.State.values)


@operation("GET tasks/", VIEW, query=TaskQuery, returns=page_of(TaskSerializer))
def list_tasks(call: Call) -> Any:
    """List families' tasks. An affiliate's staff get only their own."""
    record_browsing(actor=call.actor, where="the list of tasks", permission=VIEW)
    filters = filters_of(call)
    due = filters.pop("due", None)
    rows = overdue_tasks() if due == "overdue" else tasks_due() if due else tasks()
    return page(call, rows.filter(**filters))


@operation(
    "POST tasks/{task}/mark/", Permission.RECORD_PROGRESS, body=TaskMark, returns=TaskSerializer
)
def mark_task(call: Call, task: Task) -> Task:
    """Mark a task as done or not needed, or open it again."""
    services.set_task_state(actor=call.actor, task=task, **call.body)
    return tasks().get(pk=task.pk)


@operation("GET checklist/", VIEW, returns=list_of(ChecklistItemSerializer))
def list_checklist(call: Call) -> Any:
    """List the items from which each family's tasks are made."""
    return {"results": checklist()}


@operation(
    "POST checklist/", EDIT, body=ChecklistItemValues, returns=ChecklistItemSerializer, status=201
)
def add_checklist_item(call: Call) -> ChecklistItem:
    """Add an item. Families that have tasks get it, unless it would be overdue at once."""
    return services.save_checklist_item(actor=call.actor, **call.body)


@operation("POST checklist/start/", EDIT, returns=list_of(ChecklistItemSerializer))
def start_checklist(call: Call) -> Any:
    """Fill an empty checklist with the typical items."""
    services.start_checklist(actor=call.actor)
    return {"results": checklist()}


@operation(
    "POST checklist/{item}/change/", EDIT, body=ChecklistItemValues, returns=ChecklistItemSerializer
)
def change_checklist_item(call: Call, item: ChecklistItem) -> ChecklistItem:
    """Change an item, for every family that has it."""
    return services.save_checklist_item(actor=call.actor, item=item, **call.body)


@operation("POST checklist/{item}/remove/", EDIT)
def remove_checklist_item(call: Call, item: ChecklistItem) -> None:
    """Remove an item and its open tasks. Those that were ticked stay."""
    services.remove_checklist_item(actor=call.actor, item=item)
