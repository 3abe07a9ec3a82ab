from annie.audit.descriptions import plain_audit_message
from annie.audit.names import name_by_field
from annie.reports.models import Backtest
from annie.tenancy.roles import Permission

_PAGE = ("reports:backtest", Permission.VIEW_REPORTS)
name_by_field(Backtest, "fiscal_year", "a backtest of fiscal year {}", link=_PAGE)

plain_audit_message("backtest.started", "Backtest started", "started {}")
plain_audit_message("backtest.done", "Backtest finished", "finished {}")
plain_audit_message("backtest.failed", "Backtest failed", "could not finish {}")
plain_audit_message("backtest.cancelled", "Backtest cancelled", "cancelled {}")
