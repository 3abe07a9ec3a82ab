"""Closing arrived cases, and reopening them."""

from collections.abc import Collection

from annie.audit.services import change
from annie.cases.models import Case
from annie.cases.services import common
from annie.cases.services.outcomes import follow_outcomes
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

CLOSABLE = (Case.Status.ARRIVED, Case.Status.OUTCOME_RECORDED)


def close_cases(*, actor: Actor, case_ids: Collection[int], note: str = "") -> int:
    """Outcomes that are unknown stay unknown, and are no longer asked for."""
    with change(actor, Permission.EDIT_CASES) as trail:
        cases = common.cases_in_status(
            case_ids, CLOSABLE, "Cases are closed once, after they arrive."
        )
        common.update_cases(cases, status=Case.Status.CLOSED)
        common.record_for_cases(trail, "cases.closed", cases, note=note)
        return len(cases)


def reopen_cases(*, actor: Actor, case_ids: Collection[int], note: str = "") -> int:
    with change(actor, Permission.EDIT_CASES) as trail:
        cases = common.cases_in_status(case_ids, [Case.Status.CLOSED], "Only closed cases reopen.")
        common.update_cases(cases, status=Case.Status.ARRIVED)
        follow_outcomes(actor.agency, [case.pk for case in cases])
        common.record_for_cases(trail, "cases.reopened", cases, note=note)
        return len(cases)
