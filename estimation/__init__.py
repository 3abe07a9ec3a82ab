"""Who finds work where. Each name loads on first use, so importing this costs nothing."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from estimation.errors import InvalidScorer, NotEnoughData
from estimation.macro import Macro
from estimation.names import MODELS, PLOTS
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
    "MODELS",
    "ORIGINS",
    "PLOTS",
    "Estimate",
    "Explanation",
    "Factor",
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
    "train",
]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def __getattr__(name: str) -> Any:
    for module, names in _LAZY_MODULES.items():
        if name in names:
            return getattr(import_module(f"estimation.{module}"), name)
    raise AttributeError(f"module 'estimation' has no attribute '{name}'")
