"""The tasks that wait for a member, as the home page lists them."""

from collections.abc import Callable, Iterator
from datetime import timedelta

from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.audit.models import Check
from annie.cases import selectors as cases
from annie.cases.ledger import Balances
from annie.cases.outcome_kinds import current_outcomes
from annie.common.formatting import counted
from annie.reports.today import placing
from annie.reports.today.affiliate_staff import staff_work
from annie.reports.today.capacity import capacity_decisions, next_years_capacity
from annie.reports.today.imports import unfinished_imports
from annie.reports.today.objections import objections_to_answer
from annie.reports.today.referrals import referral_work
from annie.reports.today.task import Task
from annie.scoring.selectors import candidate_waiting, drift_warnings
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.models import Membership
from annie.tenancy.roles import Permission

_DEADLINE_DAYS = 7


def tasks_for(actor: Actor, balances: Balances) -> list[Task]:
    """List the actor's tasks, most pressing first. `balances` is this fiscal year's ledger."""
    sources: list[tuple[Permission, Callable[[Actor], Iterator[Task]]]] = [
        (Permission.VIEW_TRAIL, _broken_trail),
        (Permission.ASK_AGENCY, staff_work),
        (Permission.WORK_BOARD, _before_a_round),
        (Permission.EDIT_CASES, objections_to_answer),
        (Permission.EDIT_CASES, referral_work),
        (Permission.WORK_BOARD, _rounds),
        (Permission.EDIT_CASES, lambda actor: _casework(actor, balances)),
        (Permission.IMPORT_FILES, unfinished_imports),
        (Permission.REQUEST_CAPACITY, _next_year),
        (Permission.TRAIN_SCORERS, _scorers),
        (Permission.MANAGE_AGENCY, _missing_roles),
    ]
    tasks = [
        task for permission, source in sources if actor.can(permission) for task in source(actor)
    ]
    return sorted(tasks, key=lambda task: task.for_others)


def _broken_trail(actor: Actor) -> Iterator[Task]:
    check = Check.objects.order_by("pk").last()
    if check and check.broken_at:
        text = f"The trail is broken at entry {check.broken_at}"
        yield Task("shield-alert", text, "", "Open the trail", agency_url("reports:trail"), "bad")


def _before_a_round(actor: Actor) -> Iterator[Task]:
    """A round needs capacity and sound ties, so those come before starting one."""
    yield from placing.submitted_rounds(actor)
    yield from capacity_decisions(actor)
    yield from placing.capacity_to_place()
    yield from placing.broken_ties()


def _rounds(actor: Actor) -> Iterator[Task]:
    yield from placing.open_boards()
    yield from placing.new_round()


def _casework(actor: Actor, balances: Balances) -> Iterator[Task]:
    today, listing = timezone.localdate(), agency_url("cases:list")
    if count := cases.assurances_near(_DEADLINE_DAYS).count():
        text = f"{counted(count, 'case has,cases have')} no approved place and a deadline near"
        last = today + timedelta(days=_DEADLINE_DAYS)
        url = f"{listing}?status=received&assurance_by={last}&sort=assurance"
        yield Task(
            "alarm-clock",
            text,
            "Assurance is due within a week, or overdue",
            "See them",
            url,
            "warn",
        )
    if ids := [pk for pk, own in balances.items() if any(each.over for each in own.values())]:
        over = set(Affiliate.objects.filter(pk__in=ids).values_list("name", flat=True))
        text = f"{counted(len(over), 'affiliate is,affiliates are')} over capacity"
        url = agency_url("cases:capacity")
        yield Task("triangle-alert", text, ", ".join(sorted(over)), "See capacity", url, "warn")
    if count := cases.arrivals_to_confirm().count():
        text = f"{counted(count, 'case')} should have arrived"
        url = f"{listing}?status=placed&travel_to={today - timedelta(days=1)}&sort=travel"
        yield Task("plane-landing", text, "The travel date has passed", "Confirm arrivals", url)
    outcomes = current_outcomes()
    for outcome in outcomes:
        if count := cases.outcomes_due(outcomes=[outcome]).count():
            text = f"{counted(count, 'case has,cases have')} an outcome due"
            detail = f"They arrived at least {outcome.horizon} ago"
            url = agency_url("cases:outcomes")
            if len(outcomes) > 1:
                detail, url = f"{outcome}. {detail}", f"{url}?kind={outcome.key}"
            yield Task("briefcase", text, detail, "Record outcomes", url)


def _next_year(actor: Actor) -> Iterator[Task]:
    # If cases already wait for next year, its missing capacity is listed among what holds them up.
    if cases.this_fiscal_year() + 1 not in placing.years_to_place():
        yield from next_years_capacity(actor)


def _scorers(actor: Actor) -> Iterator[Task]:
    url = agency_url("scoring:list")
    if actor.can(Permission.ACTIVATE_SCORERS) and (candidate := candidate_waiting()):
        yield Task("chart-spline", f"{candidate} waits for a decision", "", "See scorers", url)
    if warnings := drift_warnings(actor):
        yield Task("chart-spline", "The scorer may be out of date", warnings[0], "See scorers", url)


def _missing_roles(actor: Actor) -> Iterator[Task]:
    held = {role for roles in Membership.objects.values_list("roles", flat=True) for role in roles}
    if "supervisor" not in held:
        detail = "Officers place cases, and a supervisor approves rounds and capacity"
        url = agency_url("accounts:members")
        yield Task(
            "users", "Your agency has no supervisor yet", detail, "Go to members", url, "warn"
        )
