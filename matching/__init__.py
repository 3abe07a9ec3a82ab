"""Who goes where. Importing this loads no solver: pages use the checker on every move."""

from matching.checker import Breach, BreachKind, Report, check
from matching.options import Obstacle, ObstacleKind, Option, options_for
from matching.parties import Affiliate, Case, CaseScore, ProblemError, lower_bound, upper_bound
from matching.problem import Placements, Priority, Problem
from matching.solution import BoundChange, Diagnosis, Progress, Solution, SolverError, Status
from matching.solving import export_model, solve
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
    "Obstacle",
    "ObstacleKind",
    "Option",
    "Placements",
    "Priority",
    "Problem",
    "ProblemError",
    "Progress",
    "Report",
    "Solution",
    "SolverError",
    "Status",
    "Unplaced",
    "UnplacedKind",
    "check",
    "explain_unplaced",
    "export_model",
    "lower_bound",
    "options_for",
    "solve",
    "upper_bound",
]
