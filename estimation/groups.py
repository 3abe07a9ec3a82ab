"""The groups that sentences and reports speak of, one set for each feature."""

import numpy as np

from estimation.catalogue import CATALOGUE
from estimation.features import Floats, Integers


def group_names(feature: str) -> list[str]:
    """Name each group, ending with the people for whom the feature is not recorded."""
    declared = CATALOGUE[feature]
    return [*declared.groups.values(), f"people with no record of “{declared.label}”"]


def group_of(feature: str, values: Floats) -> Integers:
    """For each value, its position in `group_names`."""
    edges = list(CATALOGUE[feature].groups)[1:]
    return np.where(np.isnan(values), len(edges) + 1, np.searchsorted(edges, values, side="right"))
