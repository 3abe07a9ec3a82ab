"""A logit in which every affiliate has its own effects, shrunk toward the whole network.

Every coefficient has a normal prior around zero, and the data choose how wide (empirical Bayes,
by MacKay's updates on the Laplace approximation). Widths are pooled in turn: a role of column
shares one, from which each column departs as far as its own evidence carries it. So a feature
that matters differently from place to place gets room to, and the rest stay near the network.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from estimation.catalogue import FIELD, FIELD_BEND, FIELD_GAP, FIELD_ROLES
from estimation.features import Floats
from estimation.learning.field_widths import LOCAL_ODDS, SHARED_ODDS, field_widths
from estimation.learning.newton import ArrowLogit, Normal
from estimation.learning.sample import Sample
from estimation.models import Linear

CONSTANT = "constant"
# Role → a first guess at the size of its effects, in log-odds. Each weighs as one observation.
_SHARED = {
    CONSTANT: 3.0,
    "main": 0.4,
    "rank": 0.4,
    "bend": 0.2,
    "pair": 0.15,
    "macro": 0.15,
    "period": 0.1,
    FIELD: 0.8,
    FIELD_BEND: 0.05,
    FIELD_GAP: 0.4,
}
_LOCAL = {CONSTANT: 0.4, "main": 0.12, "rank": 0.12, "bend": 0.06, FIELD: 0.2, FIELD_GAP: 0.1}
# How many observations a role's width counts for against one column's own evidence.
_POOLING = 8.0
_ROUNDS = 15
# Replicates take the width of affiliates' slopes at this quantile of what the data allow.
_UPPER_LIMIT = 0.9
_MULTIPLES = np.linspace(0.05, 4, 80)


class Basis:
    """Some columns, centred and put on one footing so that one prior suits them all."""

    def __init__(self, sample: Sample, guesses: dict[str, float]) -> None:
        self.columns = sample.design.having(*guesses)
        chosen = [sample.design.columns[index] for index in self.columns]
        self.roles = np.array([CONSTANT, *(column.role for column in chosen)])
        self.of_fields = np.isin(self.roles, FIELD_ROLES)
        design = sample.design
        pools = [
            f"{column.role}:{design.catalogue.features[design.feature(index)].own}"
            for index, column in zip(self.columns.tolist(), chosen, strict=True)
            if column.role in FIELD_ROLES
        ]
        self.pools = np.unique(pools, return_inverse=True)[1]
        self.guess = np.array([guesses[role] ** 2 for role in self.roles])
        self.centre = sample.matrix[:, self.columns].mean(axis=0)
        # A yes-or-no term keeps its unit step, however rare. A count steps by two deviations.
        steps = {
            column.terms[0]: _step(sample.matrix[:, index])
            for index, column in enumerate(sample.design.columns)
            if len(column.terms) == 1
        }
        self.step = np.array([np.prod([steps[name] for name in c.terms]) for c in chosen])

    def of(self, sample: Sample) -> Floats:
        scaled = (sample.matrix[:, self.columns] - self.centre) / self.step
        return np.hstack([np.ones((len(scaled), 1)), scaled])

    def unscaled(self, coefficients: Floats) -> Floats:
        slopes = coefficients[..., 1:] / self.step
        constant = coefficients[..., :1] - (slopes * self.centre).sum(axis=-1, keepdims=True)
        return np.concatenate([constant, slopes], axis=-1)

    def widths(self, mean: Floats, variance: Floats, prior_variance: Floats) -> Floats:
        """Each column's new prior variance, from the posterior of its coefficients."""
        size = np.atleast_2d(mean**2).sum(axis=0)
        # How many of the coefficients the data, not the prior, have pinned down.
        evidence = np.atleast_2d(1 - variance / prior_variance).sum(axis=0).clip(0)
        same_role = self.roles[:, None] == self.roles
        pooled = (same_role @ size + self.guess) / (same_role @ evidence + 1)
        widths = (size + _POOLING * pooled) / (evidence + _POOLING)
        own = np.s_[..., self.of_fields]
        odds = SHARED_ODDS if mean.ndim == 1 else LOCAL_ODDS
        widths[own] = field_widths(mean[own], variance[own], prior_variance[own], self.pools, odds)
        return widths

    def upper_limit(self, mean: Floats, variance: Floats, prior_variance: Floats) -> Floats:
        """The prior variances, with those of the slopes as large as the data allow.

        The main effects share one limit, and each of an agency's own fields has its own. Each
        coefficient counts as a separate noisy measurement, which gives a likelihood for every
        multiple of the estimated width. All multiples are equally likely beforehand.
        """
        evidence = (1 - variance / prior_variance).clip(1e-9)
        surprise = mean**2 / prior_variance / evidence
        spread = 1 + (_MULTIPLES[:, None, None] ** 2 - 1) * evidence
        by_column = -0.5 * (np.log(spread) + surprise / spread).sum(axis=1)
        own, multiples = np.flatnonzero(self.of_fields), np.ones(len(self.roles))
        for columns in (self.roles == "main", *(own[self.pools == n] for n in set(self.pools))):
            log_likelihood = by_column[:, columns].sum(axis=1)
            below = np.exp(log_likelihood - log_likelihood.max()).cumsum()
            multiples[columns] = _MULTIPLES[np.searchsorted(below, _UPPER_LIMIT * below[-1])]
        return prior_variance * multiples.clip(1) ** 2


