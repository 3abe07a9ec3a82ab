"""Tags that put a family's tasks, arrival and outcomes on its pages."""

from typing import Any

from django import template

from annie.cases.models import Case
from annie.referrals.checklist_models import Task
from annie.referrals.checklists import tasks_of
from annie.referrals.family_outcomes import outcomes_of

register = template.Library()
register.simple_tag(outcomes_of)


@register.simple_tag
def checklist_of(case: Case) -> dict[str, Any]:
    tasks = list(tasks_of(case))
    return {
        "tasks": tasks,
        "open": sum(task.state == Task.State.OPEN for task in tasks),
        "overdue": sum(bool(vars(task)["overdue"]) for task in tasks),
    }
