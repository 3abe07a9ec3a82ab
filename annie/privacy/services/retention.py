"""Erasing cases by the agency's retention setting."""

from datetime import timedelta

from django.utils import timezone

from annie.audit.services import change
from annie.common.errors import Refused
from annie.imports.models import Import
from annie.jobs.runner import JobRun
from annie.jobs.services import start_job
from annie.privacy.models import Archive, Retention
from annie.privacy.selectors import cases_due, retention_years
from annie.privacy.services.confirming import require_typed
from annie.privacy.services.erasure import erase_cases
from annie.reports.models import Backtest
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.scope import agency_scope

RETENTION_JOB, SUBJECT = "privacy.retention", "retention"
CONFIRMATION = "erase"
YEARS = range(1, 51)
# A run erases this many, so that it holds the lock only for seconds. The next takes the rest.
AT_ONCE = 1000
_IN_USE = timedelta(hours=1)


def set_retention(*, actor: Actor, years: int | None, confirmation: str = "") -> None:
    """Set the years to keep a case. None turns retention off, and needs no confirmation."""
    with change(actor, Permission.MANAGE_PRIVACY) as trail:
        before = retention_years()
        if years == before:
            trail.nothing_changed()
            return
        Retention.objects.all().delete()
        if years is not None:
            if years not in YEARS:
                raise Refused(f"Give from {YEARS[0]} to {YEARS[-1]} years.", field="years")
            require_typed(confirmation, CONFIRMATION)
            Retention.objects.create(years=years)
        after = {"years": years}
        trail.record("retention.set", actor.agency, before={"years": before}, after=after)


def start_due_erasures() -> None:
    """Erasing discards uploads, archives and running backtests, so it waits for those in use."""
    recently = timezone.now() - _IN_USE
    for retention in list(Retention.unscoped.select_related("agency")):
        with agency_scope(retention.agency):
            importing = Import.objects.exclude(state__in=Import.CLOSED)
            if (
                cases_due(retention.years).exists()
                and not importing.filter(updated_at__gt=recently).exists()
                and not Backtest.objects.filter(state=Backtest.State.RUNNING).exists()
                and not Archive.objects.filter(made_at__gt=recently).exists()
            ):
                actor = Actor.system(retention.agency)
                start_job(actor=actor, kind=RETENTION_JOB, subject=SUBJECT)


def erase_due(work: JobRun) -> None:
    with work.finishing(), change(work.actor, Permission.MANAGE_PRIVACY) as trail:
        years = retention_years()
        if years and (cases := list(cases_due(years)[:AT_ONCE])):
            erase_cases(trail, cases, years=years)
        else:
            trail.nothing_changed()
