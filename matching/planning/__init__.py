"""Placing one round with the rest of the year in view. Importing this loads no solver."""

from matching.planning.forecast import forecast
from matching.planning.pacing import Pacing, pacing_cost
from matching.planning.plan import Outlook, Plan
from matching.planning.planner import plan_round

__all__ = ["Outlook", "Pacing", "Plan", "forecast", "pacing_cost", "plan_round"]
