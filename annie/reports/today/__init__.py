"""What a member should do next: the tasks on the home page, and a new agency's first steps."""

from annie.reports.today.steps import first_steps, next_step
from annie.reports.today.tasks import tasks_for

__all__ = ["first_steps", "next_step", "tasks_for"]
