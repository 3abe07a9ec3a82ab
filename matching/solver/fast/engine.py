"""Runs the steps that the package's docstring describes, for one goal.

Effort is counted in steps and never in seconds, so a busy machine gives the same answer unless the
time limit is reached.
"""

import numpy as np

from matching.solver.fast.aggregation import AggregatedProgram
from matching.solver.fast.core import Core
from matching.solver.fast.cuts import add_cuts
from matching.solver.fast.dive import Dive
from matching.solver.fast.initial_columns import initial_columns
from matching.solver.fast.master import TOLERANCE, RestrictedMaster
from matching.solver.goals import Constraints, Goal, Outcome, is_feasible
from matching.solver.instance import Instance
from matching.solver.monitor import SolveMonitor
from matching.solver.polish import polish, repair

_FIRST_CUT_ROUNDS, _LATER_CUT_ROUNDS = 2, 6
_FRUITLESS_DIVES = 8
_LARGE_CORE = 20_000


class FastEngine:
    def __init__(self, seed: int, monitor: SolveMonitor) -> None:
        self.seed, self.monitor = seed, monitor

    def __call__(
        self, instance: Instance, goal: Goal, constraints: Constraints, hint: np.ndarray | None
    ) -> Outcome:
        search = Search(instance, goal, constraints, self.seed, self.monitor)
        search.run(hint)
        return Outcome(search.best, search.bound, search.draft)


class Search:
    """The state of one goal's solve: the master, the incumbent (`best`) and the bound."""

    def __init__(
        self,
        instance: Instance,
        goal: Goal,
        constraints: Constraints,
        seed: int,
        monitor: SolveMonitor,
    ) -> None:
        self.instance, self.goal, self.constraints = instance, goal, constraints
        self.seed, self.monitor = seed, monitor
        self.rng = np.random.default_rng(seed % 2**32)
        self.program = AggregatedProgram.of(instance, goal, constraints)
        self.lp = RestrictedMaster(self.program, monitor)
        self.free = np.full(self.lp.shape, np.nan)
        self.best: np.ndarray | None = None
        self.draft: np.ndarray | None = None
        self.value, self.bound = -np.inf, goal.trivial_bound(instance)

    def run(self, hint: np.ndarray | None) -> None:
        self.lp.add_columns(initial_columns(self.program, self.rng))
        solved = self._generate_columns()
        if self.draft is not None and self._gap_is_generous():
            self._update_incumbent(polish(self.instance, [], repair(self.instance, self.draft)))
        elif solved:
            solved = self._cut(_FIRST_CUT_ROUNDS)
        if solved and not self._done():
            # The first dive ignores the hint, so that optimising twice gives one answer.
            self._dive(self.free, self._order(jitter=0))
        self._update_incumbent(hint)
        if not self._done() and self._generate_columns() and self._cut(_LATER_CUT_ROUNDS):
            self._search_neighbourhoods()
        if not self._done():
            self._solve_core()

    def _done(self) -> bool:
        if self.best is not None and self.goal.proven(self.value, self.bound):
            return True
        return self.bound == -np.inf or self.monitor.must_stop()

    def _gap_is_generous(self) -> bool:
        """Rounding loses a little at each affiliate, which a large caseload's gap easily covers."""
        allowed = self.bound - self.goal.target(self.bound)
        return self.goal.weight is None and allowed > 4 * self.program.epsilon * len(self.free)

    def _update_incumbent(self, choice: np.ndarray | None) -> bool:
        if choice is None or not is_feasible(self.instance, self.constraints, choice):
            return False
        if (value := self.goal.of(choice)) <= self.value + 1e-9:
            return False
        self.best, self.value = choice, value
        self.monitor.record(best=value)
        return True

    def _tighten(self, bound: float) -> None:
        infeasible = bound < self.program.worst - 0.5 * self.program.scale
        self.bound = -np.inf if infeasible else min(self.bound, bound)
        self.monitor.record(bound=self.bound)

    def _generate_columns(self) -> bool:
        """Solve the full LP relaxation, and say whether a feasible optimum was reached."""
        lp, program = self.lp, self.program
        lp.bound_aggregates(np.full(lp.shape, -np.inf), np.full(lp.shape, np.inf))
        while not self.monitor.must_stop() and lp.solve():
            self.root = lp.price()
            self._tighten(self.root)
            if self.bound == -np.inf:
                return False
            slack = max(self.goal.gap * abs(self.root) / 50, 1e-7 * program.scale)
            if self.root - lp.value > slack and lp.add_priced_columns():
                continue
            if not lp.uses_artificials:
                self.draft = lp.choice(np.floor(lp.amount + TOLERANCE))
                return True
            if lp.penalty > 1e6 * program.scale:
                break
            lp.raise_penalty()
        return False

    def _cut(self, rounds: int) -> bool:
        for _ in range(rounds):
            if self._done() or not add_cuts(self.lp):
                break
            if not self._generate_columns():
                return False
        self.lp.drop_slack_cuts()
        return self._generate_columns()

    def _order(self, jitter: float) -> np.ndarray:
        """Order affiliates from small to large, since large ones can absorb rounding errors."""
        room = np.minimum(self.instance.upper[:, 0], self.instance.need[:, 0].sum()) + 1
        return np.argsort(np.log(room) + jitter * self.rng.normal(size=len(room)), kind="stable")

    def _dive(self, fixed_to: np.ndarray, order: np.ndarray) -> bool:
        cutoff = max(self.goal.cutoff(self.value), self.program.worst - 1)
        dive = Dive(self.lp, fixed_to, order, cutoff)
        return self._update_incumbent(dive.run(self.goal.target(self.bound)))

    def _search_neighbourhoods(self) -> None:
        """Dive again and again, with a random set of affiliates fixed as in the incumbent."""
        ideal, affiliates = self.lp.aggregate, len(self.free)
        patience = fruitless = min(_FRUITLESS_DIVES, len(self.program.count) // 8)
        while fruitless and not self._done():
            fixed_to = self.free
            if self.best is not None:
                fixed_to = self.program.aggregate(self.best)
                distance = np.abs(fixed_to - ideal).sum(axis=1) + 0.5
                share = self.rng.uniform(0.3, 0.8)
                size = min(max(int(share * affiliates), 3), affiliates)
                freed = self.rng.choice(
                    affiliates, size, replace=False, p=distance / distance.sum()
                )
                fixed_to[freed] = np.nan
            fruitless = patience if self._dive(fixed_to, self._order(jitter=1)) else fruitless - 1

    def _solve_core(self) -> None:
        """Widen the core until nothing outside it can beat the incumbent by more than the gap."""
        if not self._generate_columns():
            if not self._done():
                # Without reduced costs, no column can be ruled out.
                self._search(Core.everything(self.lp), np.inf)
            return
        core = Core(self.lp, self.root, self.lp.reduced_costs(), self.lp.batch_dual)
        width = self.program.epsilon / 4
        while not self._done():
            needed = core.bound - max(
                self.goal.proving_bound(self.value), self.program.worst - self.program.scale
            )
            width = needed if core.size(needed) <= _LARGE_CORE else min(4 * width, needed)
            self._search(core, width)
            if width >= needed:
                return

    def _search(self, core: Core, width: float) -> None:
        choice, bound = core.search(width, self.best, self.seed, self._observe)
        self._update_incumbent(choice)
        self._tighten(bound)

    def _observe(self, value: float, bound: float) -> bool:
        found = value > -np.inf
        self.monitor.record(value if found else None, bound)
        return found and self.goal.proven(value, min(bound, self.bound))
