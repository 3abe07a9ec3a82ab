from annie.reports.backtests import sentences as backtests  # noqa: F401
from annie.reports.oversight import sentences as oversight  # noqa: F401
