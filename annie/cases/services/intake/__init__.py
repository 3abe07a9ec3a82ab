"""The one way to add cases, or to change their details and members.

A record with an arrival date and an affiliate is history: the case has arrived, and spends that
fiscal year's capacity. No record undoes or moves a placement, an arrival, a cancellation or a
recorded outcome, and records only ever add exclusions and cross-references.
"""

from annie.cases.services.intake.case_plan import CasePlan, Verdict
from annie.cases.services.intake.checks import HIGHEST_SEQ, Remark
from annie.cases.services.intake.details import Change
from annie.cases.services.intake.saving import plan_cases, prepare_saving, save_cases

__all__ = [
    "HIGHEST_SEQ",
    "CasePlan",
    "Change",
    "Remark",
    "Verdict",
    "plan_cases",
    "prepare_saving",
    "save_cases",
]
