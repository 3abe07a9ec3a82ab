"""A diving heuristic, which fixes the affiliates' aggregates to integers one after another.

Once every aggregate is an integer, what is left is a transportation problem, whose LP optimum is
integral unless a goal constraint, a side row or a cut binds.
"""

import highspy
import numpy as np

from matching.solver.fast.master import TOLERANCE, RestrictedMaster
from matching.solver.fast.rounding import Rounding
from matching.solver.highs import NO_HEURISTICS, configure, run_mip

_PAIRS_ROUNDED_SINGLY = 6
_PAIRS_FREED = 80


class Dive:
    """One dive through the affiliates in `order`. Entries of `fixed_to` that are NaN are free."""

    def __init__(
        self, lp: RestrictedMaster, fixed_to: np.ndarray, order: np.ndarray, cutoff: float
    ) -> None:
        self.lp, self.order, self.cutoff = lp, order, cutoff
        self.low = np.where(np.isnan(fixed_to), -np.inf, fixed_to)
        self.high = np.where(np.isnan(fixed_to), np.inf, fixed_to)

    def run(self, target: float) -> np.ndarray | None:
        """Return a choice worth more than the cutoff, or None.

        The further the LP's value is above `target`, the more affiliates are fixed at once.
        """
        lp = self.lp
        self._solve()
        stride = max(len(self.order) // 12, 1)
        while lp.value > self.cutoff and not lp.monitor.must_stop():
            self._price(spare=lp.value - target)
            if lp.value <= self.cutoff or lp.uses_artificials:
                return None
            split = (np.abs(lp.aggregate - np.rint(lp.aggregate)) > TOLERANCE).any(axis=1)
            fractional = self.order[split[self.order]]
            if not len(fractional):
                return self._finish()
            allowance = max((lp.value - target) / (2 * len(fractional)), lp.program.epsilon / 2)
            # With much of the gap to spare, fixing many affiliates at once saves re-solves.
            stride = min(
                2 * stride, len(fractional) // (2 if allowance > 2 * lp.program.epsilon else 6)
            )
            rounding = Rounding(lp)
            while stride > 1 and not self._fix_many(rounding, fractional[:stride], allowance):
                stride //= 4
            if stride <= 1:
                stride = 1
                self._fix_one(rounding, fractional[0], allowance)
        return None

    def _solve(self) -> float:
        self.lp.bound_aggregates(self.low, self.high)
        self.lp.solve()
        return self.lp.value

    def _price(self, spare: float) -> None:
        """Add the columns that the aggregates fixed so far have made attractive."""
        lp, epsilon = self.lp, self.lp.program.epsilon
        relaxed = spare > 2 * epsilon * len(self.order)
        for attempt in range(2):
            lp.price()
            lp.reduced_profit[(self.high == 0).T[lp.program.kind]] = -np.inf
            if attempt or relaxed:
                return
            attractive = np.max(lp.reduced_profit, where=lp.column < 0, initial=0) > 2 * epsilon
            if not attractive or not lp.add_priced_columns() or not lp.solve():
                return

    def _fix_many(self, rounding: Rounding, affiliates: np.ndarray, allowance: float) -> bool:
        before, low, high = rounding.value, self.low.copy(), self.high.copy()
        fixed = 0
        for affiliate in affiliates:
            for aggregate in rounding.suggest(affiliate)[:1]:
                self.low[affiliate] = self.high[affiliate] = aggregate
                fixed += 1
        if fixed and self._solve() >= before - allowance * fixed:
            return True
        self.low, self.high = low, high
        return False

    def _fix_one(self, rounding: Rounding, affiliate: int, allowance: float) -> None:
        """Take the first suggestion that costs little, or else the best of them."""
        low, high = self.low[affiliate].copy(), self.high[affiliate].copy()
        trials = [(aggregate, aggregate) for aggregate in rounding.suggest(affiliate)]
        values = []
        for trial in trials:
            values.append(self._try(affiliate, trial))
            if values[-1] >= rounding.value - allowance:
                return
        if max(values, default=-np.inf) < max(self.cutoff, rounding.value - 20 * allowance):
            # No rounding works, so fall back on branching on one aggregate.
            aggregate = rounding.aggregate[affiliate]
            kind = np.abs(aggregate - np.rint(aggregate)).argmax()
            raised, lowered = low.copy(), high.copy()
            raised[kind], lowered[kind] = np.ceil(aggregate[kind]), np.floor(aggregate[kind])
            for trial in (raised, high), (low, lowered):
                trials.append(trial)
                values.append(self._try(affiliate, trial))
        if (best := int(np.argmax(values))) < len(trials) - 1:
            self._try(affiliate, trials[best])

    def _try(self, affiliate: int, bounds: tuple[np.ndarray, np.ndarray]) -> float:
        self.low[affiliate], self.high[affiliate] = bounds
        return self._solve()

    def _finish(self) -> np.ndarray | None:
        """Round pairs one by one, since a goal constraint or a cut can leave them fractional."""
        lp, choice = self.lp, None
        changed: list[int] = []
        self.low = self.high = np.rint(lp.aggregate)
        lp.bound_aggregates(self.low, self.high)
        # Under a side row, rounding one pair tends to split another, without end.
        sided = bool(len(lp.program.side.least))
        relaxed = (lp.amount, lp.pair_duals()) if sided else None
        while lp.value > self.cutoff and not lp.uses_artificials and not lp.monitor.must_stop():
            part = lp.amount - np.floor(lp.amount + TOLERANCE)
            pair = int(part.argmax())
            if part[pair] <= TOLERANCE:
                choice = lp.choice(lp.amount)
                break
            if sided and len(changed) == _PAIRS_ROUNDED_SINGLY:
                break
            changed.append(pair)
            whole = np.floor(lp.amount[pair])
            for amount in whole + 1, whole:
                lp.highs.changeColBounds(lp.first_pair + pair, amount, amount)
                if lp.solve() and not lp.uses_artificials:
                    break
        for pair in changed:
            lp.highs.changeColBounds(lp.first_pair + pair, 0, lp.program.count[lp.batch[pair]])
        return self._round_together(*relaxed) if choice is None and relaxed else choice

    def _round_together(self, amount: np.ndarray, duals: np.ndarray) -> np.ndarray | None:
        """Solve a small MIP over the fractional pairs and those that cost least to change."""
        lp, whole = self.lp, np.rint(amount)
        free = np.abs(amount - whole) > TOLERANCE
        possible = self.high[lp.affiliate, lp.program.kind[lp.batch]] > 0
        cost = np.where(possible & (whole == 0), np.abs(duals), np.inf)
        free[np.argsort(cost, kind="stable")[:_PAIRS_FREED]] = True
        free |= np.isin(lp.batch, lp.batch[free]) & (whole > 0)
        highs = configure(
            highspy.Highs(),
            mip_rel_gap=0.0,
            mip_abs_gap=lp.program.epsilon,
            mip_max_nodes=20,
            **NO_HEURISTICS,
        )
        most = np.where(free, lp.program.count[lp.batch], whole)
        highs.passModel(lp.integer_model(np.where(free, 0, whole), most))
        values, _ = run_mip(highs, lp.monitor, lambda *_: False)
        return None if values is None else lp.choice(values[lp.first_pair :])
