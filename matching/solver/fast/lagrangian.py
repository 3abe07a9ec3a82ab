"""The Lagrangian relaxation, in which every row but "each unit goes to one place" has a price.

Each unit then goes where its value net of prices is highest. Any prices that are not negative give
a true bound, and good ones show which pairs are worth having.
"""

from dataclasses import dataclass, replace

import numpy as np

from matching.solver.fast.aggregation import PENALTY, AggregatedProgram
from matching.solver.instance import NOWHERE
from matching.solver.monitor import SolveMonitor

_ROUNDS = 50
_PAIRS_EACH = 4
_CANDIDATES = 12
_TEMPERATURES = (0.1, 0.03, 0.01, 0.01, 0.003)  # as shares of a typical placement's value
_STEPS = 80
_HOT = 0.02  # above this, a sample is priced
_LEAST_SAMPLE = 500


@dataclass(frozen=True)
class Prices:
    program: AggregatedProgram
    rules: np.ndarray  # [affiliate, rule]
    rows: np.ndarray  # the goal constraints, then the side rows

    @classmethod
    def zero(cls, program: AggregatedProgram) -> "Prices":
        return cls(program, np.zeros(program.limit.shape), np.zeros(len(program.row_least)))

    def charge(self) -> np.ndarray:
        """[kind, affiliate]: the price of what one unit uses there."""
        return np.einsum("ar,ark->ka", self.rules, self.program.load)

    def net_value(self) -> np.ndarray:
        """[batch, affiliate]"""
        net = self.program.value - self.charge()[self.program.kind]
        for price, weight in zip(self.rows, self.program.row_weights, strict=False):
            if price:
                net += price * weight
        return net

    def bound(self) -> float:
        program = self.program
        best = np.maximum(self.net_value().max(axis=1), program.unplaced_value)
        levels = np.maximum(self.level_value(), 0).sum()
        return float(best @ program.count + levels + self.constant())

    def level_value(self) -> np.ndarray:
        side = self.program.side
        return side.value + self.rows[len(self.program.least) :] @ side.on_levels

    def constant(self) -> float:
        program = self.program
        limits = (self.rules * program.finite_limit).sum()
        return float(program.offset + limits - self.rows @ program.row_least)

    def best_pairs(self, rng: np.random.Generator, each: int = _PAIRS_EACH) -> np.ndarray:
        """[batch, rank]: each batch's best few affiliates, in no order."""
        net, each = self.net_value(), min(each, len(self.rules))
        # The noise spreads batches that value all affiliates alike.
        net += self.program.epsilon * rng.random(net.shape, np.float32)
        return np.argpartition(net, -each, axis=1)[:, -each:]

    def choice(self, rng: np.random.Generator) -> np.ndarray:
        """Send each unit to its best place at these prices, whatever rules that breaks."""
        program = self.program
        net = np.column_stack([self.net_value(), program.unplaced_value])[program.batch]
        net += 0.1 * program.epsilon * rng.random(net.shape, np.float32)
        best = net.argmax(axis=1)
        return np.where(best == len(self.rules), NOWHERE, best)

    def columns(self, rng: np.random.Generator) -> np.ndarray:
        """[batch, affiliate]: the pairs with which to start the master."""
        wanted = np.zeros(self.program.value.shape, dtype=bool)
        np.put_along_axis(wanted, self.best_pairs(rng), True, axis=1)
        return wanted & np.isfinite(self.program.value)


def estimate(program: AggregatedProgram, rng: np.random.Generator) -> Prices:
    """Price the affiliates' rules roughly, by a subgradient method that uses only signs."""
    affiliates, kinds = program.value.shape[1], program.kinds
    value = np.empty((len(program.count), affiliates + 1), dtype=np.float32)
    value[:, :-1] = program.value + program.epsilon * rng.random(program.value.shape, np.float32)
    value[:, -1] = np.where(program.required, -np.inf, 0)

    ruled, limit = np.isfinite(program.limit), program.finite_limit
    price, last = np.zeros(limit.shape), np.zeros(limit.shape)
    step = 0.05 * program.scale / program.typical_load
    charge = np.zeros((kinds, affiliates + 1), dtype=np.float32)
    for _ in range(_ROUNDS if affiliates > _PAIRS_EACH else 0):
        charge[:, :-1] = np.einsum("ar,ark->ka", price, program.load)
        picks = (value - charge[program.kind]).argmax(axis=1) * kinds + program.kind
        aggregate = np.bincount(picks, program.count, (affiliates + 1) * kinds).reshape(-1, kinds)
        excess = np.sign(np.einsum("ark,ak->ar", program.load, aggregate[:-1]) - limit) * ruled
        excess[(price == 0) & (excess < 0)] = 0
        # A price that keeps moving one way speeds up, and one that turns round slows down.
        step *= np.where(excess * last < 0, 0.6, np.where(excess * last > 0, 1.2, 1))
        price, last = np.maximum(price + step * excess, 0), excess
    return replace(Prices.zero(program), rules=price)


