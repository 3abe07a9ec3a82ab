"""A case as plain data: what files are read into and scorers are fed from. No Django."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

PRINCIPAL = "PA"
ADULT, CHILD = "adult", "child"
PROFICIENCIES = ("None", "Some", "Good")
# These fields are copied as they are between a `CaseRecord` and a stored case.
CASE_DETAILS = ("pool", "free", "urgency", "allocated_on", "assurance_due", "arrived_on")
# These columns of a file count a family's people, who need not each have a row.
FAMILY_COUNTS = ("size", "adults", "children")


@dataclass(frozen=True, slots=True)
class Language:
    name: str  # It is spelled as in `annie.vocabulary.languages`.
    native: bool = False
    speak: str = ""  # Each skill is one of PROFICIENCIES, or "" when it is not recorded.
    read: str = ""
    write: str = ""


@dataclass(frozen=True, slots=True)
class Condition:
    name: str
    treatment_urgency: str = ""


@dataclass(frozen=True, slots=True)
class MemberRecord:
    """One person. `member_fields.py` declares what its plain fields can hold."""

    seq: int
    relationship: str = ""
    sex: str = ""
    nationality: str = ""
    birth_date: date | None = None
    english: bool | None = None
    education: str = "Unknown"
    languages: tuple[Language, ...] = ()
    conditions: tuple[Condition, ...] = ()
    employed: bool | None = None  # This is the first outcome. None means not known, never "no".
    # These stand in for a birth date that is not known. The first that is recorded counts.
    birth_year: int | None = None
    birth_month: int | None = None
    age: int | None = None
    age_group: str = ""
    # `names.py` declares these. They are kept out of `repr`, and so out of error messages.
    given_name: str | None = field(default=None, repr=False)
    family_name: str | None = field(default=None, repr=False)
    full_name: str | None = field(default=None, repr=False)
    phone: str | None = field(default=None, repr=False)
    email: str | None = field(default=None, repr=False)
    # `outcomes.Answered` explains this.
    other_outcomes: dict[str, str] = field(default_factory=dict, hash=False)
    # `own_fields.py` explains these. In saving, a key that is left out keeps its stored value.
    own_values: Mapping[str, Any] = field(default_factory=dict, repr=False, hash=False)


@dataclass(frozen=True, slots=True)
class CaseRecord:
    number: str
    members: tuple[MemberRecord, ...]
    pool: str = "Free"
    free: bool = True
    urgency: str = "NOR"  # Any other code means that the case is expedited.
    allocated_on: date | None = None
    arrived_on: date | None = None
    assurance_due: date | None = None
    affiliate: str = ""  # This is where the case is tied to, or where it settled.
    cross_references: tuple[str, ...] = ()  # These are other cases' numbers.
    excluded_affiliates: tuple[str, ...] = ()
    own_values: Mapping[str, Any] = field(default_factory=dict, repr=False, hash=False)
