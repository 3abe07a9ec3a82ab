"""The posterior mode of a logit with normal priors, on shared and per-place coefficients.

Places meet only through the shared coefficients, so the Hessian is an arrow of small blocks.
Eliminating the blocks first makes the cost linear in the number of affiliates.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from estimation.features import Floats, Integers
from estimation.models import probability

_MOST_STEPS = 50
_MOST_HALVINGS = 20


@dataclass(frozen=True)
class Normal:
    """Independent normal distributions for the shared and the local coefficients."""

    shared: Floats
    local: Floats  # places × local columns
    shared_variance: Floats
    local_variance: Floats


class ArrowLogit:
    def __init__(
        self, shared: Floats, local: Floats, place: Integers, places: int, outcome: Floats
    ) -> None:
        order = np.argsort(place, kind="stable")
        self.shared, self.local = shared[order], local[order]
        self.place, self.outcome = place[order], outcome[order]
        edges = np.searchsorted(self.place, np.arange(places + 1))
        self.blocks = [slice(start, end) for start, end in pairwise(edges)]

    def posterior(self, prior: Normal, start: Normal, tolerance: float = 1e-2) -> Normal:
        """The mode, with the variances of the normal approximation there."""
        for _ in range(_MOST_STEPS):
            before = start
            start = self.step(prior, before)
            moved = np.append(start.shared - before.shared, start.local - before.local)
            if np.abs(moved).max() < tolerance:
                break
        return start

    def step(self, prior: Normal, current: Normal) -> Normal:
        """One Newton step, shortened if it would overshoot."""
        fitted = probability(self._log_odds(current.shared, current.local))
        residual, root = self.outcome - fitted, np.sqrt(fitted * (1 - fitted))[:, None]
        x, z = self.shared * root, self.local * root

        own = np.stack([z[rows].T @ z[rows] for rows in self.blocks])
        cross = np.stack([z[rows].T @ x[rows] for rows in self.blocks])
        own_inverse = np.linalg.inv(own + np.eye(z.shape[1]) / prior.local_variance[:, None, :])
        carried = own_inverse @ cross
        flat = (-1, x.shape[1])
        schur = x.T @ x - cross.reshape(flat).T @ carried.reshape(flat)
        covariance = np.linalg.inv(schur + np.diag(1 / prior.shared_variance))

        slope = self.shared.T @ residual - (current.shared - prior.shared) / prior.shared_variance
        local_slope = np.stack([self.local[rows].T @ residual[rows] for rows in self.blocks])
        local_slope -= (current.local - prior.local) / prior.local_variance
        move = covariance @ (slope - local_slope.ravel() @ carried.reshape(flat))
        local_move = np.einsum("pij,pj->pi", own_inverse, local_slope) - carried @ move

        loss = self._loss(prior, current.shared, current.local)
        for _ in range(_MOST_HALVINGS):
            if self._loss(prior, current.shared + move, current.local + local_move) <= loss + 1e-9:
                break
            move, local_move = move / 2, local_move / 2
        local_variance = np.einsum("pii->pi", own_inverse) + (carried @ covariance * carried).sum(2)
        return Normal(
            current.shared + move, current.local + local_move, np.diag(covariance), local_variance
        )

    def _log_odds(self, shared: Floats, local: Floats) -> Floats:
        return self.shared @ shared + np.einsum("ij,ij->i", self.local, local[self.place])

    def _loss(self, prior: Normal, shared: Floats, local: Floats) -> float:
        log_odds = self._log_odds(shared, local)
        misfit = (np.logaddexp(0, log_odds) - self.outcome * log_odds).sum()
        penalty = ((shared - prior.shared) ** 2 / prior.shared_variance).sum()
        penalty += ((local - prior.local) ** 2 / prior.local_variance).sum()
        return float(misfit + penalty / 2)
