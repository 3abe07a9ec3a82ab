"""Learns from past outcomes how likely each person is to find work at each affiliate.

`train` turns a list of `Person` into a `Scorer` and a report. `explain`, `compare`, `plot` and the
drift functions help to judge a scorer.

`FEATURES`, `FIELD_KINDS`, `MODELS` and `PLOTS` map keys to labels. `ORIGINS` and `EDUCATION_GROUPS`
list the categories of two features. A `Field` declares one of an agency's own. `Macro` maps the
name of a monthly economic series to its values, by any day of each month.

Names that need numpy are imported on first use, so pages can import this package cheaply.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from estimation.errors import InvalidScorer, NotEnoughData
from estimation.fields import FIELD_KINDS, Field
from estimation.macro import Macro
from estimation.names import MODELS, PLOTS, plot_titles
from estimation.person import EDUCATION_GROUPS, FEATURES, ORIGINS, Person

if TYPE_CHECKING:
    from estimation.comparison import compare
    from estimation.drift import arrival_drift, outcome_drift
    from estimation.explanation import Explanation, Factor, explain
    from estimation.plots import plot
    from estimation.scorer import Estimate, Scorer
    from estimation.training import Training, train

# These modules load numpy or more, so their names are imported on first use.
_LAZY_MODULES = {
    "comparison": ("compare",),
    "drift": ("arrival_drift", "outcome_drift"),
    "explanation": ("Explanation", "Factor", "explain"),
    "plots": ("plot",),
    "scorer": ("Estimate", "Scorer"),
    "training": ("Training", "train"),
}

__all__ = [
    "EDUCATION_GROUPS",
    "FEATURES",
    "FIELD_KINDS",
    "MODELS",
    "ORIGINS",
    "PLOTS",
    "Estimate",
    "Explanation",
    "Factor",
    "Field",
    "InvalidScorer",
    "Macro",
    "NotEnoughData",
    "Person",
    "Scorer",
    "Training",
    "arrival_drift",
    "compare",
    "explain",
    "outcome_drift",
    "plot",
    "plot_titles",
    "train",
]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def __getattr__(name: str) -> Any:
    for module, names in _LAZY_MODULES.items():
        if name in names:
            return getattr(import_module(f"estimation.{module}"), name)
    raise AttributeError(f"module 'estimation' has no attribute '{name}'")
