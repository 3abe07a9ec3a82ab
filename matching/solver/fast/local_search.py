"""A local search that may break rules, at a penalty that rises for as long as they stay broken.

A move sends one unit from an affiliate to another, and perhaps one back. The rules see only kinds,
so of each kind at each affiliate only the unit that gains most by a move is considered. Breaking a
rule costs its Lagrangian price plus a small penalty, so that it barely fails to pay. A row across
affiliates adds its price and penalty to the pairs' values instead. At each local optimum:

- If affiliates' rules are broken, their penalties are raised.
- If only rows across affiliates are broken, their penalties are raised.
- If nothing is broken, all are lowered, so that the search leaves this answer for another.
"""

from collections.abc import Iterator

import numpy as np

from matching.solver.fast.aggregation import AggregatedProgram
from matching.solver.fast.lagrangian import Prices
from matching.solver.instance import NOWHERE
from matching.solver.monitor import SolveMonitor
from matching.solver.side_rows import typical

_RAISE, _RAISE_ROW, _LOWER = 2.5, 3.0, 0.2
_TIE_BREAK = 0.1  # what a typical tie-break counts for, beside a typical placement
_MOST_MOVES = 3_000_000


def can_search(program: AggregatedProgram) -> bool:
    """Whether one affiliate's moves are few enough to be listed at every step."""
    return len(program.load) * program.kinds**2 <= _MOST_MOVES


