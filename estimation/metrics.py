"""How well probabilities match outcomes. Every result is plain JSON; `None` means undefined."""

import math
from typing import Any

import numpy as np

from estimation.features import Floats, Integers

_CURVE_POINTS = 100
_PEOPLE_IN_A_BIN = 50
_MOST_BINS = 10
Z_95 = 1.96


def losses(employed: Floats, predicted: Floats) -> Floats:
    """Each person's log-loss."""
    return -np.log(np.where(employed == 1, predicted, 1 - predicted).clip(1e-12))


def summary(employed: Floats, predicted: Floats) -> dict[str, float | None]:
    """The columns of the paper's Table 1, and the proper scores."""
    called = predicted > 0.5
    return {
        "error": float((called != employed).mean()),
        "recall": float(called[employed == 1].mean()) if employed.any() else None,
        "precision": float(employed[called].mean()) if called.any() else None,
        "auc": auc(employed, predicted),
        "log_loss": float(losses(employed, predicted).mean()),
        "brier": float(((employed - predicted) ** 2).mean()),
        "predicted_employed": float(predicted.sum()),
    }


def auc(employed: Floats, predicted: Floats) -> float | None:
    curve = _roc(employed, predicted)
    return float(np.trapezoid(curve[:, 1], curve[:, 0])) if len(curve) else None


def roc_points(employed: Floats, predicted: Floats) -> list[list[float]]:
    """[false positive rate, true positive rate] pairs, thinned to what a plot can show."""
    curve = _roc(employed, predicted)
    kept = np.linspace(0, len(curve) - 1, min(len(curve), _CURVE_POINTS)).round().astype(int)
    return curve[kept].round(4).tolist()


def _roc(employed: Floats, predicted: Floats) -> Floats:
    if employed.min() == employed.max():
        return np.zeros((0, 2))
    _, level = np.unique(-predicted, return_inverse=True)
    counts = np.column_stack([np.bincount(level, 1 - employed), np.bincount(level, employed)])
    return np.vstack([[0, 0], counts.cumsum(axis=0) / counts.sum(axis=0)])


def calibration_points(employed: Floats, predicted: Floats) -> list[dict[str, Any]]:
    """Bins of about equal size, from the lowest predictions to the highest."""
    bins = min(_MOST_BINS, max(2, len(employed) // _PEOPLE_IN_A_BIN))
    which = np.searchsorted(np.quantile(predicted, np.arange(1, bins) / bins), predicted)
    return [agreement(employed[which == b], predicted[which == b]) for b in np.unique(which)]


def agreement(employed: Floats, predicted: Floats) -> dict[str, Any]:
    """A group's predicted and observed share in work, with Wilson's 95% interval on the latter."""
    people, share = len(employed), float(employed.mean())
    pull = Z_95**2 / people
    middle = (share + pull / 2) / (1 + pull)
    margin = Z_95 * math.sqrt((share * (1 - share) + pull / 4) / people) / (1 + pull)
    return {
        "people": people,
        "predicted": round(float(predicted.mean()), 4),
        "observed": round(share, 4),
        "low": round(max(middle - margin, 0.0), 4),
        "high": round(min(middle + margin, 1.0), 4),
    }


def error_of_mean(values: Floats, family: Integers) -> float:
    """The standard error of a mean, allowing for relatives being alike."""
    totals = np.bincount(family, values - values.mean())
    count = len(np.unique(family))
    return math.sqrt((totals**2).sum() * count / max(count - 1, 1)) / len(values)
