from annie.reports.backtests import audit_messages as backtests  # noqa: F401
from annie.reports.oversight import audit_messages as oversight  # noqa: F401
