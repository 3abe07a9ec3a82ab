"""The paper's four linear models."""

import warnings

import numpy as np
from scipy import sparse
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression

from estimation.features import Integers
from estimation.learning.sample import Sample
from estimation.models import Linear

_NO_COLUMNS = np.zeros(0, dtype=np.intp)
_PERSONAL = ("main", "square")
# Next to no penalty: just enough for an answer when a few people are perfectly separated.
_UNPENALISED = 100.0


def constant(sample: Sample) -> Linear:
    share = sample.employed.mean()
    log_odds = np.log([share / (1 - share)])
    return Linear.rounded(_NO_COLUMNS, log_odds, _NO_COLUMNS, np.zeros((sample.places, 1)))


def logit(sample: Sample) -> Linear:
    columns = sample.design.having(*_PERSONAL, "macro")
    return _fit(_unpenalised(), sample, columns, _NO_COLUMNS, interacted=0)


def logit_by_affiliate(sample: Sample) -> Linear:
    columns, varying = sample.design.having(*_PERSONAL, "macro"), sample.design.having(*_PERSONAL)
    return _fit(_unpenalised(), sample, columns, varying, interacted=len(sample.named))


def lasso(sample: Sample, strength: float) -> Linear:
    columns = sample.design.having(*_PERSONAL, "by_sex", "macro")
    varying = sample.design.having(*_PERSONAL, "by_sex")
    # liblinear penalises the constant too, unless its column is scaled up.
    estimator = LogisticRegression(
        C=1 / strength,
        l1_ratio=1.0,
        solver="liblinear",
        intercept_scaling=10,
        tol=1e-3,
        random_state=0,
    )
    return _fit(estimator, sample, columns, varying, interacted=len(sample.named))


def _unpenalised() -> LogisticRegression:
    return LogisticRegression(C=_UNPENALISED, solver="newton-cholesky")


def _fit(
    estimator: LogisticRegression,
    sample: Sample,
    columns: Integers,
    varying: Integers,
    interacted: int,
) -> Linear:
    """Fits with the first `interacted` places departing from the rest, which are the baseline."""
    if len(columns) + interacted == 0:
        return constant(sample)
    local = np.hstack([np.ones((len(sample.place), 1)), sample.matrix[:, varying]])
    blocks = [sample.matrix[:, columns]]
    blocks += [local * (sample.place == place)[:, None] for place in range(interacted)]
    matrix = sparse.hstack([sparse.csr_matrix(block) for block in blocks], format="csr")
    with warnings.catch_warnings():
        # Cross-validation judges the fit as it is, converged or not.
        warnings.simplefilter("ignore", ConvergenceWarning)
        estimator.fit(matrix, sample.employed)
    slopes, departures = np.split(estimator.coef_[0], [len(columns)])
    effects = np.zeros((sample.places, local.shape[1]))
    effects[:interacted] = departures.reshape(interacted, local.shape[1])
    return Linear.rounded(columns, np.append(estimator.intercept_, slopes), varying, effects)
