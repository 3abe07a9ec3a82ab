"""Gomory cuts on one affiliate at a time: they teach the relaxation that families are whole.

Take the pairs that the relaxation nearly fills as given. Any plan then differs from them by some
whole number of arrivals and departures of each kind, and leaves a whole slack in each rule. Add up
the tight rules in fractions i/d: if the right-hand side is not whole, those arrivals, departures
and slacks cannot all be near zero.
"""

from functools import cache
from itertools import product

import numpy as np

from matching.solver.fast.relaxation import Relaxation

_LARGEST_DIVISOR = {1: 16, 2: 8, 3: 5, 4: 3}  # by the number of rules that are added up
_TIGHT = 2.5
_LEAST_VIOLATION = 0.03
_CUTS_EACH = 2


def add_cuts(lp: Relaxation) -> int:
    """Add the cuts that the present optimum breaks most, and count them."""
    program = lp.program
    kind, count = program.kind[lp.batch], program.count[lp.batch]
    given = lp.amount > count - 0.5
    cell = lp.affiliate * program.kinds + kind
    base = np.bincount(cell, given * count, lp.tallies).reshape(lp.shape)
    down = np.bincount(cell, given * (count - lp.amount), lp.tallies).reshape(lp.shape)
    up = lp.tally - base + down
    slack = program.limit - np.einsum("ark,ak->ar", program.load, lp.tally)

    cuts = []
    for a in np.flatnonzero((np.abs(lp.tally - np.rint(lp.tally)) > 1e-4).any(axis=1)):
        rules = np.argsort(slack[a], kind="stable")[: max(_LARGEST_DIVISOR)]
        rules = rules[slack[a, rules] < _TIGHT]
        if not len(rules):
            continue
        load, limit = program.load[a, rules], program.limit[a, rules]
        on_up, on_down, on_slack = _gomory(load, limit - load @ base[a])
        violation = 1 - on_up @ up[a] - on_down @ down[a] - on_slack @ slack[a, rules]
        length = (on_up**2).sum(axis=1) + on_down**2 @ (base[a] > 0) + (on_slack**2).sum(axis=1)
        depth = np.where(violation > _LEAST_VIOLATION, violation / np.sqrt(length + 1e-9), 0)
        for _ in range(_CUTS_EACH):
            if not depth.any():
                break
            # on_up·up + on_down·down + on_slack·slack >= 1, restated in tallies and given pairs.
            best = depth.argmax()
            on_tally = on_slack[best] @ load - on_up[best]
            most = on_down[best] @ base[a] + on_slack[best] @ limit - 1
            cuts.append((a, on_tally, on_up[best] + on_down[best], most))
            depth[np.abs(depth - depth[best]) < 1e-9] = 0
    if not cuts:
        return 0

    affiliates, on_tallies, on_given, limits = map(np.array, zip(*cuts, strict=True))
    pairs = np.flatnonzero(given)
    row, index = np.nonzero(affiliates[:, None] == lp.affiliate[pairs])
    entry = on_given[row, kind[pairs[index]]]
    used = entry > 0
    on_tallies[np.abs(on_tallies) < 1e-9] = 0
    lp.add_rows(affiliates, on_tallies, limits, (row[used], pairs[index[used]], entry[used]))
    return len(cuts)


def _gomory(load: np.ndarray, room: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each mix of the rules, the cut's weights on arrivals, departures and slacks."""
    mix, divisor = _mixes(len(load))
    rest = (mix @ room.astype(np.int64)) % divisor
    useful = rest > 0
    mix, divisor, rest = mix[useful], divisor[useful, None], rest[useful, None]
    mixed = mix @ load.astype(np.int64)
    remainder = np.hstack([mixed, -mixed, mix]) % divisor
    weights = np.minimum(remainder / rest, (divisor - remainder) / (divisor - rest))
    kinds = load.shape[1]
    return weights[:, :kinds], weights[:, kinds : 2 * kinds], weights[:, 2 * kinds :]


@cache
def _mixes(rules: int) -> tuple[np.ndarray, np.ndarray]:
    """Fractions in lowest terms. A mix and its negative give the same cut, so one is left out."""
    table = np.array(
        [
            (*mix, divisor)
            for divisor in range(2, _LARGEST_DIVISOR[rules] + 1)
            for mix in product(range(divisor), repeat=rules)
            if mix <= tuple(-part % divisor for part in mix)
        ]
    )
    table = table[np.gcd.reduce(table, axis=1) == 1]
    return table[:, :-1], table[:, -1]
