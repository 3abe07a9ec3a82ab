"""One row of the person table. Imports nothing heavy, so pages may use it."""

from dataclasses import dataclass
from datetime import date

from estimation.catalogue import CATALOGUE

ORIGINS = tuple(CATALOGUE["origin"].codes)
# These run from the lowest level to the highest.
EDUCATION_GROUPS = tuple(CATALOGUE["education"].codes)
# The label of each feature that a scorer may learn from, and so that an agency may leave out.
FEATURES = {key: feature.label for key, feature in CATALOGUE.items()}


@dataclass(frozen=True, slots=True, kw_only=True)
class Person:
    """A member of a case. `None` and `""` mean not recorded."""

    case: str
    seq: int = 1
    working_age: bool = True
    free: bool = True
    allocated_on: date | None = None
    arrived_on: date | None = None
    affiliate: str = ""
    employed: bool | None = None

    age: int | None = None
    sex: str = ""
    origin: str = ""
    education: str = ""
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
