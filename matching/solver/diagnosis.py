"""Why a problem has no answer, and what would give it one. Every remedy has been tried out.

Anyone may be left unplaced, so a lower bound is always part of the conflict.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from matching.problem import Problem
from matching.solution import BoundChange, Diagnosis
from matching.solver.fast.engine import FastEngine
from matching.solver.fast.shortfall import least_shortfall
from matching.solver.goals import Outcome
from matching.solver.instance import Instance
from matching.solver.monitor import SolveMonitor
from matching.solver.one_goal import find_feasible
from matching.wording import PEOPLE, case_names, counted, listed, places, sentence

T = TypeVar("T")
Bound = tuple[int, int]  # affiliate, service

_SECONDS = 20.0
_MOST_NAMED = 5
_AVERAGE_STEP = 0.25
_MOST_EXTRA_PLACES = 10


def diagnose(problem: Problem, monitor: SolveMonitor) -> Diagnosis:
    with monitor.subproblem(seconds=_SECONDS):
        return _Diagnoser(problem, monitor).diagnosis()


class _Diagnoser:
    def __init__(self, problem: Problem, monitor: SolveMonitor) -> None:
        self.problem, self.monitor = problem, monitor
        self.instance = _without_deficits(problem)

    def diagnosis(self) -> Diagnosis:
        with self.monitor.subproblem(0.5):
            changes, smallest = self._lower_bounds()
        with self.monitor.subproblem(0.5):
            bounds = self._conflicting_bounds()
        conflicts = list(self._describe(bounds))
        remedies = [self._lowering(changes, smallest)]

        locks = self._locks_to_release()
        if locks:
            names = case_names(self.problem.case(case_id).name for case_id in locks)
            conflicts.append(f"The bounds conflict with the locks on {names}.")
            remedies.append(f"Or unlock {names}.")
        if (average := self._workable_average()) is not None:
            conflicts.append("The bounds conflict with the least average case size.")
            remedies.append(f"Or lower the least average case size to {average:g}.")
        if extra := self._extra_places(bounds):
            names = listed(dict.fromkeys(self.problem.affiliates[a].name for a, _ in bounds))
            remedies.append(f"Or raise the upper bounds at {names} by {extra}.")
        return Diagnosis(tuple(conflicts), tuple(remedies), changes, tuple(locks))

    def _attempt(self, instance: Instance) -> Outcome:
        with self.monitor.subproblem(0.2):
            return find_feasible(instance, FastEngine(0, self.monitor), self.monitor)

    def _works(self, **changes: object) -> bool:
        if self.monitor.must_stop():
            return False
        return self._attempt(_without_deficits(self.problem.replace(**changes))).choice is not None

    def _lower_bounds(self) -> tuple[tuple[BoundChange, ...], bool]:
        choice, smallest = least_shortfall(self.instance, self.monitor)
        short = self.instance.lower - self.instance.use(choice)[0]
        changes = []
        for a, k in np.argwhere(short > 0).tolist():
            affiliate, service = self.problem.affiliates[a], self.problem.services[k]
            current = affiliate.lower[service]
            changes.append(BoundChange(affiliate.id, service, current, current - int(short[a, k])))
        return tuple(changes), smallest

    def _lowering(self, changes: Sequence[BoundChange], smallest: bool) -> str:
        total = counted(sum(change.current - change.suggested for change in changes), "place")
        steps = (
            f"{self._label(c.affiliate_id, c.service)} from {c.current} to {c.suggested}"
            for c in changes
        )
        least = "the least that will do" if smallest else "the least found in the time allowed"
        return f"Reduce the lower bounds by {total}, {least}: {listed(steps, most=20)}."

    def _label(self, affiliate_id: str, service: str) -> str:
        name = self.problem.affiliate(affiliate_id).name
        return name if service == PEOPLE else f"{name} ({service})"

    def _conflicting_bounds(self) -> list[Bound]:
        def conflict(bounds: list[Bound]) -> bool:
            lower = np.zeros_like(self.instance.lower)
            for bound in bounds:
                lower[bound] = self.instance.lower[bound]
            return bool(bounds) and self._attempt(replace(self.instance, lower=lower)).infeasible

        bounds = [(a, k) for a, k in np.argwhere(self.instance.lower > 0).tolist()]
        return _deletion_filter(
            sorted(bounds, key=lambda bound: -self.instance.lower[bound]), conflict
        )

    def _describe(self, bounds: list[Bound]) -> Iterator[str]:
        problem, instance = self.problem, self.instance
        named = [(problem.affiliates[a], problem.services[k]) for a, k in sorted(bounds)]
        if len(bounds) <= _MOST_NAMED:
            each = listed((f"{places(a.lower[s], s)} at {a.name}" for a, s in named), _MOST_NAMED)
        else:
            offices = list(dict.fromkeys(affiliate.name for affiliate, _ in named))
            total = counted(sum(affiliate.lower[service] for affiliate, service in named), "place")
            each = f"the lower bounds ({total} in all) of {listed(offices, most=20)}"
        yield f"No placement fills {each}{' at once' if len(bounds) > 1 else ''}."

        for affiliate, service in named:
            if affiliate.lower[service] > (upper := affiliate.upper.get(service, np.inf)):
                label = self._label(affiliate.id, service)
                yield f"The lower bound of {label} is above its upper bound of {upper}."
        where, services = map(list, zip(*bounds, strict=True))
        if len(set(services)) == 1:
            wanted = int(instance.lower[where, services].sum())
            supply = int(instance.need[instance.allowed[:, where].any(axis=1), services[0]].sum())
            if supply < wanted:
                yield sentence(
                    f"that leaves {places(wanted, named[0][1])} to fill, and the unlocked cases "
                    f"that can go there need only {supply:,}"
                )

    def _locks_to_release(self) -> list[str]:
        locks = self.problem.locks

        def works(released: list[str]) -> bool:
            kept = {case: locks[case] for case in locks.keys() - set(released)}
            return bool(released) and self._works(locks=kept)

        return _deletion_filter(list(locks), works) if works(list(locks)) else []

    def _workable_average(self) -> float | None:
        def works(steps: int) -> bool:
            cap = 1 + steps * _AVERAGE_STEP
            affiliates = self.problem.affiliates
            capped = [a.replace(min_avg_size=min(a.min_avg_size or 0, cap)) for a in affiliates]
            return self._works(affiliates=capped)

        low, high = 0, int(np.ceil((self.instance.least_average.max() - 1) / _AVERAGE_STEP))
        if high <= 0 or not works(low):
            return None
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if works(middle) else (low, middle)
        return 1 + low * _AVERAGE_STEP

    def _extra_places(self, bounds: list[Bound]) -> int:
        tight = {a for a, _ in bounds}

        def works(extra: int) -> bool:
            return self._works(
                affiliates=[
                    a.replace(upper={s: n + extra * (index in tight) for s, n in a.upper.items()})
                    for index, a in enumerate(self.problem.affiliates)
                ]
            )

        if not works(_MOST_EXTRA_PLACES):
            return 0
        return next(filter(works, range(1, _MOST_EXTRA_PLACES)), _MOST_EXTRA_PLACES)


def _without_deficits(problem: Problem) -> Instance:
    return Instance.of(problem).waiving_deficits(range(len(problem.affiliates)))


def _deletion_filter(items: list[T], holds: Callable[[list[T]], bool]) -> list[T]:
    """Drop ever smaller runs of the items for as long as the test holds without them."""
    run = len(items)
    while run > 1:
        run, start = (run + 1) // 2, 0
        while start < len(items):
            rest = items[:start] + items[start + run :]
            if holds(rest):
                items = rest
            else:
                start += run
    return items
