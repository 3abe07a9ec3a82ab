"""Finds a whole plan by settling the affiliates' tallies one after another.

With every tally whole, what is left is a transport problem, whose optimum is whole by itself.
"""

import numpy as np

from matching.solver.fast.relaxation import WHOLE, Relaxation
from matching.solver.fast.rounding import Rounding


class Dive:
    """One descent. Tallies of `kept` that are not NaN stay as they are."""

    def __init__(self, lp: Relaxation, kept: np.ndarray, order: np.ndarray, cutoff: float) -> None:
        self.lp, self.order, self.cutoff = lp, order, cutoff
        self.low = np.where(np.isnan(kept), -np.inf, kept)
        self.high = np.where(np.isnan(kept), np.inf, kept)

    def run(self, enough: float) -> np.ndarray | None:
        """A choice worth more than the cutoff, or None. It hurries while `enough` is in reach."""
        lp = self.lp
        self._solve()
        stride = max(len(self.order) // 12, 1)
        while lp.value > self.cutoff and not lp.watch.over():
            self._price(spare=lp.value - enough)
            if lp.value <= self.cutoff or lp.strained:
                return None
            split = (np.abs(lp.tally - np.rint(lp.tally)) > WHOLE).any(axis=1)
            waiting = self.order[split[self.order]]
            if not len(waiting):
                return self._finish()
            allowance = max((lp.value - enough) / (2 * len(waiting)), lp.program.nearly / 2)
            # With much to spare, a few long strides save most of the re-solves.
            stride = min(
                2 * stride, len(waiting) // (2 if allowance > 2 * lp.program.nearly else 6)
            )
            rounding = Rounding(lp)
            while stride > 1 and not self._settle_many(rounding, waiting[:stride], allowance):
                stride //= 4
            if stride <= 1:
                stride = 1
                self._settle(rounding, waiting[0], allowance)
        return None

    def _solve(self) -> float:
        self.lp.hold(self.low, self.high)
        self.lp.solve()
        return self.lp.value

    def _price(self, spare: float) -> None:
        """Bring in pairs that the tallies settled so far have made attractive."""
        lp, nearly = self.lp, self.lp.program.nearly
        relaxed = spare > 2 * nearly * len(self.order)
        for attempt in range(2):
            lp.price()
            lp.gain[(self.high == 0).T[lp.program.kind]] = -np.inf
            if attempt or relaxed:
                return
            tempting = np.max(lp.gain, where=lp.column < 0, initial=0) > 2 * nearly
            if not tempting or not lp.add_promising_pairs() or not lp.solve():
                return

    def _settle_many(self, rounding: Rounding, affiliates: np.ndarray, allowance: float) -> bool:
        before, low, high = rounding.value, self.low.copy(), self.high.copy()
        settled = 0
        for affiliate in affiliates:
            for tally in rounding.suggest(affiliate)[:1]:
                self.low[affiliate] = self.high[affiliate] = tally
                settled += 1
        if settled and self._solve() >= before - allowance * settled:
            return True
        self.low, self.high = low, high
        return False

    def _settle(self, rounding: Rounding, affiliate: int, allowance: float) -> None:
        """Take the first suggestion that costs little, or else the best of them."""
        low, high = self.low[affiliate].copy(), self.high[affiliate].copy()
        trials = [(tally, tally) for tally in rounding.suggest(affiliate)]
        values = []
        for trial in trials:
            values.append(self._try(affiliate, trial))
            if values[-1] >= rounding.value - allowance:
                return
        if max(values, default=-np.inf) < max(self.cutoff, rounding.value - 20 * allowance):
            # Nothing nearby works, so take the smaller step of rounding one tally.
            tally = rounding.tally[affiliate]
            kind = np.abs(tally - np.rint(tally)).argmax()
            raised, lowered = low.copy(), high.copy()
            raised[kind], lowered[kind] = np.ceil(tally[kind]), np.floor(tally[kind])
            for trial in (raised, high), (low, lowered):
                trials.append(trial)
                values.append(self._try(affiliate, trial))
        if (best := int(np.argmax(values))) < len(trials) - 1:
            self._try(affiliate, trials[best])

    def _try(self, affiliate: int, bounds: tuple[np.ndarray, np.ndarray]) -> float:
        self.low[affiliate], self.high[affiliate] = bounds
        return self._solve()

    def _finish(self) -> np.ndarray | None:
        """A floor or a cut can still split a batch, so round those pairs one at a time."""
        lp, changed, choice = self.lp, [], None
        self.low = self.high = np.rint(lp.tally)
        lp.hold(self.low, self.high)
        while lp.value > self.cutoff and not lp.strained and not lp.watch.over():
            part = lp.amount - np.floor(lp.amount + WHOLE)
            pair = int(part.argmax())
            if part[pair] <= WHOLE:
                choice = lp.choice(lp.amount)
                break
            changed.append(pair)
            whole = np.floor(lp.amount[pair])
            for amount in whole + 1, whole:
                lp.highs.changeColBounds(lp.first_pair + pair, amount, amount)
                if lp.solve() and not lp.strained:
                    break
        for pair in changed:
            lp.highs.changeColBounds(lp.first_pair + pair, 0, lp.program.count[lp.batch[pair]])
        return choice