def _step(column: Floats) -> float:
    yes_or_no = len(np.unique(column[(column > 0) & (column < 1)])) <= 1
    return 1.0 if yes_or_no else max(2 * float(column.std()), 0.2)


class HierarchicalFit:
    def __init__(self, sample: Sample) -> None:
        self.sample = sample
        self.shared, self.local = Basis(sample, _SHARED), Basis(sample, _LOCAL)
        every_place = np.ones((sample.places, 1))
        prior = Normal(
            shared=0 * self.shared.guess,
            local=0 * every_place * self.local.guess,
            shared_variance=self.shared.guess,
            local_variance=every_place * self.local.guess,
        )
        logit = self._logit(sample)
        found = logit.posterior(prior, start=prior, tolerance=0.1)
        for _ in range(_ROUNDS):
            shared = self.shared.widths(found.shared, found.shared_variance, prior.shared_variance)
            local = self.local.widths(found.local, found.local_variance, prior.local_variance)
            prior = replace(prior, shared_variance=shared, local_variance=every_place * local)
            found = logit.step(prior, found)
        self.prior, self.mode = prior, logit.posterior(prior, found)

    @property
    def model(self) -> Linear:
        return self._model(self.mode)

    def replicates(self, random: np.random.Generator) -> Iterator[Linear]:
        """Refits on resampled families, each shrunk toward a fresh draw from the prior.

        Resampling alone would be surest about the affiliates with the least data, whose effects
        are always shrunk to zero. Drawing the target restores that uncertainty.

        How much slopes differ between affiliates is itself barely known. An estimate that is too
        low shrinks real differences away and narrows the intervals as well, so replicates use
        its upper limit.
        """
        mode = self.mode
        local = self.local.upper_limit(mode.local, mode.local_variance, self.prior.local_variance)
        while True:
            prior = replace(
                self.prior,
                shared=random.normal(0, np.sqrt(self.prior.shared_variance)),
                local=random.normal(0, np.sqrt(local)),
                local_variance=local,
            )
            logit = self._logit(self.sample.resampled(random))
            # After a Newton step this short, what is left is tiny beside the replicates' spread.
            yield self._model(logit.posterior(prior, mode, tolerance=0.3))

    def _logit(self, sample: Sample) -> ArrowLogit:
        shared, local = self.shared.of(sample), self.local.of(sample)
        return ArrowLogit(shared, local, sample.place, sample.places, sample.employed)

    def _model(self, found: Normal) -> Linear:
        return Linear.rounded(
            self.shared.columns,
            self.shared.unscaled(found.shared),
            self.local.columns,
            self.local.unscaled(found.local),
        )
