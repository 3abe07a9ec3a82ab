"""How much room the hierarchical logit gives to each of an agency's own fields.

Most fields that an agency ticks make no difference between affiliates, and a few make a large one.
So the prior on a field's width has a spike near zero and a wide slab, and the data weigh the two.
"""

import numpy as np
from scipy.special import softmax

from estimation.features import Floats, Integers

# The sizes that a field's effects may have, in log-odds. The first stands for none.
_VARIANCES = np.array([0.01, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2]) ** 2
SHARED_ODDS = np.array([0.5, 0.1, 0.12, 0.12, 0.08, 0.05, 0.03])
LOCAL_ODDS = np.array([0.85, 0.03, 0.04, 0.04, 0.03, 0.009, 0.001])


def field_widths(
    mean: Floats, variance: Floats, prior_variance: Floats, pool: Integers, odds: Floats
) -> Floats:
    """Each column's new prior variance. Columns with one number in `pool` share it."""
    mean, variance, prior_variance = np.atleast_2d(mean, variance, prior_variance)
    # Dividing the posterior by the prior leaves what the data alone say of each coefficient.
    precision, score = (1 / variance - 1 / prior_variance).clip(0), mean / variance
    tried = _VARIANCES[:, None, None]
    evidence = score**2 * tried / (1 + precision * tried) - np.log1p(precision * tried)
    pooled = evidence.sum(axis=1) @ (pool[:, None] == pool) / 2
    # A plain mean would let the unlikely large sizes give room to every useless field.
    wanted = np.exp(np.log(_VARIANCES) @ softmax(pooled + np.log(odds)[:, None], axis=0))
    # Half a step keeps columns that say the same thing from taking turns to explain it.
    return np.sqrt(wanted * prior_variance[0])
