"""Runs the steps that the package's docstring describes, for one goal.

Effort is counted in steps and never in seconds, so a busy machine gives the same answer unless the
time limit is reached.
"""

import numpy as np

from matching.solver.fast.aggregation import AggregatedProgram
from matching.solver.fast.core import Core
from matching.solver.fast.cuts import add_cuts
from matching.solver.fast.dive import Dive
from matching.solver.fast.lagrangian import Prices, estimate, refine
from matching.solver.fast.local_search import LocalSearch, can_search
from matching.solver.fast.master import TOLERANCE, RestrictedMaster
from matching.solver.goals import Constraints, Goal, Outcome, is_feasible
from matching.solver.instance import FEW_PAIRS, Instance
from matching.solver.monitor import SolveMonitor

_FIRST_CUT_ROUNDS, _LATER_CUT_ROUNDS = 2, 6
_FRUITLESS_DIVES = 8
_FRUITLESS_WEAK_DIVES = 3
_FRUITLESS_STEPS, _FRUITLESS_STEPS_IF_SMALL = 100, 20  # of local search, for each affiliate
_ROUGH_GAP = 0.02
_MANY_BATCHES = 1_500
_MANY_KINDS = 12
_LARGE_CORE = 2_000


class FastEngine:
    def __init__(self, seed: int, monitor: SolveMonitor) -> None:
        self.seed, self.monitor = seed, monitor

    def __call__(
        self, instance: Instance, goal: Goal, constraints: Constraints, hint: np.ndarray | None
    ) -> Outcome:
        return Search(instance, goal, constraints, self.seed, self.monitor).start(hint)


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
        self.prices, self.levels = Prices.zero(self.program), np.ones(len(self.program.side.value))
        self.ignores_place = goal.weight is not None or not goal.value.any()
        self.small = instance.allowed.sum() < FEW_PAIRS
        self.large = len(self.program.count) > _MANY_BATCHES and can_search(self.program)
        # Side rows make a dive lose value, unless the goal moves in coarse steps, as wishes do.
        # HiGHS then takes over sooner, and tries narrow cores more readily.
        self.dives_are_weak = bool(len(self.program.side.least)) and not goal.step
        self.best: np.ndarray | None = None
        self.draft: np.ndarray | None = None
        self.value, self.bound = -np.inf, goal.trivial_bound(instance)

    def start(self, hint: np.ndarray | None) -> Outcome:
        """Take the quick steps, which look for a good answer. A small problem takes them all."""
        if self.ignores_place:
            # A large LP of such a goal is degenerate and slow, and a dive rounds floors badly.
            if self._update_incumbent(hint) and (self.large or self.program.side.value.any()):
                self._search_from_incumbent()
            if not self._done() and not (self.large and self.best is not None):
                self._round_lp()
        else:
            # This comes before the hint, so that optimising twice gives one answer.
            if self.large:
                self._round_lagrangian(hint)
            else:
                self._round_lp()
            if self._update_incumbent(hint) and not self.small:
                self._search_from_incumbent()
        if self.best is None and self.monitor.must_stop():
            return Outcome(None, self.bound, self.draft)
        if self.small and not self._done():
            return self.prove()
        return Outcome(self.best, self.bound, self.draft, self.prove)

    def prove(self) -> Outcome:
        """Take the slow steps, which end in a proof unless the time is up."""
        if not len(self.lp.batch) and not self._done():
            self._round_lp()
        solved = not self._done() and self._generate_columns() and self._cut(_LATER_CUT_ROUNDS)
        # On a small problem HiGHS finds better answers sooner than dives do.
        if solved and not self.small:
            self._search_neighbourhoods()
        if not self._done():
            self._solve_core()
        resume = self.prove if self.monitor.must_stop() else None
        return Outcome(self.best, self.bound, self.draft, resume)

    def _round_lp(self) -> None:
        """Solve the LP, and round it by a dive or, failing that, by local search."""
        program = self.program
        prices = self.prices if self.large else estimate(program, self.rng)
        self.lp.start_at(prices, self.rng)
        if not self._generate_columns():
            return
        self.prices, self.levels = self.lp.prices(), self.lp.levels
        # A dive rounds counts of kinds, which is no help when most units have their own.
        alike = program.kinds <= max(_MANY_KINDS, len(program.count) / 2)
        rough = self.goal.gap >= _ROUGH_GAP and not self.ignores_place
        if (rough or not alike) and can_search(program):
            self._search_locally(self.draft)
        elif self._cut(_FIRST_CUT_ROUNDS) and not self._done():
            self._dive(self.free, self._order(jitter=0))
            if self.best is None:
                self._search_locally(self.draft)

    def _round_lagrangian(self, hint: np.ndarray | None) -> None:
        """Do without the LP, and repair the Lagrangian relaxation's answer by local search."""
        self.prices = refine(self.prices, self.rng, self.monitor)
        self._tighten(self.prices.bound())
        self.draft = self.prices.choice(self.rng)
        if hint is not None:
            self.levels = self.program.side.levels(hint)
        self._search_locally(self.draft)

    def _search_from_incumbent(self) -> None:
        if self.best is not None and not self.program.side.value.any():
            self.levels = self.program.side.levels(self.best)
        self._search_locally(self.best)

    def _search_locally(self, start: np.ndarray | None) -> None:
        if start is None or self._done() or not can_search(self.program):
            return
        employment = self.instance.value if self.ignores_place else None
        search = LocalSearch(self.prices, start, self.levels, self.rng, tie_break=employment)
        if start is self.best:
            search.begin_strictly()
        steps = (_FRUITLESS_STEPS_IF_SMALL if self.small else _FRUITLESS_STEPS) * len(self.free)
        for choice in search.run(steps, self.monitor):
            if self._update_incumbent(choice):
                search.steps_left = steps
            if self._done():
                break
        self.draft = search.choice()

    def _done(self) -> bool:
        if self.best is not None and self.goal.proven(self.value, self.bound):
            return True
        return self.bound == -np.inf or self.monitor.must_stop()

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
        with self.lp.cut_off_at(cutoff - self.program.epsilon):
            return self._update_incumbent(dive.run(self.goal.target(self.bound)))

    def _search_neighbourhoods(self) -> None:
        """Dive again and again, with a random set of affiliates fixed as in the incumbent."""
        ideal, affiliates = self.lp.aggregate, len(self.free)
        most = _FRUITLESS_WEAK_DIVES if self.dives_are_weak else _FRUITLESS_DIVES
        patience = fruitless = min(most, len(self.program.count) // 8)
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
        """Widen the core until nothing outside it can beat the incumbent by more than the gap.

        Narrow cores are tried first, since a better incumbent makes the last one narrower.
        """
        if not self._generate_columns():
            if not self._done():
                # Without reduced costs, no column can be ruled out.
                self._search(Core.everything(self.lp), np.inf)
            return
        core = Core(self.lp, self.root, self.lp.reduced_costs(), self.lp.batch_dual)
        width = self.program.epsilon / 4
        most = _LARGE_CORE // (2 if self.dives_are_weak and not self.small else 1)
        while not self._done():
            needed = core.bound - max(
                self.goal.proving_bound(self.value), self.program.worst - self.program.scale
            )
            width = needed if core.size(needed) <= most else min(4 * width, needed)
            self._search(core, width, trial=width < needed)
            if width >= needed:
                return

    def _search(self, core: Core, width: float, trial: bool = False) -> None:
        choice, bound = core.search(width, self.best, self.seed, self._observe, trial)
        self._update_incumbent(choice)
        self._tighten(bound)

    def _observe(self, value: float, bound: float) -> bool:
        found = value > -np.inf
        self.monitor.record(value if found else None, bound)
        return found and self.goal.proven(value, min(bound, self.bound))
