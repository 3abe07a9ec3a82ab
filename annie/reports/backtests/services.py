"""Starting a backtest, and the ways in which one ends."""

from collections.abc import Collection

from django.utils import timezone

from annie.accounts.selectors import members_who_can
from annie.accounts.services.notifications import notify
from annie.audit.services import Trail, change
from annie.common.errors import Refused
from annie.jobs.models import Job
from annie.reports.backtests.inputs import years_with_cases
from annie.reports.backtests.queueing import PREPARE, jobs_of, queue_step
from annie.reports.models import Backtest, BacktestPart
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.scope import agency_scope
from matching import CaseScore

USUAL_SECONDS, MOST_SECONDS = 10, 300
_LOST = "Its work was lost on the way to a worker. Nothing was saved."


def start_backtest(
    *,
    actor: Actor,
    fiscal_year: int,
    case_scores: Collection[str] = (),
    time_limit: float = USUAL_SECONDS,
    model: str = Backtest.ModelKind.HIERARCHICAL.value,
) -> Backtest:
    """`case_scores` are those to run besides the sum. `time_limit` is for each scenario."""
    with change(actor, Permission.PLAN_YEAR) as trail:
        if fiscal_year not in years_with_cases():
            raise Refused(f"Fiscal year {fiscal_year} has no cases.", field="fiscal_year")
        if unknown := set(case_scores) - set(CaseScore):
            raise Refused(f"There is no case score “{min(unknown)}”.", field="case_scores")
        if not 0 < time_limit <= MOST_SECONDS:
            raise Refused(
                f"Give more than 0 seconds, and {MOST_SECONDS} at most.", field="time_limit"
            )
        if model not in Backtest.ModelKind.values:
            kinds = " or ".join(Backtest.ModelKind.values)
            raise Refused(f"A backtest cannot use “{model}”. Choose {kinds}.", field="model")
        for other in Backtest.objects.filter(state=Backtest.State.RUNNING):
            if end_if_failed(other).running:
                raise Refused("Another backtest is running. Wait for it, or cancel it.")
        backtest = Backtest.objects.create(
            fiscal_year=fiscal_year,
            case_scores=[kind.value for kind in CaseScore if kind in (CaseScore.SUM, *case_scores)],
            time_limit=time_limit,
            model=model,
            synthetic=actor.agency.synthetic,
            created_by=actor.user,
        )
        options = ("fiscal_year", "case_scores", "time_limit", "model")
        trail.record("backtest.started", backtest, after={o: getattr(backtest, o) for o in options})
        queue_step(actor, backtest, PREPARE)
        return backtest


def cancel_backtest(*, actor: Actor, backtest: Backtest) -> None:
    with change(actor, Permission.PLAN_YEAR, backtest) as trail:
        backtest.refresh_from_db()
        if not backtest.running:
            raise Refused("This backtest had already ended.")
        end(trail, backtest, Backtest.State.CANCELLED)


def end_if_failed(backtest: Backtest) -> Backtest:
    """The backtest, ended if one of its jobs has failed, been cancelled or gone missing."""
    if backtest.running and _failure(backtest):
        with change(Actor.system(backtest.agency), Permission.PLAN_YEAR, backtest) as trail:
            backtest.refresh_from_db()
            if backtest.running and (failure := _failure(backtest)):
                backtest.error = failure[1]
                end(trail, backtest, failure[0])
            else:
                trail.nothing_changed()
    return backtest


def settle_backtests() -> None:
    """End broken backtests on a schedule, so that their case data goes even if nobody looks."""
    running = Backtest.unscoped.filter(state=Backtest.State.RUNNING).select_related("agency")
    for backtest in list(running):
        with agency_scope(backtest.agency):
            end_if_failed(backtest)


def end(trail: Trail, backtest: Backtest, state: Backtest.State) -> None:
    """Within a change, end the backtest, cancel its jobs and delete its case-level data."""
    backtest.state, backtest.finished_at = state, timezone.now()
    backtest.save()
    jobs_of(backtest).filter(state__in=Job.ACTIVE).update(
        state=Job.State.CANCELLED, finished_at=backtest.finished_at, message=""
    )
    BacktestPart.objects.filter(backtest=backtest).delete()
    trail.record(f"backtest.{state}", backtest)
    # They may since have left the agency, or become an affiliate's staff.
    if backtest.created_by and backtest.created_by in members_who_can(Permission.VIEW_REPORTS):
        ending = {"done": "is ready", "failed": "has failed", "cancelled": "was cancelled"}[state]
        text = f"Your backtest of fiscal year {backtest.fiscal_year} {ending}."
        notify(trail, [backtest.created_by], text, agency_url("reports:backtest", backtest.pk))


def _failure(backtest: Backtest) -> tuple[Backtest.State, str] | None:
    errors = dict(jobs_of(backtest).exclude(state=Job.State.DONE).values_list("state", "error"))
    if Job.State.FAILED in errors:
        return Backtest.State.FAILED, errors[Job.State.FAILED]
    if Job.State.CANCELLED in errors:
        return Backtest.State.CANCELLED, ""
    return None if errors else (Backtest.State.FAILED, _LOST)