def refine(prices: Prices, rng: np.random.Generator, monitor: SolveMonitor) -> Prices:
    """Bring the bound close to the LP's, in a small part of the time that the simplex takes.

    While prices are far off, any affiliate may matter, but a sample of the batches will do. Then
    every batch counts, but only its best few affiliates.
    """
    program = prices.program
    batches, affiliates = program.value.shape
    by_kind = np.argsort(program.kind, kind="stable")
    sample = by_kind[:: max(batches // max(5 * affiliates, _LEAST_SAMPLE), 1)]
    in_all, sampled = (np.bincount(program.kind[b], program.count[b]) for b in (by_kind, sample))
    for temperature in _TEMPERATURES:
        if monitor.must_stop():
            break
        if temperature > _HOT:
            kind = program.kind[sample]
            pairs = sample, np.arange(affiliates)[:, None]
            count, reach = program.count[sample] * in_all[kind] / sampled[kind], PENALTY
        else:
            pairs = np.arange(batches), prices.best_pairs(rng, _CANDIDATES).T.copy()
            count, reach = program.count, 3 * temperature
        prices = _minimise_smoothed(prices, pairs, count, temperature, reach)
    return prices


def _minimise_smoothed(
    start: Prices,
    pairs: tuple[np.ndarray, np.ndarray],
    count: np.ndarray,
    temperature: float,
    reach: float,
) -> Prices:
    """Replace each batch's maximum by a softmax over these pairs, and minimise by L-BFGS.

    No rule's price moves by more than `reach`. That and `temperature` are in typical placements.
    """
    from scipy.optimize import Bounds, minimize  # Small problems are spared this slow import.

    program, shape = start.program, start.rules.shape
    temperature, reach = temperature * program.scale, reach * program.scale
    value, unplaced = program.value[pairs], program.unplaced_value[pairs[0]]
    cell = program.kind[pairs[0]] * shape[0] + pairs[1]
    weights = np.reshape([weight[pairs] for weight in program.row_weights], (-1, value.size))
    weighted, on_levels = len(weights), program.side.on_levels

    # The variables are scaled so that the function curves about as much along each.
    units = program.count.sum()
    on_rules = program.typical_load * np.sqrt(units / shape[0])
    on_rows = np.full(len(start.rows), np.sqrt(units))
    on_rows[:weighted] = np.sqrt((weights**2).mean(axis=1) * units + 1)
    unit = temperature / np.r_[on_rules.ravel(), on_rows]

    def prices_at(x: np.ndarray) -> Prices:
        rules, rows = np.split(x * unit, [start.rules.size])
        return Prices(program, rules.reshape(shape), rows)

    def smoothed(x: np.ndarray) -> tuple[float, np.ndarray]:
        prices = prices_at(x)
        net = value - prices.charge().ravel()[cell]
        if prices.rows[:weighted].any():
            net += (prices.rows[:weighted] @ weights).reshape(net.shape)
        best = np.maximum(net.max(axis=0), unplaced)
        net -= best
        share = np.exp(np.maximum(net / temperature, -30, out=net), out=net)
        total = share.sum(axis=0) + np.exp((unplaced - best) / temperature)
        share *= count / total
        level = prices.level_value() / temperature
        softened = np.logaddexp(level, 0)
        bound = (best + temperature * np.log(total)) @ count + prices.constant()

        aggregate = np.bincount(cell.ravel(), share.ravel(), program.kinds * shape[0])
        use = np.einsum("ark,ka->ar", program.load, aggregate.reshape(-1, shape[0]))
        spare = -program.row_least
        spare[:weighted] += weights @ share.ravel()
        spare[len(program.least) :] += on_levels @ np.exp(level - softened)
        slope = np.r_[(program.finite_limit - use).ravel(), spare]
        return bound / temperature + softened.sum(), slope * unit / temperature

    x = np.r_[start.rules.ravel(), start.rows] / unit
    on_rules = reach / program.typical_load * np.isfinite(program.limit)
    most = np.r_[on_rules.ravel(), np.full(len(on_rows), PENALTY * program.scale)] / unit
    bounds = Bounds(np.maximum(x - most, 0), x + most)
    options = {"maxfun": _STEPS, "maxiter": _STEPS, "ftol": 0.0}
    best = minimize(smoothed, x, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
    return prices_at(best.x)
