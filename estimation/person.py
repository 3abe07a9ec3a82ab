"""One row of the person table. Imports nothing heavy, so pages may use it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from estimation.catalogue import CATALOGUE
from estimation.fields import FieldValue

ORIGINS = tuple(CATALOGUE["origin"].codes)
# These run from the lowest level to the highest.
EDUCATION_GROUPS = tuple(CATALOGUE["education"].codes)
# The label of each feature that a scorer may learn from, and so that an agency may leave out.
FEATURES = {key: feature.label for key, feature in CATALOGUE.items()}


@dataclass(frozen=True, slots=True, kw_only=True)
class Person:
    """A member of a case. None and "" mean that something is not recorded.

    Parameters
    ----------
    case
        An opaque key that the whole family shares.
    seq
        The member's number within the case.
    working_age
        Whether the person is of working age. Anyone else scores zero.
    free
        Whether the case has no tie. Scorers learn only from free cases.
    allocated_on
        The day on which the case was allocated.
    arrived_on
        The day of arrival.
    affiliate
        An opaque key for where the person settled.
    employed
        Whether the person found work, or had whichever other outcome the scorer learns.
    age
        The age in years.
    sex
        "F" or "M". Any other value counts as not recorded.
    origin
        One of `ORIGINS`.
    education
        One of `EDUCATION_GROUPS`.
    english
        Whether the person speaks the host language, which is English unless `train` is told.
    languages
        The number of languages spoken.
    conditions
        The number of medical conditions.
    principal
        Whether the person is the principal applicant.
    single_parent
        Whether the person is a single parent.
    case_size
        The number of people in the case.
    children
        The number of children in the case.
    urgent
        Whether the case is urgent.
    fields
        The values of the agency's own fields, by `Field.key`. A key may be absent.
    """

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
    fields: Mapping[str, FieldValue] = field(default_factory=dict, hash=False)

    @property
    def day(self) -> date | None:
        """The day of arrival, or else of allocation, or None if neither is known."""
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
