"""The keys of models and plots, with what people read for each."""

from collections.abc import Mapping
from typing import Any

from estimation.wording import Wording

MODELS = {
    "constant": "Constant",
    "logit": "Logit",
    "logit_by_affiliate": "Logit by affiliate",
    "lasso": "LASSO",
    "trees": "Gradient-boosted trees",
    "hierarchical": "Hierarchical logit",
}

PLOTS = {
    "roc": "How well each model ranks people (ROC curves)",
    "calibration": "Predicted and observed share in work",
    "weights": "What the scorer relies on",
    "affiliates": "The share in work if everyone had gone to one affiliate",
    "by_sex": "Predicted and observed, by sex",
    "by_origin": "Predicted and observed, by region of origin",
    "by_age": "Predicted and observed, by age",
    "by_affiliate": "Predicted and observed, by affiliate",
    "uncertainty": "How far the chances move between bootstrap refits",
}


def plot_titles(report: Mapping[str, Any]) -> dict[str, str]:
    """Give the titles of a report's plots, in the words of its outcome.

    Parameters
    ----------
    report
        A `Training.report`.

    Returns
    -------
    dict[str, str]
        A title for each key of `PLOTS`.
    """
    usual, state = Wording().state, Wording.of(report).state
    return {kind: title.replace(usual, state) for kind, title in PLOTS.items()}
