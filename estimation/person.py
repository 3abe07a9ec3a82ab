"""One row of the person table. Imports nothing heavy, so pages may use it."""

from dataclasses import dataclass
from datetime import date

ORIGINS = ("Africa", "Asia", "Middle East", "Other")
# Lowest first.
EDUCATION_GROUPS = ("less than secondary", "secondary", "advanced", "university")

# What a scorer may learn from, and so what an agency may leave out.
FEATURES = {
    "age": "Age",
    "sex": "Sex",
    "origin": "Region of origin",
    "education": "Education",
    "english": "English",
    "languages": "Number of languages",
    "conditions": "Medical conditions",
    "principal": "Principal applicant",
    "single_parent": "Single parent",
    "case_size": "Family size",
    "children": "Number of children",
    "urgent": "Urgency",
}


@dataclass(frozen=True, slots=True, kw_only=True)
class Person:
    """A member of a case. `None` and `""` mean not recorded."""

    case: str  # opaque, and the same for the whole family
    seq: int = 1
    working_age: bool = True
    free: bool = True
    allocated_on: date | None = None
    arrived_on: date | None = None
    affiliate: str = ""  # opaque: where the person settled
    employed: bool | None = None

    age: int | None = None
    sex: str = ""  # F or M; any other value counts as not recorded
    origin: str = ""  # one of ORIGINS
    education: str = ""  # one of EDUCATION_GROUPS
    english: bool | None = None
    languages: int | None = None
    conditions: int | None = None
    principal: bool | None = None
    single_parent: bool | None = None
    case_size: int | None = None
    children: int | None = None
    urgent: bool | None = None

    @property
    def day(self) -> date | None:
        """Where the person stands in time: on arrival, else on allocation."""
        return self.arrived_on or self.allocated_on


def why_not_usable(person: Person) -> str:
    """Why a scorer cannot learn from this person, or "" when it can."""
    if not person.free:
        return "In a tied case"
    if not person.working_age:
        return "Not of working age"
    if person.employed is None:
        return "Outcome not known"
    if not person.affiliate:
        return "Affiliate not known"
    return ""
