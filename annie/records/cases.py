"""A case as plain data: what files are read into and scorers are fed from. No Django."""

from dataclasses import dataclass
from datetime import date

PRINCIPAL = "PA"
PROFICIENCIES = ("None", "Some", "Good")
# Lowest first.
EDUCATION_LEVELS = (
    "Unknown",
    "NONE",
    "Kindergarten",
    "Primary",
    "Intermediate",
    "Secondary",
    "Pre-University",
    "Technical School",
    "Professional",
    "University/College",
    "Graduate School",
)


@dataclass(frozen=True, slots=True)
class Language:
    name: str  # as `annie.vocabulary.languages` spells it
    native: bool = False
    speak: str = ""  # one of PROFICIENCIES, or "" when not recorded
    read: str = ""
    write: str = ""


@dataclass(frozen=True, slots=True)
class Condition:
    name: str
    treatment_urgency: str = ""


@dataclass(frozen=True, slots=True)
class MemberRecord:
    seq: int
    relationship: str = ""  # PA, HU, WI, SO, DA, SN, SD or another code
    sex: str = ""  # F, M, X, or "" when not recorded
    nationality: str = ""  # ISO 3166 alpha-3
    birth_date: date | None = None
    english: bool | None = None
    education: str = "Unknown"
    languages: tuple[Language, ...] = ()
    conditions: tuple[Condition, ...] = ()
    employed: bool | None = None  # at 90 days; unknown is not "no"


@dataclass(frozen=True, slots=True)
class CaseRecord:
    number: str
    members: tuple[MemberRecord, ...]
    pool: str = "Free"
    free: bool = True
    urgency: str = "NOR"  # anything else is expedited
    allocated_on: date | None = None
    arrived_on: date | None = None
    assurance_due: date | None = None
    affiliate: str = ""  # a tied case's affiliate, or where an arrived case settled
    cross_references: tuple[str, ...] = ()  # other cases' numbers
    excluded_affiliates: tuple[str, ...] = ()
