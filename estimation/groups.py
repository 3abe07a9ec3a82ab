"""The groups that sentences and reports speak of, one set for each feature."""

import numpy as np

from estimation.features import Floats, Integers
from estimation.person import FEATURES

# Feature → the least value in each group → what its people are called.
_GROUPS = {
    "age": {
        0: "people under 25",
        25: "people aged 25 to 34",
        35: "people aged 35 to 44",
        45: "people aged 45 to 54",
        55: "people aged 55 or over",
    },
    "sex": {0: "women", 1: "men"},
    "origin": {
        0: "people from Africa",
        1: "people from Asia",
        2: "people from the Middle East",
        3: "people from other regions",
    },
    "education": {
        0: "people with less than secondary schooling",
        1: "people with secondary schooling",
        2: "people with technical or other advanced schooling",
        3: "people with a university education",
    },
    "english": {0: "people who do not speak English", 1: "people who speak English"},
    "languages": {
        0: "people who speak one language",
        2: "people who speak two languages",
        3: "people who speak three or more languages",
    },
    "conditions": {
        0: "people with no medical condition",
        1: "people with one medical condition",
        2: "people with several medical conditions",
    },
    "principal": {0: "relatives of the principal applicant", 1: "principal applicants"},
    "single_parent": {0: "people who are not single parents", 1: "single parents"},
    "case_size": {
        0: "people who come alone",
        2: "people in families of two or three",
        4: "people in families of four or five",
        6: "people in families of six or more",
    },
    "children": {
        0: "people with no children in the family",
        1: "people in families with one or two children",
        3: "people in families with three or more children",
    },
    "urgent": {0: "people in cases of normal urgency", 1: "people in urgent cases"},
}


def group_names(feature: str) -> list[str]:
    """The last group is of those for whom the feature is not recorded."""
    return [*_GROUPS[feature].values(), f"people with no record of “{FEATURES[feature]}”"]


def group_of(feature: str, values: Floats) -> Integers:
    """For each value, its position in `group_names`."""
    edges = list(_GROUPS[feature])[1:]
    return np.where(np.isnan(values), len(edges) + 1, np.searchsorted(edges, values, side="right"))
