"""The linear relaxation, holding only the pairs that its prices show to be worth a look.

Columns: the *tally* of each kind at each affiliate, then penalised slacks that keep it feasible
while pairs are missing, then the pairs. Rows: batches, floors, the links from pairs to tallies,
then the affiliates' rules and the cuts, which are written on the tallies.
"""

import highspy
import numpy as np

from matching.solver.fast.program import Program
from matching.solver.highs import configure, run
from matching.solver.monitor import SolveMonitor

WHOLE = 1e-6
_PENALTY = 200.0
_LARGE = 20_000


class Relaxation:
    def __init__(self, program: Program, watch: SolveMonitor) -> None:
        self.program, self.watch = program, watch
        # Devex pricing and no scaling spare each of the many short re-solves their set-up.
        self.highs = configure(
            highspy.Highs(),
            presolve="off",
            simplex_dual_edge_weight_strategy=1,
            simplex_scale_strategy=0,
        )
        batches, affiliates = program.value.shape
        self.shape = (affiliates, program.kinds)
        self.tallies = affiliates * program.kinds
        self.first_link = batches + len(program.least)
        self.first_rule = self.first_link + self.tallies
        self.column = np.full(program.value.shape, -1, dtype=np.int32)
        self.batch = self.affiliate = np.zeros(0, dtype=int)
        self.value = -np.inf
        self._build()

    def _build(self) -> None:
        program, tallies = self.program, self.tallies
        low = [np.where(program.required, program.count, -np.inf), program.least, np.zeros(tallies)]
        high = [program.count, np.full(len(program.least), np.inf), np.zeros(tallies)]
        nothing = np.zeros(0, dtype=np.int32)
        self.highs.addRows(
            self.first_rule,
            np.concatenate(low),
            np.concatenate(high),
            0,
            nothing,
            nothing,
            np.zeros(0),
        )
        self._add_singletons(self.first_link + np.arange(tallies), -np.ones(tallies), 0.0, -np.inf)

        where, rule = np.nonzero(np.isfinite(program.limit))
        limit = program.limit[where, rule]
        self.add_rows(where, program.load[where, rule], limit)
        self.first_cut = self.first_rule + len(limit)

        short = np.concatenate(
            [
                np.flatnonzero(program.required),
                np.arange(len(program.count), self.first_link),
                self.first_rule + np.flatnonzero(limit < 0),
            ]
        )
        self.penalty = _PENALTY * program.unit
        self._add_singletons(short, np.where(short < self.first_rule, 1.0, -1.0), self.penalty, 0)
        self.first_pair = tallies + len(short)

    def _add_singletons(
        self, rows: np.ndarray, entries: np.ndarray, cost: float, low: float
    ) -> None:
        n = len(rows)
        bounds = np.full(n, float(low)), np.full(n, np.inf)
        self.highs.addCols(n, np.full(n, cost), *bounds, n, np.arange(n), rows, entries)

    def add_rows(
        self,
        affiliates: np.ndarray,
        loads: np.ndarray,
        limits: np.ndarray,
        on_pairs: tuple[np.ndarray, np.ndarray, np.ndarray] | None = None,
    ) -> None:
        """Rows `loads · tally[affiliate] + on_pairs <= limit`; `on_pairs` is (row, pair, entry)."""
        row, kind = np.nonzero(loads)
        column, entry = affiliates[row] * self.shape[1] + kind, loads[row, kind]
        if on_pairs is not None:
            row = np.concatenate([row, on_pairs[0]])
            column = np.concatenate([column, self.first_pair + on_pairs[1]])
            entry = np.concatenate([entry, on_pairs[2]])
        n = len(limits)
        self.highs.addRows(n, np.full(n, -np.inf), limits, *_packed(n, row, column, entry))

    def add_pairs(self, wanted: np.ndarray) -> int:
        """Add those of the `wanted[batch, affiliate]` that are not yet here, and count them."""
        program = self.program
        batch, affiliate = np.nonzero(wanted & (self.column < 0))
        if n := len(batch):
            new, (weighed, floor) = np.arange(n), np.nonzero(program.weight.T[batch])
            link = self.first_link + affiliate * self.shape[1] + program.kind[batch]
            entries = _packed(
                n,
                np.concatenate([new, weighed, new]),
                np.concatenate([batch, len(program.count) + floor, link]),
                np.concatenate([np.ones(n), program.weight[floor, batch[weighed]], np.ones(n)]),
            )
            cost = -program.value[batch, affiliate]
            self.highs.addCols(n, cost, np.zeros(n), program.count[batch], *entries)
            self.column[batch, affiliate] = len(self.batch) + new
            self.batch = np.concatenate([self.batch, batch])
            self.affiliate = np.concatenate([self.affiliate, affiliate])
        return n

    def drop_idle_cuts(self) -> None:
        slack = np.array(self.highs.getLp().row_upper_) - np.array(self._solution.row_value)
        idle = self.first_cut + np.flatnonzero(slack[self.first_cut :] > WHOLE)
        self.highs.deleteRows(len(idle), idle)

    def raise_penalty(self) -> None:
        self.penalty *= _PENALTY
        slacks = np.arange(self.tallies, self.first_pair)
        self.highs.changeColsCost(len(slacks), slacks, np.full(len(slacks), self.penalty))

    def hold(self, low: np.ndarray, high: np.ndarray) -> None:
        """Keep each `tally[affiliate, kind]` within these bounds."""
        self.highs.changeColsBounds(
            self.tallies, np.arange(self.tallies), low.ravel(), high.ravel()
        )

    def solve(self) -> bool:
        """Whether it reached an optimum, which `value`, `tally` and `amount` then describe."""
        # Only a large relaxation runs long enough to be worth a call at every pivot.
        large = len(self.batch) > _LARGE
        run(self.highs, self.watch, self.highs.cbSimplexInterrupt if large else None)
        if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            self.value = -np.inf
            return False
        self._solution = self.highs.getSolution()
        values = np.array(self._solution.col_value)
        self.tally = values[: self.tallies].reshape(self.shape)
        self.strained = bool(values[self.tallies : self.first_pair].sum() > WHOLE)
        self.amount = values[self.first_pair :]
        self.value = self.program.offset - self.highs.getObjectiveValue()
        return True

    def price(self) -> float:
        """Work out each pair's `gain` at the present prices, and return a bound on the goal.

        No plan can beat the optimum here by more than each unit's best gain from a missing pair.
        """
        program, batches = self.program, len(self.program.count)
        duals = -np.array(self._solution.row_dual)
        self.rent = duals[:batches]
        self.tally_price = duals[self.first_link : self.first_rule].reshape(self.shape)
        self.gain = program.value - self.tally_price.T[program.kind]
        self.gain -= (self.rent + duals[batches : self.first_link] @ program.weight)[:, None]
        self.missed = np.max(self.gain, axis=1, where=self.column < 0, initial=0.0)
        return float(self.value + self.missed @ program.count)

    def add_promising_pairs(self) -> int:
        """The two best missing pairs of each batch, if they gain or very nearly do."""
        program = self.program
        gain = np.where(self.column < 0, self.gain, -np.inf)
        wanted, batches = np.zeros(gain.shape, dtype=bool), np.arange(len(gain))
        for _ in range(2):
            best = batches, gain.argmax(axis=1)
            wanted[best] |= gain[best] > -program.nearly
            gain[best] = -np.inf
        return self.add_pairs(wanted)

    def losses(self) -> np.ndarray:
        """[batch, affiliate]: what using each pair takes off the bound; < 0 if leaving it does."""
        loss = self.missed[:, None] - self.gain
        loss[self.batch, self.affiliate] = np.array(self._solution.col_dual)[self.first_pair :]
        return loss

    def choice(self, amount: np.ndarray) -> np.ndarray:
        return self.program.choice(self.batch[: len(amount)], self.affiliate[: len(amount)], amount)


def _packed(
    n: int, major: np.ndarray, minor: np.ndarray, entry: np.ndarray
) -> tuple[int, np.ndarray, np.ndarray, np.ndarray]:
    order = np.argsort(major, kind="stable")
    return len(order), np.searchsorted(major[order], np.arange(n)), minor[order], entry[order]
