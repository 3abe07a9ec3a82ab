"""The paper's four linear models.

Scikit-learn takes seconds to load, so it is imported only by the fit that needs it.
"""

import warnings
from collections.abc import Mapping

import numpy as np
from scipy import sparse

from estimation.catalogue import FIELD, FIELD_GAP
from estimation.features import Floats, Integers
from estimation.learning.sample import Sample
from estimation.models import Linear

_NO_COLUMNS = np.zeros(0, dtype=np.intp)
_PERSONAL = ("main", "square", FIELD, FIELD_GAP)
# Next to no penalty: just enough for an answer when a few people are perfectly separated.
_UNPENALISED = 100.0
_LOGIT = {"C": _UNPENALISED, "solver": "newton-cholesky"}
# An agency's own fields are penalised even so. These are the expected sizes of their effects in
# log-odds, for the network and at one affiliate.
_FIELD_SIZES = (0.7, 0.3)


def constant(sample: Sample) -> Linear:
    share = sample.employed.mean()
    log_odds = np.log([share / (1 - share)])
    return Linear.rounded(_NO_COLUMNS, log_odds, _NO_COLUMNS, np.zeros((sample.places, 1)))


def logit(sample: Sample) -> Linear:
    columns = sample.design.having(*_PERSONAL, "macro")
    return _fit(_LOGIT, sample, columns, _NO_COLUMNS, interacted=0, ridge=True)


def logit_by_affiliate(sample: Sample) -> Linear:
    columns, varying = sample.design.having(*_PERSONAL, "macro"), sample.design.having(*_PERSONAL)
    return _fit(_LOGIT, sample, columns, varying, interacted=len(sample.named), ridge=True)


def lasso(sample: Sample, strength: float) -> Linear:
    columns = sample.design.having(*_PERSONAL, "by_sex", "macro")
    varying = sample.design.having(*_PERSONAL, "by_sex")
    # liblinear penalises the constant too, unless its column is scaled up.
    options = {
        "C": 1 / strength,
        "l1_ratio": 1.0,
        "solver": "liblinear",
        "intercept_scaling": 10,
        "tol": 1e-3,
        "random_state": 0,
    }
    return _fit(options, sample, columns, varying, interacted=len(sample.named))


def _fit(
    options: Mapping[str, object],
    sample: Sample,
    columns: Integers,
    varying: Integers,
    interacted: int,
    ridge: bool = False,
) -> Linear:
    """Fits with the first `interacted` places departing from the rest, which are the baseline."""
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.linear_model import LogisticRegression

    if len(columns) + interacted == 0:
        return constant(sample)
    shared_scale, local_scale = (
        _scales(sample, chosen, size) if ridge else np.ones(len(chosen))
        for chosen, size in zip((columns, varying), _FIELD_SIZES, strict=True)
    )
    local = np.hstack([np.ones((len(sample.place), 1)), sample.matrix[:, varying] * local_scale])
    blocks = [sample.matrix[:, columns] * shared_scale]
    blocks += [local * (sample.place == place)[:, None] for place in range(interacted)]
    matrix = sparse.hstack([sparse.csr_matrix(block) for block in blocks], format="csr")
    with warnings.catch_warnings():
        # Cross-validation judges the fit as it is, converged or not.
        warnings.simplefilter("ignore", ConvergenceWarning)
        estimator = LogisticRegression(**options).fit(matrix, sample.employed)
    slopes, departures = np.split(estimator.coef_[0], [len(columns)])
    effects = np.zeros((sample.places, local.shape[1]))
    effects[:interacted] = departures.reshape(interacted, local.shape[1])
    effects[:, 1:] *= local_scale
    shared = np.append(estimator.intercept_, slopes * shared_scale)
    return Linear.rounded(columns, shared, varying, effects)


def _scales(sample: Sample, columns: Integers, size: float) -> Floats:
    """The estimator has one penalty for all columns, which bears harder on one that is shrunk."""
    is_field = np.isin(columns, sample.design.having(FIELD, FIELD_GAP))
    return np.where(is_field, size / _UNPENALISED**0.5, 1.0)
