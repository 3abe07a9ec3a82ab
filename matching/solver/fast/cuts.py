"""Gomory mixed-integer cuts, separated from one affiliate's rows at a time.

The pairs that are nearly at their upper bounds are complemented, and called *given*. Any solution
differs from them by an integer number of arrivals (`up`) and departures (`down`) of each kind, and
leaves an integer slack in each row. The nearly tight rows are combined with multipliers i/d. If the
right-hand side is then fractional, the arrivals, departures and slacks cannot all be near zero.
"""

from functools import cache
from itertools import combinations, product

import numpy as np

from matching.solver.fast.master import RestrictedMaster

_LARGEST_DIVISOR = {1: 16, 2: 8, 3: 5, 4: 3}  # by the number of rules that are added up
_TIGHT = 2.5
_LEAST_VIOLATION = 0.03
_CUTS_EACH = 2


def add_cuts(lp: RestrictedMaster) -> int:
    """Add the cuts that the present optimum breaks most, and count them."""
    program = lp.program
    kind, count = program.kind[lp.batch], program.count[lp.batch]
    given = lp.amount > count - 0.5
    cell = lp.affiliate * program.kinds + kind
    base = np.bincount(cell, given * count, lp.aggregates).reshape(lp.shape)
    down = np.bincount(cell, given * (count - lp.amount), lp.aggregates).reshape(lp.shape)
    up = lp.aggregate - base + down
    slack = program.limit - np.einsum("ark,ak->ar", program.load, lp.aggregate)

    cuts = []
    for a in np.flatnonzero((np.abs(lp.aggregate - np.rint(lp.aggregate)) > 1e-4).any(axis=1)):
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
            # Restate on_up·up + on_down·down + on_slack·slack >= 1 in aggregates and given pairs.
            best = depth.argmax()
            on_aggregate = on_slack[best] @ load - on_up[best]
            most = on_down[best] @ base[a] + on_slack[best] @ limit - 1
            cuts.append((a, on_aggregate, on_up[best] + on_down[best], most))
            depth[np.abs(depth - depth[best]) < 1e-9] = 0
    if not cuts:
        return 0

    affiliates, on_aggregates, on_given, limits = map(np.array, zip(*cuts, strict=True))
    pairs = np.flatnonzero(given)
    row, index = np.nonzero(affiliates[:, None] == lp.affiliate[pairs])
    entry = on_given[row, kind[pairs[index]]]
    used = entry > 0
    on_aggregates[np.abs(on_aggregates) < 1e-9] = 0
    lp.add_rows(affiliates, on_aggregates, limits, (row[used], pairs[index[used]], entry[used]))
    return len(cuts)


def _gomory(load: np.ndarray, room: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each set of multipliers, give the cut's weights on arrivals, departures and slacks."""
    multiplier, divisor = _multipliers(len(load))
    rest = (multiplier @ room.astype(np.int64)) % divisor
    useful = rest > 0
    multiplier, divisor, rest = multiplier[useful], divisor[useful, None], rest[useful, None]
    mixed = multiplier @ load.astype(np.int64)
    remainder = np.hstack([mixed, -mixed, multiplier]) % divisor
    weights = np.minimum(remainder / rest, (divisor - remainder) / (divisor - rest))
    kinds = load.shape[1]
    return weights[:, :kinds], weights[:, kinds : 2 * kinds], weights[:, 2 * kinds :]


@cache
def _multipliers(rules: int) -> tuple[np.ndarray, np.ndarray]:
    """List multipliers in lowest terms, leaving out negatives, which give the same cuts."""
    tables = []
    for divisor in range(2, _LARGEST_DIVISOR[1] + 1):
        most = max(added for added, largest in _LARGEST_DIVISOR.items() if divisor <= largest)
        for added in range(1, most + 1):
            parts = [
                (*part, divisor)
                for part in product(range(1, divisor), repeat=added)
                if part <= tuple(divisor - each for each in part)
            ]
            for chosen in combinations(range(rules), added):
                tables.append(np.zeros((len(parts), rules + 1), dtype=int))
                tables[-1][:, [*chosen, rules]] = parts
    table = np.vstack(tables)
    table = table[np.gcd.reduce(table, axis=1) == 1]
    return table[:, :-1], table[:, -1]
