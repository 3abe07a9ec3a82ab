"""The design matrix: which columns exist, and how their terms are scaled and filled in."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from itertools import combinations
from typing import Any, Self

import numpy as np

from estimation import stored
from estimation.catalogue import BUILT_IN, FIELD_ROLES, TERMS, Catalogue
from estimation.features import BEFORE, DAY, MACRO, Floats, Integers, Values, term, term_values

_EDUCATION = [name for name in TERMS if name.startswith("education:")]
_ORIGIN = [name for name in TERMS if name.startswith("origin:")]
# The order of columns affects the fitted numbers, and these two features must come last.
_LAST = {"education": 1, "origin": 2}
_ORDERED = sorted(TERMS, key=lambda name: _LAST.get(TERMS[name].feature, 0))
# Interactions are chosen sparingly, so a new feature has none unless it is listed here.
_BY_SEX = [*_EDUCATION, "children", "age", "principal", "single_parent", "conditions"]
_PAIRED = ["male", "age", "english", "schooling", "children", "medical", "principal", *_ORIGIN[:3]]
_MOST_PERIODS = 12


def _in_role(role: str) -> list[tuple[str, ...]]:
    return [(name,) for name in _ORDERED if TERMS[name].role == role]


# Models choose their columns by role. A "pair" multiplies centred terms.
_ROLES: dict[str, list[tuple[str, ...]]] = {
    "main": _in_role("main"),
    "square": _in_role("square"),
    "by_sex": [(name, "male") for name in _BY_SEX],
    "rank": _in_role("rank"),
    "bend": _in_role("bend"),
    "pair": [
        pair
        for pair in [*combinations(_PAIRED, 2), ("male", "single_parent")]
        if term(pair[0]).feature != term(pair[1]).feature
    ],
}


@dataclass(frozen=True)
class Column:
    role: str
    terms: tuple[str, ...]


@dataclass(frozen=True)
class Design:
    # Term → its lowest and highest value in training, and what stands in when it is missing.
    scales: dict[str, tuple[float, float, float]]
    columns: tuple[Column, ...]
    catalogue: Catalogue = BUILT_IN

    @classmethod
    def learn(
        cls, values: Values, leave_out: Collection[str], catalogue: Catalogue = BUILT_IN
    ) -> Self:
        """Keeps every column that the agency allows and that varies in its data."""
        roles: dict[str, list[tuple[str, ...]]] = {
            **_ROLES,
            "macro": [(name,) for name in values if name.startswith(MACRO)],
            "period": [(name,) for name in _period_terms(values[DAY])],
            **{
                role: [(name,) for name, each in catalogue.terms.items() if each.role == role]
                for role in FIELD_ROLES
            },
        }
        columns = [Column(role, terms) for role, listed in roles.items() for terms in listed]
        scales = {}
        for name in dict.fromkeys(name for column in columns for name in column.terms):
            found = term_values(name, values, catalogue)
            found = found[~np.isnan(found)]
            feature = term(name, catalogue).feature
            if feature not in leave_out and found.size and np.ptp(found) > 0:
                # A case with no date is being placed now, after every past period.
                fill = 0.0 if name.startswith(BEFORE) else float(found.mean())
                scales[name] = (float(found.min()), float(found.max()), fill)
        kept = tuple(c for c in columns if all(name in scales for name in c.terms))
        return cls(scales, kept, catalogue)

    def matrix(self, values: Values) -> Floats:
        """People × columns. Terms run from 0 to 1, and never beyond what training saw."""
        scaled, centred = {}, {}
        for name, (low, high, fill) in self.scales.items():
            found = np.nan_to_num(term_values(name, values, self.catalogue), nan=fill).clip(
                low, high
            )
            scaled[name] = (found - low) / (high - low)
            centred[name] = (found - fill) / (high - low)
        matrix = np.ones((len(values[DAY]), len(self.columns)))
        for index, column in enumerate(self.columns):
            for name in column.terms:
                matrix[:, index] *= (centred if column.role == "pair" else scaled)[name]
        return matrix

    def label(self, column: int) -> str:
        return " × ".join(term(name, self.catalogue).label for name in self.columns[column].terms)

    def feature(self, column: int) -> str:
        """The feature behind the column's first term."""
        return term(self.columns[column].terms[0], self.catalogue).feature

    def having(self, *roles: str) -> Integers:
        return np.flatnonzero([column.role in roles for column in self.columns])

    @property
    def features(self) -> set[str]:
        return {term(name, self.catalogue).feature for name in self.scales}

    def to_dict(self) -> dict[str, Any]:
        return {
            "scales": {name: list(scale) for name, scale in self.scales.items()},
            "columns": [{"role": c.role, "terms": list(c.terms)} for c in self.columns],
        }

    @classmethod
    def from_dict(cls, data: Any, catalogue: Catalogue) -> Self:
        scales = {}
        for name in data["scales"]:
            term(name, catalogue)
            low, high, fill = stored.numbers(data["scales"], name, 3).tolist()
            if not low < high:
                raise ValueError(f"the range of '{name}' is empty")
            scales[name] = (low, high, fill)
        columns = tuple(Column(str(c["role"]), stored.texts(c, "terms")) for c in data["columns"])
        if any(name not in scales for column in columns for name in column.terms):
            raise ValueError("a column uses a term that has no scale")
        return cls(scales, columns, catalogue)


def _period_terms(days: Floats) -> list[str]:
    """One step for each year back from the latest arrival. All are zero for a new case."""
    if np.isnan(days).all():
        return []
    cuts = np.arange(np.nanmax(days) - 365, np.nanmin(days), -365)[:_MOST_PERIODS]
    return [BEFORE + date.fromordinal(int(cut)).isoformat() for cut in cuts]
