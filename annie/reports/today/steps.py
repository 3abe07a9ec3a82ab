"""The four steps from an empty agency to an approved round, and which of them comes next."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import chain

from annie.affiliates.models import Affiliate
from annie.cases.models import Case
from annie.placements.models import Round
from annie.reports.today import placing
from annie.reports.today.capacity import capacity_decisions, has_capacity
from annie.reports.today.imports import unfinished_imports
from annie.reports.today.task import Task
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission


@dataclass(frozen=True)
class Step:
    text: str
    done: bool
    task: Task | None  # There is none if the step is done, or if an earlier one holds it up.
    current: bool = False  # It is the first on which the member can act.


def is_getting_started(actor: Actor) -> bool:
    """Whether the member works on cases in an agency that has yet to approve a round."""
    approved = Round.objects.filter(state=Round.State.APPROVED)
    return actor.can(Permission.IMPORT_FILES) and not approved.exists()


def first_steps(actor: Actor) -> list[Step]:
    if not is_getting_started(actor):
        return []
    steps = [
        _step(
            "Add your affiliates",
            Affiliate.objects.exists(),
            unfinished_imports(actor, "affiliates"),
            [_affiliates_sheet()],
        ),
        _step(
            "Approve their capacity",
            has_capacity(placing.years_to_place()[0]),
            capacity_decisions(actor),
            unfinished_imports(actor, "capacities"),
            placing.capacity_to_place(),
        ),
        _step(
            "Add the cases to place",
            Case.objects.filter(status=Case.Status.RECEIVED).exists(),
            unfinished_imports(actor, "arrivals"),
            [_cases_sheet()] if Affiliate.objects.exists() else [],
        ),
        _step(
            "Place them on a board, and approve the round",
            False,
            placing.submitted_rounds(actor),
            placing.broken_ties(),
            placing.open_boards(),
            placing.new_round(),
        ),
    ]
    current = next((step for step in steps if step.task and not step.task.for_others), None)
    return [replace(step, current=step is current) for step in steps]


def next_step(actor: Actor) -> Task | None:
    """Return what the member can do next to get cases placed, or else what they wait for."""
    if not actor.can(Permission.WORK_BOARD):
        return None
    tasks = [step.task for step in first_steps(actor) if step.task] or [
        *capacity_decisions(actor),
        *placing.capacity_to_place(),
        *placing.broken_ties(),
        *placing.new_round(),
    ]
    return min(tasks, key=lambda task: task.for_others, default=None)


def obstacles_to_a_round(actor: Actor) -> list[Task]:
    """List what would leave cases unplaced, or away from their relatives, in a new round."""
    approved = all(map(has_capacity, placing.years_to_place()))
    capacity = [] if approved else [*capacity_decisions(actor), *placing.capacity_to_place()]
    return [*capacity, *placing.broken_ties()]


def _step(text: str, done: bool, *tasks: Iterable[Task]) -> Step:
    return Step(text, done, None if done else next(chain(*tasks), None))


def _affiliates_sheet() -> Task:
    text = "Drop in your sheet of affiliates"
    detail = "These are your local offices. The sheet may also hold their capacity and languages"
    url = agency_url("affiliates:add")
    return Task("map-pin", text, detail, "Add one by hand", url, takes_a_sheet=True)


def _cases_sheet() -> Task:
    text = "Drop in your sheet of cases"
    detail = "It may have one row for each family, or one for each person"
    url = agency_url("cases:add")
    return Task("inbox", text, detail, "Add one by hand", url, takes_a_sheet=True)