class LocalSearch:
    """Being unplaced is the last affiliate, which has no rules. Nobody is the last kind."""

    def __init__(
        self,
        prices: Prices,
        start: np.ndarray,
        levels: np.ndarray,
        rng: np.random.Generator,
        tie_break: np.ndarray | None = None,
    ) -> None:
        """The side rows' `levels` stay as given. `tie_break[unit, affiliate]` is a second value."""
        self.program = program = prices.program
        self.rng, self.nowhere = rng, len(program.load)
        self.place = np.where(start == NOWHERE, self.nowhere, start)
        self.kind = program.kind[program.batch]
        self.own_value = np.column_stack([program.value, program.unplaced_value])[program.batch]
        small = program.epsilon
        if tie_break is not None:
            self.own_value[:, :-1] += _TIE_BREAK * program.scale / typical(tie_break) * tie_break
            small *= _TIE_BREAK

        self.load = np.pad(program.load, ((0, 1), (0, 0), (0, 1)))
        use = np.einsum("ark,ak->ar", program.load, program.aggregate(start))
        self.excess, self.price, self.first_penalty = (
            np.pad(table, ((0, 1), (0, 0)))
            for table in (use - program.limit, prices.rules, 2 * small / program.typical_load)
        )
        self.penalty = self.first_penalty.copy()

        rows = len(program.row_weights)
        side_least = program.side.least - program.side.on_levels @ levels
        self.row_least = np.r_[program.least, side_least][:rows]
        self.row_price, self.row_penalty = prices.rows[:rows], np.zeros(rows)
        self.first_row_penalty = np.full(rows, small)
        self.first_row_penalty[: len(program.least)] /= list(map(typical, program.weight))

        places, kinds = self.nowhere + 1, program.kinds + 1
        self.gain = np.zeros((places, kinds, places), np.float32)  # [from, kind, to]
        self.cost = np.zeros((places, kinds, kinds), np.float32)  # [at, arriving, leaving]
        self.steps_left = 0

    def begin_strictly(self) -> None:
        """Start with high penalties, so that a feasible start is improved before it is left."""
        self.penalty += 100 * self.program.scale
        self.row_penalty[: len(self.program.least)] = 10 * self.program.scale

    def choice(self) -> np.ndarray:
        return np.where(self.place == self.nowhere, NOWHERE, self.place)

    def run(self, steps: int, monitor: SolveMonitor) -> Iterator[np.ndarray]:
        """Yield each local optimum that keeps the affiliates' rules, until no steps are left.

        A step is one look at an affiliate's moves. The caller may top up `steps_left`.
        """
        everywhere = range(self.nowhere + 1)
        waiting, self.steps_left = set(everywhere), steps
        self._update_values()
        while True:
            for affiliate in waiting:
                self._update_cost(affiliate)
            while waiting:
                self.steps_left -= 1
                if self.steps_left < 0 or monitor.must_stop():
                    return
                waiting.update(self._move(waiting.pop()))

            if (broken := self.excess > 0).any():
                # Penalties that rose in step could pass one excess to and fro for ever.
                raised = np.maximum(self.penalty, self.first_penalty / 10)[broken]
                raised *= _RAISE ** self.rng.uniform(0.5, 1.5, len(raised))
                self.penalty[broken] = np.minimum(raised, 1e6 * self.program.scale)
                waiting = set(np.flatnonzero(broken.any(axis=1)).tolist())
                continue
            yield self.choice()
            if (broken := self._broken_rows()).any():
                raised = np.maximum(_RAISE_ROW * self.row_penalty, self.first_row_penalty)
                self.row_penalty[broken] = np.minimum(raised, 1e4 * self.program.scale)[broken]
            else:
                self.penalty *= _LOWER
                self.row_penalty *= _LOWER
            if self.row_penalty.any():
                self._update_values()
            waiting = set(everywhere)

    def _broken_rows(self) -> np.ndarray:
        placed = self.place != self.nowhere
        pairs = self.program.batch[placed], self.place[placed]
        reached = np.array([weight[pairs].sum() for weight in self.program.row_weights])
        return reached < self.row_least - 1e-7

    def _update_values(self) -> None:
        program, prices = self.program, self.row_price + self.row_penalty
        self.value = self.own_value.copy()
        for price, weight in zip(prices, program.row_weights, strict=True):
            if price:
                self.value[:, :-1] += price * weight[program.batch]
        for affiliate in range(self.nowhere + 1):
            self._update_gain(affiliate)

    def _update_gain(self, a: int) -> None:
        units = (self.place == a).nonzero()[0]
        self.gain[a, :-1] = -np.inf
        if len(units):
            units = units[self.kind[units].argsort(kind="stable")]
            value, kinds = self.value[units], self.kind[units]
            starts = (kinds.searchsorted(kinds) == np.arange(len(kinds))).nonzero()[0]
            self.gain[a, kinds[starts]] = np.maximum.reduceat(value - value[:, a, None], starts)
        self.gain[a, :, a] = -np.inf

    def _update_cost(self, a: int) -> None:
        load, excess = self.load[a], self.excess[a][:, None, None]
        added = np.maximum(excess + load[:, :, None] - load[:, None, :], 0) - np.maximum(excess, 0)
        self.cost[a].flat = (self.price[a] + self.penalty[a]) @ added.reshape(len(load), -1)

    def _move(self, a: int) -> tuple[int, ...]:
        """Make this affiliate's best move, if it gains, and return the affiliates that changed."""
        gain = self.gain[a].T[:, :, None] + self.gain[:, None, :, a]
        gain -= self.cost
        gain -= self.cost[a].T
        b, leaving, arriving = map(int, np.unravel_index(gain.argmax(), gain.shape))
        if gain[b, leaving, arriving] <= 0.003 * self.program.epsilon:
            return ()
        moved = []
        for here, there, kind in (a, b, leaving), (b, a, arriving):
            if len(units := ((self.place == here) & (self.kind == kind)).nonzero()[0]):
                best = (self.value[units, there] - self.value[units, here]).argmax()
                moved.append((units[best], there))
                self.excess[here] -= self.load[here, :, kind]
                self.excess[there] += self.load[there, :, kind]
        for unit, there in moved:
            self.place[unit] = there
        for affiliate in a, b:
            self._update_gain(affiliate)
            self._update_cost(affiliate)
        return a, b
