from annie.audit.descriptions import Name, name_lookup, plain_audit_message
from annie.reports.models import Backtest
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission


@name_lookup("backtest")
def _backtests(actor: Actor, ids: set[int]) -> dict[int, Name]:
    linked = actor.can(Permission.VIEW_REPORTS)
    return {
        pk: Name(
            f"a backtest of fiscal year {year}",
            agency_url("reports:backtest", pk) if linked else "",
        )
        for pk, year in Backtest.objects.filter(pk__in=ids).values_list("pk", "fiscal_year")
    }


plain_audit_message("backtest.started", "Backtest started", "started {}")
plain_audit_message("backtest.done", "Backtest finished", "finished {}")
plain_audit_message("backtest.failed", "Backtest failed", "could not finish {}")
plain_audit_message("backtest.cancelled", "Backtest cancelled", "cancelled {}")
