from annie.reports.backtests import tasks as backtests  # noqa: F401
from annie.reports.oversight import tasks as oversight  # noqa: F401
