"""What a member should do next: the tasks on the home page, and a new agency's first steps."""

from annie.reports.today.steps import (
    first_steps,
    is_getting_started,
    next_step,
    obstacles_to_a_round,
)
from annie.reports.today.tasks import tasks_for

__all__ = ["first_steps", "is_getting_started", "next_step", "obstacles_to_a_round", "tasks_for"]
