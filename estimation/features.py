"""Turns people into arrays: the values of their features, and of the terms built from them."""

from collections.abc import Sequence
from datetime import date

import numpy as np
from numpy.typing import NDArray

from estimation.catalogue import BUILT_IN, CATALOGUE, Catalogue, Term
from estimation.macro import Macro, known_on
from estimation.person import Person

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
# Feature → one number for each person, NaN where it is not recorded.
Values = dict[str, Floats]

DAY = "day"
MACRO = "macro:"
BEFORE = "before:"


def feature_values(
    people: Sequence[Person], macro: Macro, catalogue: Catalogue = BUILT_IN
) -> Values:
    values: Values = {}
    for key, feature in CATALOGUE.items():
        found = [getattr(person, key) for person in people]
        if feature.codes:
            found = [feature.codes.get(category) for category in found]
        values[key] = np.array(found, dtype=float)
    for coding in catalogue.codings:
        values |= coding.values(people)
    values[DAY] = np.array([p.day.toordinal() if p.day else None for p in people], dtype=float)
    # The placement is decided on allocation, so later figures could not have informed it.
    decided = [min(filter(None, (p.allocated_on, p.arrived_on)), default=None) for p in people]
    for name, series in macro.items():
        values[MACRO + name] = np.array(known_on(series, decided), dtype=float)
    return values


def families(people: Sequence[Person]) -> Integers:
    numbers: dict[str, int] = {}
    return np.array([numbers.setdefault(p.case, len(numbers)) for p in people], dtype=np.intp)


def term_values(name: str, values: Values, catalogue: Catalogue = BUILT_IN) -> Floats:
    """Compute a term for each person. It is NaN where its feature is not recorded."""
    found = term(name, catalogue)
    given = values[found.feature]
    if found.of_gaps:
        return np.isnan(given).astype(float)
    return np.where(np.isnan(given), np.nan, found.transform(given))


def term(name: str, catalogue: Catalogue = BUILT_IN) -> Term:
    """Look up a term by its stored name. An unknown name raises KeyError or ValueError."""
    if name.startswith(MACRO):
        return Term(name, name.removeprefix(MACRO))
    if name.startswith(BEFORE):
        cut = date.fromisoformat(name.removeprefix(BEFORE))
        label = f"Arrived before {cut:%b %Y}"
        return Term(DAY, label, lambda day: day < cut.toordinal())
    return catalogue.terms[name]


def feature_label(feature: str, catalogue: Catalogue = BUILT_IN) -> str:
    declared = catalogue.features.get(feature)
    return declared.label if declared else feature.removeprefix(MACRO)
