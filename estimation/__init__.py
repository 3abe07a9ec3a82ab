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

_HOMES = {
    "Estimate": "scorer",
    "Explanation": "explanation",
    "Factor": "explanation",
    "Scorer": "scorer",
    "Training": "training",
    "arrival_drift": "drift",
    "compare": "comparison",
    "explain": "explanation",
    "outcome_drift": "drift",
    "plot": "plots",
    "train": "training",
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
    if name not in _HOMES:
        raise AttributeError(f"module 'estimation' has no attribute '{name}'")
    return getattr(import_module(f"estimation.{_HOMES[name]}"), name)
