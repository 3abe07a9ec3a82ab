"""People as numbers: the values of their features, and the terms that models are built from.

Stored scorers name these terms, so a term's meaning must never change. Add new ones instead.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import ArrayLike, NDArray

from estimation.macro import Macro, known_on
from estimation.person import EDUCATION_GROUPS, FEATURES, ORIGINS, Person

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
# Feature → one number for each person, NaN where it is not recorded.
Values = dict[str, Floats]

DAY = "day"
MACRO = "macro:"
BEFORE = "before:"
CATEGORIES = {"sex": ("F", "M"), "origin": ORIGINS, "education": EDUCATION_GROUPS}
# The paper censors these counts.
MOST_COUNTED = 5


def feature_values(people: Sequence[Person], macro: Macro) -> Values:
    values: Values = {}
    for feature in FEATURES:
        found = [getattr(person, feature) for person in people]
        if feature in CATEGORIES:
            codes = {category: code for code, category in enumerate(CATEGORIES[feature])}
            found = [codes.get(category) for category in found]
        values[feature] = np.array(found, dtype=float)
    values[DAY] = np.array([p.day.toordinal() if p.day else None for p in people], dtype=float)
    # The placement is decided on allocation, so later figures could not have informed it.
    decided = [min(filter(None, (p.allocated_on, p.arrived_on)), default=None) for p in people]
    for name, series in macro.items():
        values[MACRO + name] = np.array(known_on(series, decided), dtype=float)
    return values


def families(people: Sequence[Person]) -> Integers:
    numbers: dict[str, int] = {}
    return np.array([numbers.setdefault(p.case, len(numbers)) for p in people], dtype=np.intp)


@dataclass(frozen=True)
class Term:
    feature: str
    label: str
    transform: Callable[[Floats], ArrayLike] = np.asarray

    def of(self, values: Values) -> Floats:
        given = values[self.feature]
        return np.where(np.isnan(given), np.nan, self.transform(given))


def _category(feature: str, category: str, label: str) -> Term:
    code = CATEGORIES[feature].index(category)
    return Term(feature, label, lambda value: value == code)


def _years_past(age: int) -> Term:
    return Term("age", f"Years past {age}", lambda value: np.maximum(value - age, 0))


def _censored(value: Floats) -> Floats:
    return np.minimum(value, MOST_COUNTED)


TERMS = {
    "age": Term("age", "Age"),
    "age_squared": Term("age", "Age squared", np.square),
    "age_under_25": Term("age", "Years short of 25", lambda value: np.maximum(25 - value, 0)),
    "age_past_35": _years_past(35),
    "age_past_45": _years_past(45),
    "male": _category("sex", "M", "Man"),
    **{f"origin:{o}": _category("origin", o, f"Origin: {o}") for o in ORIGINS},
    **{f"education:{e}": _category("education", e, f"Education: {e}") for e in EDUCATION_GROUPS},
    "schooling": Term("education", "Level of education"),
    "english": Term("english", "Speaks English"),
    "languages": Term("languages", "Number of languages"),
    "medical": Term("conditions", "Any medical condition", lambda value: value > 0),
    "conditions": Term("conditions", "Number of conditions", _censored),
    "principal": Term("principal", "Principal applicant"),
    "single_parent": Term("single_parent", "Single parent"),
    "case_size": Term("case_size", "Family size"),
    "children": Term("children", "Number of children", _censored),
    "urgent": Term("urgent", "Urgent case"),
}


def term(name: str) -> Term:
    """Raises KeyError or ValueError for a name that means nothing."""
    if name.startswith(MACRO):
        return Term(name, name.removeprefix(MACRO))
    if name.startswith(BEFORE):
        cut = date.fromisoformat(name.removeprefix(BEFORE))
        label = f"Arrived before {cut:%b %Y}"
        return Term(DAY, label, lambda day: day < cut.toordinal())
    return TERMS[name]


def feature_label(feature: str) -> str:
    return FEATURES.get(feature) or feature.removeprefix(MACRO)
