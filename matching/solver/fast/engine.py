"""The fast path: relax, cut, dive, improve, and call on HiGHS only for what is still in doubt.

Every step stops as soon as the best plan is proven within the gap. Effort is counted in steps,
never in seconds, so the same input gives the same answer on a busy machine.
"""

from collections.abc import Sequence

import numpy as np

from matching.solver.fast.core import Core
from matching.solver.fast.cuts import add_cuts
from matching.solver.fast.dive import Dive
from matching.solver.fast.program import Program
from matching.solver.fast.relaxation import WHOLE, Relaxation
from matching.solver.fast.shortlist import shortlist
from matching.solver.goals import Floor, Goal, Outcome, meets
from matching.solver.instance import Instance
from matching.solver.monitor import SolveMonitor
from matching.solver.polish import polish, trim

_FIRST_CUT_ROUNDS, _LATER_CUT_ROUNDS = 2, 6
_FRUITLESS_DIVES = 8
_LARGE_CORE = 20_000


class FastEngine:
    def __init__(self, seed: int, watch: SolveMonitor) -> None:
        self.seed, self.watch = seed, watch

    def __call__(
        self, instance: Instance, goal: Goal, floors: Sequence[Floor], hint: np.ndarray | None
    ) -> Outcome:
        search = Search(instance, goal, floors, self.seed, self.watch)
        search.run(hint)
        return Outcome(search.best, search.bound, search.draft)


class Search:
    def __init__(
        self,
        instance: Instance,
        goal: Goal,
        floors: Sequence[Floor],
        seed: int,
        watch: SolveMonitor,
    ) -> None:
        self.instance, self.goal, self.floors = instance, goal, floors
        self.seed, self.watch = seed, watch
        self.rng = np.random.default_rng(seed % 2**32)
        self.program = Program.of(instance, goal, floors)
        self.lp = Relaxation(self.program, watch)
        self.free = np.full(self.lp.shape, np.nan)
        self.best: np.ndarray | None = None
        self.draft: np.ndarray | None = None
        self.value, self.bound = -np.inf, goal.ceiling(instance)

    def run(self, hint: np.ndarray | None) -> None:
        self.lp.add_pairs(shortlist(self.program, self.rng))
        solved = self._relax()
        if self.draft is not None and self._gap_is_generous():
            self._offer(polish(self.instance, [], trim(self.instance, self.draft)))
        elif solved:
            solved = self._cut(_FIRST_CUT_ROUNDS)
        if solved and not self._done():
            # The first dive ignores the hint, so that optimising twice gives one answer.
            self._dive(self.free, self._order(jitter=0))
        self._offer(hint)
        if not self._done() and self._relax() and self._cut(_LATER_CUT_ROUNDS):
            self._improve()
        if not self._done():
            self._close()

    def _done(self) -> bool:
        if self.best is not None and self.goal.proven(self.value, self.bound):
            return True
        return self.bound == -np.inf or self.watch.over()

    def _gap_is_generous(self) -> bool:
        """Rounding loses a little at each affiliate, which a large caseload's gap easily covers."""
        allowed = self.bound - self.goal.enough(self.bound)
        return self.goal.weight is None and allowed > 4 * self.program.nearly * len(self.free)

    def _offer(self, choice: np.ndarray | None) -> bool:
        if choice is None or not meets(self.instance, self.floors, choice):
            return False
        if (value := self.goal.of(choice)) <= self.value + 1e-9:
            return False
        self.best, self.value = choice, value
        self.watch.note(best=value)
        return True

    def _tighten(self, bound: float) -> None:
        hopeless = bound < self.program.worst - 0.5 * self.program.unit
        self.bound = -np.inf if hopeless else min(self.bound, bound)
        self.watch.note(bound=self.bound)

    def _relax(self) -> bool:
        """Solve the relaxation over all pairs. False if it gave nothing to build on."""
        lp, program = self.lp, self.program
        lp.hold(np.full(lp.shape, -np.inf), np.full(lp.shape, np.inf))
        while not self.watch.over() and lp.solve():
            self.root = lp.price()
            self._tighten(self.root)
            if self.bound == -np.inf:
                return False
            slack = max(self.goal.gap * abs(self.root) / 50, 1e-7 * program.unit)
            if self.root - lp.value > slack and lp.add_promising_pairs():
                continue
            if not lp.strained:
                self.draft = lp.choice(np.floor(lp.amount + WHOLE))
                return True
            if lp.penalty > 1e6 * program.unit:
                break
            lp.raise_penalty()
        return False

    def _cut(self, rounds: int) -> bool:
        for _ in range(rounds):
            if self._done() or not add_cuts(self.lp):
                break
            if not self._relax():
                return False
        self.lp.drop_idle_cuts()
        return self._relax()

    def _order(self, jitter: float) -> np.ndarray:
        """Small affiliates first: the large ones can absorb what rounding leaves over."""
        room = np.minimum(self.instance.upper[:, 0], self.instance.need[:, 0].sum()) + 1
        return np.argsort(np.log(room) + jitter * self.rng.normal(size=len(room)), kind="stable")

    def _dive(self, kept: np.ndarray, order: np.ndarray) -> bool:
        dive = Dive(
            self.lp, kept, order, cutoff=max(self.goal.after(self.value), self.program.worst - 1)
        )
        return self._offer(dive.run(self.goal.enough(self.bound)))

    def _improve(self) -> None:
        """Dive again with some affiliates kept as they are in the best plan."""
        ideal, affiliates = self.lp.tally, len(self.free)
        patience = fruitless = min(_FRUITLESS_DIVES, len(self.program.count) // 8)
        while fruitless and not self._done():
            kept = self.free
            if self.best is not None:
                kept = self.program.tally(self.best)
                astray = np.abs(kept - ideal).sum(axis=1) + 0.5
                share = self.rng.uniform(0.3, 0.8)
                size = min(max(int(share * affiliates), 3), affiliates)
                kept[self.rng.choice(affiliates, size, replace=False, p=astray / astray.sum())] = (
                    np.nan
                )
            fruitless = patience if self._dive(kept, self._order(jitter=1)) else fruitless - 1

    def _close(self) -> None:
        """Widen the core until nothing outside it can beat the best plan by more than the gap."""
        if not self._relax():
            if not self._done():
                self._search_all()
            return
        core = Core(self.lp, self.root, self.lp.losses(), self.lp.rent)
        width = self.program.nearly / 4
        while not self._done():
            needed = core.bound - max(
                self.goal.rival(self.value), self.program.worst - self.program.unit
            )
            width = needed if core.size(needed) <= _LARGE_CORE else min(4 * width, needed)
            choice, bound = core.search(width, self.best, self.seed, self._observe)
            self._offer(choice)
            self._tighten(bound)
            if width >= needed:
                return

    def _search_all(self) -> None:
        """The relaxation was of no use, so it rules nothing out."""
        choice, bound = Core.everything(self.lp).search(np.inf, self.best, self.seed, self._observe)
        self._offer(choice)
        self._tighten(bound)

    def _observe(self, value: float, bound: float) -> bool:
        found = value > -np.inf
        self.watch.note(value if found else None, bound)
        return found and self.goal.proven(value, min(bound, self.bound))
