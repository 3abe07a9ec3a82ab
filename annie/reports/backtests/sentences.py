from annie.audit.sentences import Name, namer, plain_wording
from annie.reports.models import Backtest
from annie.tenancy.actor import Actor
from annie.tenancy.pages import agency_url
from annie.tenancy.roles import Permission


@namer("backtest")
def _backtests(actor: Actor, ids: set[int]) -> dict[int, Name]:
    linked = actor.can(Permission.VIEW_REPORTS)
    return {
        pk: Name(
            f"a backtest of fiscal year {year}",
            agency_url("reports:backtest", pk) if linked else "",
        )
        for pk, year in Backtest.objects.filter(pk__in=ids).values_list("pk", "fiscal_year")
    }


plain_wording("backtest.started", "Backtest started", "started {}")
plain_wording("backtest.done", "Backtest finished", "finished {}")
plain_wording("backtest.failed", "Backtest failed", "could not finish {}")
plain_wording("backtest.cancelled", "Backtest cancelled", "cancelled {}")
