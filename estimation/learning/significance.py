"""Do affiliates differ, for people who are alike, by more than chance?

A score test. A logit that knows the person and the year, but not the affiliate, leaves
residuals. If affiliates matter, one family's residuals predict those of others at the same
affiliate. Flipping the sign of whole families' residuals shows what chance alone would give.
Nobody is moved, so it does not assume that past placements were random.
"""

import numpy as np
from scipy import sparse

from estimation.catalogue import FIELD, FIELD_ROLES
from estimation.features import Floats, Integers
from estimation.learning.hierarchical import CONSTANT, Basis
from estimation.learning.newton import ArrowLogit, Normal
from estimation.learning.sample import Sample
from estimation.models import probability

_BATCHES, _FLIPS_IN_A_BATCH = 20, 100
# The null model's priors are wide, since any effect shrunk out of it could pass for an affiliate's.
_NULL_MODEL = {CONSTANT: 5, "main": 2, "bend": 1, "pair": 0.5, "macro": 1, "period": 1}
_NULL_MODEL |= dict.fromkeys(FIELD_ROLES, 2)
# The variance between affiliates at which the test is most powerful. Any value is valid.
_EXPECTED_VARIANCE = 0.1


def affiliate_p_value(sample: Sample, random: np.random.Generator) -> float:
    """The sample must give every affiliate its own place."""
    if len(np.unique(sample.place)) < 2:
        return 1.0
    basis = Basis(sample, _NULL_MODEL)
    null = basis.of(sample)
    fitted = _fitted(null, sample.employed, basis.guess)
    residual, weight = sample.employed - fitted, fitted * (1 - fitted)
    weighted = null * weight[:, None]
    absorbed = weighted @ np.linalg.inv(null.T @ weighted + np.diag(1 / basis.guess))
    # Fitting has shrunk each residual, and would absorb part of any other set of them.
    error = residual / np.sqrt(1 - (absorbed * null).sum(axis=1))

    suited = Basis(sample, {CONSTANT: 1, "main": 1, FIELD: 1})
    local = suited.of(sample)
    local /= np.sqrt(1 + _EXPECTED_VARIANCE * np.bincount(sample.place, weight))[sample.place, None]
    # How far affiliates differ in their level, and in whom they suit by features and by each field.
    parts = np.split(local[:, ~suited.of_fields], [1], axis=1)
    parts += [local[:, suited.of_fields][:, suited.pools == pool] for pool in set(suited.pools)]
    kinds = [part for part in parts if part.size]
    group_sums = [
        (_group_sum_matrix(part, sample.place), _group_sum_matrix(part, sample.family))
        for part in kinds
    ]

    def statistics(residuals: Floats) -> Floats:
        """Squared totals by affiliate over those by family, so the residuals' scale drops out."""
        squares = [
            [((group_sum @ residuals) ** 2).sum(axis=0) for group_sum in pair]
            for pair in group_sums
        ]
        return np.array([by_place / by_family for by_place, by_family in squares])

    found = [statistics(residual[:, None])]
    for _ in range(_BATCHES):
        signs = random.choice([-1.0, 1.0], (sample.family.max() + 1, _FLIPS_IN_A_BATCH))
        flipped = signs[sample.family] * error[:, None]
        found.append(statistics(flipped - absorbed @ (null.T @ flipped)))
    both = np.hstack(found)
    spread = both.std(axis=1, keepdims=True).clip(1e-12)
    larger = ((both - both.mean(axis=1, keepdims=True)) / spread).max(axis=0)
    return float((larger >= larger[0]).mean())


def _fitted(null: Floats, employed: Floats, variance: Floats) -> Floats:
    nothing = np.zeros((len(null), 1))
    logit = ArrowLogit(null, nothing, np.zeros(len(null), dtype=np.intp), 1, employed)
    prior = Normal(np.zeros(len(variance)), np.zeros((1, 1)), variance, np.ones((1, 1)))
    return probability(null @ logit.posterior(prior, prior).shared)


def _group_sum_matrix(columns: Floats, group: Integers) -> sparse.csr_array:
    """Multiplied by residuals, gives each group's total of each column times the residual."""
    people, width = columns.shape
    rows = (group[:, None] * width + np.arange(width)).ravel()
    return sparse.csr_array((columns.ravel(), (rows, np.repeat(np.arange(people), width))))
