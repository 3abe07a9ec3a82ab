"""The home page's lists: the tasks that wait for a member, and a new agency's first steps."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import timedelta

from django.db.models import Count, QuerySet
from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.affiliates.selectors import approved_capacity, capacity_requests_waiting
from annie.audit.models import Check
from annie.cases import selectors as cases
from annie.cases.ledger import Balances
from annie.cases.models import Case
from annie.common.formatting import counted
from annie.imports.models import Import
from annie.placements.models import Round
from annie.placements.selectors import waiting_cases
from annie.scoring.selectors import candidate_waiting, drift_warnings
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.models import Membership
from annie.tenancy.roles import Permission

_DEADLINE_DAYS = 7


@dataclass(frozen=True)
class Task:
    icon: str
    text: str
    detail: str
    action: str
    url: str
    tone: str = "info"


@dataclass(frozen=True)
class Step:
    text: str
    url: str
    done: bool


def tasks_for(actor: Actor, balances: Balances) -> list[Task]:
    """List the actor's tasks, most pressing first. `balances` is this fiscal year's ledger."""
    sources: list[tuple[Permission, Callable[[Actor], Iterator[Task]]]] = [
        (Permission.VIEW_TRAIL, _broken_trail),
        (Permission.APPROVE_ROUNDS, _decisions),
        (Permission.WORK_BOARD, _rounds),
        (Permission.EDIT_CASES, lambda actor: _casework(actor, balances)),
        (Permission.TRAIN_SCORERS, _scorers),
        (Permission.MANAGE_AGENCY, _missing_roles),
    ]
    return [
        task for permission, source in sources if actor.can(permission) for task in source(actor)
    ]


def first_steps(actor: Actor) -> list[Step]:
    """List the steps of getting started, until the agency has approved its first round."""
    if (
        not actor.can(Permission.IMPORT_FILES)
        or Round.objects.filter(state=Round.State.APPROVED).exists()
    ):
        return []
    approved = bool(approved_capacity(cases.this_fiscal_year()))
    return [
        Step(
            "Add your affiliates",
            agency_url("imports:upload", "affiliates"),
            Affiliate.objects.exists(),
        ),
        Step(
            "Add this year's capacity, and have a supervisor approve it",
            agency_url("imports:upload", "capacities"),
            approved,
        ),
        Step(
            "Import the cases to place",
            agency_url("imports:upload", "arrivals"),
            Case.objects.exists(),
        ),
        Step("Place them in a round, and have it approved", agency_url("placements:list"), False),
    ]


def _broken_trail(actor: Actor) -> Iterator[Task]:
    check = Check.objects.order_by("pk").last()
    if check and check.broken_at:
        text = f"The trail is broken at entry {check.broken_at}"
        yield Task("shield-alert", text, "", "Open the trail", agency_url("reports:trail"), "bad")


def _decisions(actor: Actor) -> Iterator[Task]:
    own_too = actor.agency.allow_self_approval
    for round_ in _in_state(Round.State.SUBMITTED).select_related("submitted_by"):
        if own_too or round_.submitted_by != actor.user:
            detail = f"{counted(vars(round_)['cases'], 'case')}, from {round_.submitted_by}"
            url = agency_url("placements:review", round_.pk)
            yield Task("stamp", round_.name, detail, "Review", url, "warn")
    requests = capacity_requests_waiting()
    if count := (requests if own_too else requests.exclude(requested_by=actor.user)).count():
        text = f"{counted(count, 'capacity request waits,capacity requests wait')} for a decision"
        yield Task("stamp", text, "", "Decide", agency_url("affiliates:requests"), "warn")


def _rounds(actor: Actor) -> Iterator[Task]:
    for round_ in _in_state(Round.State.OPEN):
        state, tone = ("was returned", "warn") if round_.was_returned else ("is open", "info")
        detail = f"This round of {counted(vars(round_)['cases'], 'case')} {state}"
        url = agency_url("placements:board", round_.pk)
        yield Task("layout-grid", round_.name, detail, "Open the board", url, tone)
    if count := waiting_cases().count():
        urgent = waiting_cases().exclude(urgency="NOR").count()
        text = f"{counted(count, 'case waits,cases wait')} for a round"
        detail = f"{urgent:,} urgent" if urgent else ""
        yield Task("inbox", text, detail, "Start a round", agency_url("placements:create"))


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
    if count := cases.outcomes_due().count():
        text = f"{counted(count, 'case has,cases have')} an outcome due"
        detail = f"They arrived at least {actor.agency.outcome_days} days ago"
        yield Task("briefcase", text, detail, "Record outcomes", agency_url("cases:outcomes"))
    for each in Import.objects.filter(created_by=actor.user).exclude(state__in=Import.CLOSED)[:5]:
        text = f"Your import of {each.title.lower()} is unfinished"
        yield Task(
            "file-up",
            text,
            each.get_state_display(),
            "Carry on",
            agency_url("imports:detail", each.pk),
        )


def _scorers(actor: Actor) -> Iterator[Task]:
    url = agency_url("scoring:list")
    if actor.can(Permission.ACTIVATE_SCORERS) and (candidate := candidate_waiting()):
        yield Task("chart-spline", f"{candidate} waits for a decision", "", "See scorers", url)
    if warnings := drift_warnings():
        yield Task("chart-spline", "The scorer may be out of date", warnings[0], "See scorers", url)


def _missing_roles(actor: Actor) -> Iterator[Task]:
    held = {role for roles in Membership.objects.values_list("roles", flat=True) for role in roles}
    if "supervisor" not in held:
        detail = "Officers place cases, and a supervisor approves rounds and capacity"
        url = agency_url("accounts:members")
        yield Task(
            "users", "Your agency has no supervisor yet", detail, "Go to members", url, "warn"
        )


def _in_state(state: str) -> QuerySet[Round]:
    return Round.objects.filter(state=state).annotate(cases=Count("seats")).order_by("-pk")
