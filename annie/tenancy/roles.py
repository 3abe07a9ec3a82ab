"""The five roles, and what each may do."""

from collections.abc import Iterable
from enum import StrEnum, auto

from django.db import models


class Role(models.TextChoices):
    OFFICER = "officer"
    SUPERVISOR = "supervisor"
    AUDITOR = "auditor"
    ADMINISTRATOR = "administrator"
    AFFILIATE = "affiliate", "Affiliate staff"


# The agency's own people may hold several of these. Affiliate staff hold no other role.
AGENCY_ROLES = tuple(role for role in Role if role != Role.AFFILIATE)


class Permission(StrEnum):
    OWN_ACCOUNT = auto()  # signing in, and one's own notifications and tokens
    ENTER = auto()  # what all the agency's own people may open, and affiliate staff may not
    VIEW_AFFILIATES = auto()
    EDIT_AFFILIATES = auto()
    REQUEST_CAPACITY = auto()
    APPROVE_CAPACITY = auto()
    VIEW_CASES = auto()  # personal and medical detail, and free text that may hold some
    EDIT_CASES = auto()
    IMPORT_FILES = auto()
    DEFINE_FIELDS = auto()
    VIEW_SCORERS = auto()
    TRAIN_SCORERS = auto()
    ACTIVATE_SCORERS = auto()
    VIEW_ROUNDS = auto()
    WORK_BOARD = auto()
    APPROVE_ROUNDS = auto()
    VIEW_REPORTS = auto()
    PLAN_YEAR = auto()  # forecasts and backtests
    VIEW_TRAIL = auto()
    MANAGE_PRIVACY = auto()  # full exports, erasing people, and retention
    MANAGE_AGENCY = auto()
    VIEW_FAMILIES = auto()  # referrals, and what an affiliate is told about a family
    ANSWER_REFERRALS = auto()
    ASK_AGENCY = auto()
    PROPOSE_CHANGES = auto()  # to one's own affiliate
    RECORD_TRAVEL = auto()
    RECORD_PROGRESS = auto()  # a family's arrival, tasks and outcomes


_AFFILIATE_WORK = {
    Permission.VIEW_FAMILIES,
    Permission.ANSWER_REFERRALS,
    Permission.RECORD_TRAVEL,
    Permission.RECORD_PROGRESS,
}
_READER = {
    Permission.OWN_ACCOUNT,
    Permission.ENTER,
    Permission.VIEW_AFFILIATES,
    Permission.VIEW_SCORERS,
    Permission.VIEW_ROUNDS,
    Permission.VIEW_REPORTS,
}
_OFFICER = (
    _READER
    | _AFFILIATE_WORK
    | {
        Permission.EDIT_AFFILIATES,
        Permission.REQUEST_CAPACITY,
        Permission.VIEW_CASES,
        Permission.EDIT_CASES,
        Permission.IMPORT_FILES,
        Permission.DEFINE_FIELDS,
        Permission.TRAIN_SCORERS,
        Permission.WORK_BOARD,
        Permission.PLAN_YEAR,
    }
)
GRANTS: dict[Role, set[Permission]] = {
    Role.OFFICER: _OFFICER,
    Role.SUPERVISOR: _OFFICER
    | {
        Permission.APPROVE_CAPACITY,
        Permission.ACTIVATE_SCORERS,
        Permission.APPROVE_ROUNDS,
        Permission.VIEW_TRAIL,
        Permission.MANAGE_PRIVACY,
    },
    Role.AUDITOR: _READER | {Permission.VIEW_TRAIL},
    Role.ADMINISTRATOR: {Permission.OWN_ACCOUNT, Permission.ENTER, Permission.MANAGE_AGENCY},
    Role.AFFILIATE: _AFFILIATE_WORK
    | {Permission.OWN_ACCOUNT, Permission.ASK_AGENCY, Permission.PROPOSE_CHANGES},
}


def granting_role(roles: Iterable[str], permission: Permission) -> Role | None:
    """Return the first of these roles that grants the permission. The trail names that role."""
    held = set(roles)
    if Role.AFFILIATE in held:
        held = {Role.AFFILIATE}  # No service stores it beside another, but it would win.
    return next((role for role in Role if role in held and permission in GRANTS[role]), None)


def roles_in_words(roles: Iterable[str]) -> str:
    return " and ".join(Role(role).label.lower() for role in roles)
