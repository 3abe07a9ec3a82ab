"""Queries on the checklist and its tasks. Affiliate staff get only their own families' tasks."""

from datetime import timedelta
from typing import Any

from django.db.models import DateField, F, Func, Q, QuerySet, Value
from django.db.models.functions import Coalesce
from django.utils import timezone

from annie.cases.models import Case
from annie.referrals.checklist_models import ChecklistItem, Task

SOON = 7  # Lists of what is due look this many days ahead.
# An import may date an arrival long before the case was in Annie. Its tasks are then history.
_HISTORY_DAYS = 180


class AddDays(Func):
    """A date plus a whole number of days, which may be a column."""

    arity, template, arg_joiner = 2, "(%(expressions)s)", " + "
    output_field: "DateField[Any, Any]" = DateField()

    def as_sqlite(self, compiler: Any, connection: Any, **extra: Any) -> Any:
        template = "date(%(expressions)s || ' days')"
        return self.as_sql(compiler, connection, template=template, arg_joiner=", ", **extra)


def checklist() -> QuerySet[ChecklistItem]:
    return ChecklistItem.objects.filter(removed=False).order_by("days", "pk")


def tasks() -> QuerySet[Task]:
    """Each has `due_on`, which is None until its case has a travel or an arrival date."""
    arrival = Coalesce("case__arrived_on", "case__travel_on")
    due_on = AddDays(arrival, "item__days")
    current = Task.objects.filter(ended=False).select_related("item", "affiliate")
    return current.annotate(due_on=due_on, case_number=F("case__number"))


def tasks_of(case: Case) -> QuerySet[Task]:
    """Each also says whether it is `overdue`."""
    return tasks().filter(case=case).annotate(overdue=_due(-1)).order_by("item__days", "item")


def tasks_due(days_ahead: int = SOON) -> QuerySet[Task]:
    """Open tasks that are overdue or fall due within so many days, soonest first."""
    return tasks().filter(_due(days_ahead)).order_by("due_on", "case", "pk")


def overdue_tasks() -> QuerySet[Task]:
    return tasks_due(-1)


def _due(days_ahead: int) -> Q:
    first = AddDays("made_on", Value(-_HISTORY_DAYS))
    last = timezone.localdate() + timedelta(days=days_ahead)
    live = Q(state=Task.State.OPEN) & ~Q(case__status=Case.Status.CLOSED)
    return live & Q(due_on__range=(first, last))
