"""Turns people into arrays: the values of their features, and of the terms built from them."""

from collections.abc import Sequence
from datetime import date

import numpy as np
from numpy.typing import NDArray

from estimation.catalogue import CATALOGUE, TERMS, Term
from estimation.macro import Macro, known_on
from estimation.person import FEATURES, Person

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
# Feature → one number for each person, NaN where it is not recorded.
Values = dict[str, Floats]

DAY = "day"
MACRO = "macro:"
BEFORE = "before:"


def feature_values(people: Sequence[Person], macro: Macro) -> Values:
    values: Values = {}
    for key, feature in CATALOGUE.items():
        found = [getattr(person, key) for person in people]
        if feature.codes:
            found = [feature.codes.get(category) for category in found]
        values[key] = np.array(found, dtype=float)
    values[DAY] = np.array([p.day.toordinal() if p.day else None for p in people], dtype=float)
    # The placement is decided on allocation, so later figures could not have informed it.
    decided = [min(filter(None, (p.allocated_on, p.arrived_on)), default=None) for p in people]
    for name, series in macro.items():
        values[MACRO + name] = np.array(known_on(series, decided), dtype=float)
    return values


def families(people: Sequence[Person]) -> Integers:
    numbers: dict[str, int] = {}
    return np.array([numbers.setdefault(p.case, len(numbers)) for p in people], dtype=np.intp)


def term_values(name: str, values: Values) -> Floats:
    """Compute a term for each person. It is NaN where its feature is not recorded."""
    found = term(name)
    given = values[found.feature]
    return np.where(np.isnan(given), np.nan, found.transform(given))


def term(name: str) -> Term:
    """Look up a term by its stored name. An unknown name raises KeyError or ValueError."""
    if name.startswith(MACRO):
        return Term(name, name.removeprefix(MACRO))
    if name.startswith(BEFORE):
        cut = date.fromisoformat(name.removeprefix(BEFORE))
        label = f"Arrived before {cut:%b %Y}"
        return Term(DAY, label, lambda day: day < cut.toordinal())
    return TERMS[name]


def feature_label(feature: str) -> str:
    return FEATURES.get(feature) or feature.removeprefix(MACRO)
