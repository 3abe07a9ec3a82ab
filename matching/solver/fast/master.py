"""The restricted master problem: the LP relaxation over the pairs generated so far.

Its columns are the aggregates, then big-M artificial variables that keep it feasible while pairs
are missing, then one for each rule that only serves `start_at`, then the side rows' levels, then
the pairs. Its rows are the batches, the goal constraints, the side rows, the links from pairs to
aggregates, the affiliates' rules, and the cuts.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import highspy
import numpy as np

from matching.solver.fast.aggregation import PENALTY, AggregatedProgram
from matching.solver.fast.lagrangian import Prices
from matching.solver.highs import configure, run
from matching.solver.monitor import SolveMonitor

TOLERANCE = 1e-6
_LARGE = 20_000


class RestrictedMaster:
    def __init__(self, program: AggregatedProgram, monitor: SolveMonitor) -> None:
        self.program, self.monitor = program, monitor
        # Devex pricing and no scaling spare each of the many short re-solves their set-up.
        self.highs = configure(
            highspy.Highs(),
            presolve="off",
            simplex_dual_edge_weight_strategy=1,
            simplex_scale_strategy=0,
        )
        batches, affiliates = program.value.shape
        self.shape = (affiliates, program.kinds)
        self.aggregates = affiliates * program.kinds
        self.first_side = batches + len(program.least)
        self.first_link = self.first_side + len(program.side.least)
        self.first_rule = self.first_link + self.aggregates
        self.column = np.full(program.value.shape, -1, dtype=np.int32)
        self.batch = self.affiliate = np.zeros(0, dtype=int)
        self.value = -np.inf
        self._build()

    def _build(self) -> None:
        program, aggregates = self.program, self.aggregates
        links = np.zeros(aggregates)
        least = np.concatenate([program.least, program.side.least])
        low = [np.where(program.required, program.count, -np.inf), least, links]
        high = [program.count, np.full(len(least), np.inf), links]
        empty = np.zeros(0, dtype=np.int32)
        no_entries = 0, empty, empty, np.zeros(0)
        self.highs.addRows(self.first_rule, np.concatenate(low), np.concatenate(high), *no_entries)
        link_rows = self.first_link + np.arange(aggregates)
        self._add_singletons(link_rows, -np.ones(aggregates), 0.0, -np.inf)

        where, rule = np.nonzero(np.isfinite(program.limit))
        limit = program.limit[where, rule]
        self.add_rows(where, program.load[where, rule], limit)
        self.first_cut = self.first_rule + len(limit)

        constraint_rows = np.arange(len(program.count), self.first_link)
        floor_rows = self.first_rule + np.flatnonzero(limit < 0)
        short = np.concatenate([np.flatnonzero(program.required), constraint_rows, floor_rows])
        self.penalty = PENALTY * program.scale
        self._add_singletons(short, np.where(short < self.first_rule, 1.0, -1.0), self.penalty, 0)
        self.first_starter = aggregates + len(short)
        rule_rows = np.arange(self.first_rule, self.first_cut)
        self._add_singletons(rule_rows, -np.ones(len(limit)), 0.0, 0, 0)
        self.first_level = self.first_starter + len(limit)

        side = program.side
        if n := len(side.value):
            row, level = np.nonzero(side.on_levels)
            entries = _packed(n, level, self.first_side + row, side.on_levels[row, level])
            self.highs.addCols(n, -side.value, np.zeros(n), np.ones(n), *entries)
        self.first_pair = self.first_level + n

    def _add_singletons(
        self, rows: np.ndarray, entries: np.ndarray, cost: float, low: float, high: float = np.inf
    ) -> None:
        n = len(rows)
        bounds = np.full(n, float(low)), np.full(n, float(high))
        self.highs.addCols(n, np.full(n, cost), *bounds, n, np.arange(n), rows, entries)

    def add_rows(
        self,
        affiliates: np.ndarray,
        loads: np.ndarray,
        limits: np.ndarray,
        on_pairs: tuple[np.ndarray, np.ndarray, np.ndarray] | None = None,
    ) -> None:
        """Add the rows `loads · aggregate[affiliate] + on_pairs <= limit`.

        `on_pairs` holds sparse entries as (row, pair, coefficient).
        """
        row, kind = np.nonzero(loads)
        column, entry = affiliates[row] * self.shape[1] + kind, loads[row, kind]
        if on_pairs is not None:
            row = np.concatenate([row, on_pairs[0]])
            column = np.concatenate([column, self.first_pair + on_pairs[1]])
            entry = np.concatenate([entry, on_pairs[2]])
        n = len(limits)
        self.highs.addRows(n, np.full(n, -np.inf), limits, *_packed(n, row, column, entry))

    def add_columns(self, wanted: np.ndarray) -> int:
        """Add those of the `wanted[batch, affiliate]` that are not yet here, and count them."""
        program = self.program
        batch, affiliate = np.nonzero(wanted & (self.column < 0))
        if n := len(batch):
            new, (weighed, constraint) = np.arange(n), np.nonzero(program.weight.T[batch])
            link = self.first_link + affiliate * self.shape[1] + program.kind[batch]
            on_side = program.side.on_pairs[:, batch, affiliate]
            side, sided = np.nonzero(on_side)
            columns = np.concatenate([new, weighed, sided, new])
            rows = np.r_[batch, len(program.count) + constraint, self.first_side + side, link]
            weights = np.r_[program.weight[constraint, batch[weighed]], on_side[side, sided]]
            entries = _packed(n, columns, rows, np.concatenate([np.ones(n), weights, np.ones(n)]))
            cost = -program.value[batch, affiliate]
            self.highs.addCols(n, cost, np.zeros(n), program.count[batch], *entries)
            self.column[batch, affiliate] = len(self.batch) + new
            self.batch = np.concatenate([self.batch, batch])
            self.affiliate = np.concatenate([self.affiliate, affiliate])
        return n

    def start_at(self, prices: Prices, rng: np.random.Generator) -> None:
        """Add the first pairs, and give the dual simplex a basis whose duals are these prices.

        A rule's dual is its price if a column that relaxes the rule at that cost is basic. Such a
        column is fixed at zero, so the simplex soon drives it out.
        """
        program, price = self.program, prices.rules[np.isfinite(self.program.limit)]
        self.add_columns(prices.columns(rng))
        starters = np.arange(self.first_starter, self.first_level)
        self.highs.changeColsCost(len(starters), starters, price)
        net = np.where(self.column < 0, -np.inf, program.value - prices.charge()[program.kind])
        placed = np.flatnonzero(net.max(axis=1) > program.unplaced_value)
        best_pairs = self.first_pair + self.column[placed, net[placed].argmax(axis=1)]

        status, basis = highspy.HighsBasisStatus, highspy.HighsBasis()
        columns = np.full(self.highs.getNumCol(), status.kLower, dtype=object)
        columns[np.r_[: self.aggregates, starters[price > 0], best_pairs]] = status.kBasic
        rows = np.full(self.first_cut, status.kBasic, dtype=object)
        tight = self.first_rule + np.flatnonzero(price > 0)
        rows[np.r_[placed, self.first_link : self.first_rule, tight]] = status.kUpper
        basis.col_status, basis.row_status, basis.alien = list(columns), list(rows), False
        self.highs.setBasis(basis)

    def drop_slack_cuts(self) -> None:
        slack = np.array(self.highs.getLp().row_upper_) - np.array(self._solution.row_value)
        idle = self.first_cut + np.flatnonzero(slack[self.first_cut :] > TOLERANCE)
        self.highs.deleteRows(len(idle), idle)

    def raise_penalty(self) -> None:
        self.penalty *= PENALTY
        artificials = np.arange(self.aggregates, self.first_starter)
        self.highs.changeColsCost(
            len(artificials), artificials, np.full(len(artificials), self.penalty)
        )

    def bound_aggregates(self, low: np.ndarray, high: np.ndarray) -> None:
        """Keep each `aggregate[affiliate, kind]` within these bounds."""
        self.highs.changeColsBounds(
            self.aggregates, np.arange(self.aggregates), low.ravel(), high.ravel()
        )

    @contextmanager
    def cut_off_at(self, value: float) -> Iterator[None]:
        """Abandon a solve as soon as its value is sure to fall below this."""
        self.highs.setOptionValue("objective_bound", self.program.offset - value)
        try:
            yield
        finally:
            self.highs.setOptionValue("objective_bound", np.inf)

    def solve(self) -> bool:
        """Solve the LP, and say whether `value`, `aggregate` and `amount` now hold an optimum."""
        # Only a large relaxation runs long enough to be worth a call at every pivot.
        large = len(self.batch) > _LARGE
        run(self.highs, self.monitor, self.highs.cbSimplexInterrupt if large else None)
        if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            self.value = -np.inf
            return False
        self._solution = self.highs.getSolution()
        values = np.array(self._solution.col_value)
        self.aggregate = values[: self.aggregates].reshape(self.shape)
        self.uses_artificials = bool(values[self.aggregates : self.first_level].sum() > TOLERANCE)
        self.levels = values[self.first_level : self.first_pair]
        self.amount = values[self.first_pair :]
        self.value = self.program.offset - self.highs.getObjectiveValue()
        return True

    def price(self) -> float:
        """Compute every pair's reduced profit from the duals, and return the Lagrangian bound.

        No solution can beat the master's optimum by more than each unit's best reduced profit among
        the missing pairs.
        """
        program, batches = self.program, len(self.program.count)
        duals = -np.array(self._solution.row_dual)
        self.batch_dual = duals[:batches]
        self.aggregate_dual = duals[self.first_link : self.first_rule].reshape(self.shape)
        self.reduced_profit = program.value - self.aggregate_dual.T[program.kind]
        unit_dual = self.batch_dual + duals[batches : self.first_side] @ program.weight
        self.reduced_profit -= unit_dual[:, None]
        for dual, weight in zip(duals[self.first_side :], program.side.on_pairs, strict=False):
            self.reduced_profit -= dual * weight
        self.best_missing = np.max(self.reduced_profit, axis=1, where=self.column < 0, initial=0.0)
        return float(self.value + self.best_missing @ program.count)

    def prices(self) -> Prices:
        """The duals of the rules and the rows across affiliates. Those of cuts are left out."""
        duals, rules = np.array(self._solution.row_dual), np.zeros(self.program.limit.shape)
        rules[np.isfinite(self.program.limit)] = -duals[self.first_rule : self.first_cut]
        rows = duals[len(self.program.count) : self.first_link]
        return Prices(self.program, np.maximum(rules, 0), np.maximum(rows, 0))

    def add_priced_columns(self) -> int:
        """Add each batch's two best missing pairs, where they look profitable, and count them."""
        program = self.program
        reduced_profit = np.where(self.column < 0, self.reduced_profit, -np.inf)
        wanted, batches = np.zeros(reduced_profit.shape, dtype=bool), np.arange(len(reduced_profit))
        for _ in range(2):
            best = batches, reduced_profit.argmax(axis=1)
            wanted[best] |= reduced_profit[best] > -program.epsilon
            reduced_profit[best] = -np.inf
        return self.add_columns(wanted)

    def reduced_costs(self) -> np.ndarray:
        """[batch, affiliate]: what using a pair takes off the bound. A full pair may be < 0."""
        reduced_cost = self.best_missing[:, None] - self.reduced_profit
        reduced_cost[self.batch, self.affiliate] = self.pair_duals()
        return reduced_cost

    def pair_duals(self) -> np.ndarray:
        return np.array(self._solution.col_dual)[self.first_pair :]

    def integer_model(self, least: np.ndarray, most: np.ndarray) -> highspy.HighsLp:
        """The master as a MIP without artificials, and with these bounds on the pairs."""
        model, upper = self.highs.getLp(), np.zeros(self.first_pair)
        upper[: self.aggregates], upper[self.first_level :] = np.inf, 1
        model.col_lower_ = np.concatenate([np.zeros(self.first_pair), least])
        model.col_upper_ = np.concatenate([upper, most])
        kinds = [highspy.HighsVarType.kInteger] * model.num_col_
        for level in range(self.first_level, self.first_pair):
            kinds[level] = highspy.HighsVarType.kContinuous
        model.integrality_ = kinds
        return model

    def choice(self, amount: np.ndarray) -> np.ndarray:
        return self.program.choice(self.batch[: len(amount)], self.affiliate[: len(amount)], amount)


def _packed(
    n: int, major: np.ndarray, minor: np.ndarray, entry: np.ndarray
) -> tuple[int, np.ndarray, np.ndarray, np.ndarray]:
    """Convert coordinate entries to the compressed sparse form that HiGHS takes."""
    order = np.argsort(major, kind="stable")
    return len(order), np.searchsorted(major[order], np.arange(n)), minor[order], entry[order]
