"""Replaying a past year. Every result is plain JSON, and every gain is a predicted one."""

from matching.backtest.evidence import by_affiliate, distribution, gain_interval, who_gains
from matching.backtest.honest import calibrate, honest_gain
from matching.backtest.replay import Policy, Stopped, replay
from matching.backtest.tables import assemble
from matching.backtest.units import period_units, run_unit, scenario_units
from matching.backtest.year import Year

__all__ = [
    "Policy",
    "Stopped",
    "Year",
    "assemble",
    "by_affiliate",
    "calibrate",
    "distribution",
    "gain_interval",
    "honest_gain",
    "period_units",
    "replay",
    "run_unit",
    "scenario_units",
    "who_gains",
]
