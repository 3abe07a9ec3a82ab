"""The groups that sentences and reports speak of, one set for each feature."""

import numpy as np

from estimation.catalogue import Feature
from estimation.features import Floats, Integers


def group_names(feature: Feature) -> list[str]:
    """Name each group, ending with the people for whom the feature is not recorded."""
    return [*feature.groups.values(), f"people with no record of “{feature.label}”"]


def group_titles(feature: Feature) -> list[str]:
    """Name each group as the heading of a table's row."""
    return [name[0].upper() + name[1:] for name in group_names(feature)]


def group_of(feature: Feature, values: Floats) -> Integers:
    """For each value, its position in `group_names`."""
    edges = list(feature.groups)[1:]
    return np.where(np.isnan(values), len(edges) + 1, np.searchsorted(edges, values, side="right"))
