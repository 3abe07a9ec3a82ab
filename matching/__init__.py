"""Places cases at affiliates so as to maximise predicted employment, within every rule.

Build a `Problem`, then call `solve`. `check`, `options_for`, `explain_placed` and
`explain_unplaced` work on any placements. `Placements` maps each case id to an affiliate id or
None, and `PEOPLE` names the service of which every person uses one place.

Importing this package loads no solver, because pages use the checker on every move.
"""

from matching.checker import Breach, BreachKind, Report, check
from matching.groups import Group, GroupResult
from matching.options import Obstacle, ObstacleKind, Option, options_for
from matching.parties import Affiliate, Case, CaseScore, ProblemError, lower_bound, upper_bound
from matching.problem import Placements, Priority, Problem
from matching.reasons.explaining import explain_placed
from matching.reasons.kinds import Reason, ReasonKind, WhyNot
from matching.solution import BoundChange, Diagnosis, Progress, Solution, SolverError, Status
from matching.solving import export_model, solve, wish_trade_off
from matching.unplaced import Unplaced, UnplacedKind, explain_unplaced
from matching.wording import PEOPLE

__all__ = [
    "PEOPLE",
    "Affiliate",
    "BoundChange",
    "Breach",
    "BreachKind",
    "Case",
    "CaseScore",
    "Diagnosis",
    "Group",
    "GroupResult",
    "Obstacle",
    "ObstacleKind",
    "Option",
    "Placements",
    "Priority",
    "Problem",
    "ProblemError",
    "Progress",
    "Reason",
    "ReasonKind",
    "Report",
    "Solution",
    "SolverError",
    "Status",
    "Unplaced",
    "UnplacedKind",
    "WhyNot",
    "check",
    "explain_placed",
    "explain_unplaced",
    "export_model",
    "lower_bound",
    "options_for",
    "solve",
    "upper_bound",
    "wish_trade_off",
]
