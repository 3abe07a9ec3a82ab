"""Chooses the master's first columns by a subgradient method on the Lagrangian relaxation."""

import numpy as np

from matching.solver.fast.aggregation import AggregatedProgram

_ROUNDS = 50
_PAIRS_EACH = 4


def initial_columns(program: AggregatedProgram, rng: np.random.Generator) -> np.ndarray:
    """[batch, affiliate]: each batch's best few pairs at the estimated multipliers."""
    affiliates, kinds = program.value.shape[1], program.kinds
    if affiliates <= _PAIRS_EACH:
        return np.isfinite(program.value)

    # The noise spreads batches that value all affiliates alike. The last column is "unplaced".
    value = np.empty((len(program.count), affiliates + 1), dtype=np.float32)
    value[:, :-1] = program.value + program.epsilon * rng.random(program.value.shape, np.float32)
    value[:, -1] = np.where(program.required, -np.inf, 0)

    ruled = np.isfinite(program.limit)
    limit = np.where(ruled, program.limit, 0)
    share = np.bincount(program.kind, program.count) / program.count.sum()
    load = program.load / (np.sqrt(program.load**2 @ share) + 1e-9)[:, :, None]
    price, last = np.zeros(limit.shape), np.zeros(limit.shape)
    step = np.full(limit.shape, 0.05 * program.scale)
    charge = np.zeros((kinds, affiliates + 1), dtype=np.float32)
    for _ in range(_ROUNDS):
        charge[:, :-1] = np.einsum("ar,ark->ka", price, load)
        net = value - charge[program.kind]
        picks = net.argmax(axis=1) * kinds + program.kind
        aggregate = np.bincount(picks, program.count, (affiliates + 1) * kinds).reshape(-1, kinds)
        excess = np.sign(np.einsum("ark,ak->ar", program.load, aggregate[:-1]) - limit) * ruled
        excess[(price == 0) & (excess < 0)] = 0
        # A price that keeps moving one way speeds up, and one that turns round slows down.
        step *= np.where(excess * last < 0, 0.6, np.where(excess * last > 0, 1.2, 1))
        price, last = np.maximum(price + step * excess, 0), excess

    best = np.argpartition(net[:, :-1], -_PAIRS_EACH, axis=1)[:, -_PAIRS_EACH:]
    wanted = np.zeros(program.value.shape, dtype=bool)
    np.put_along_axis(wanted, best, True, axis=1)
    return wanted & np.isfinite(program.value)
