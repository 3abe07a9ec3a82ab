"""Shares the time among the stages of a lexicographic solve.

Every stage first gets a quick answer, so that an early stop leaves something good on all of them.
The unproven stages then take turns until they are proven or the time is up. When one improves, the
stages after it start again from its new answer.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from matching.solver.goals import Constraints, Outcome
from matching.solver.instance import Instance, total
from matching.solver.monitor import SolveMonitor

_FAIR_TURN = 0.1  # as a share of the time used before it


@dataclass(frozen=True)
class Reached:
    """A stage's outcome, and the `instance` and `constraints` that it hands to the next stage.

    The choice is `blind` if it was made with no regard to employment.
    """

    name: str
    instance: Instance
    constraints: Constraints
    outcome: Outcome
    proven: bool
    blind: bool = False


# A stage is given what the one before it reached, and yields each time that it pauses.
Stage = Callable[[Reached], Iterator[Reached]]


def solve_stages(
    stages: Sequence[Stage], start: Reached, fallback: Reached | None, monitor: SolveMonitor
) -> list[Reached]:
    """Return what each stage reached. The list ends early at a stage that has no answer.

    The `fallback` alone is returned if the time is up while the first choices are still blind.
    """
    schedule = _Schedule(stages, start, monitor)
    if fallback:
        _report(fallback, monitor)
    if not schedule.answer_the_rest(report=not fallback):
        return [fallback] if fallback else schedule.reached
    answer = [fallback] if fallback else list(schedule.reached)
    schedule.rushed.clear()
    while True:
        # A gain that came too late for the later stages would leave them far from their best.
        if not schedule.rushed and not (schedule.reached[-1].blind and monitor.must_stop()):
            answer = list(schedule.reached)
        _report(answer[-1], monitor)
        if not schedule.unproven or monitor.must_stop():
            return answer
        schedule.take_turn()
        schedule.answer_the_rest(report=False)


class _Schedule:
    def __init__(self, stages: Sequence[Stage], start: Reached, monitor: SolveMonitor) -> None:
        self.stages, self.start, self.monitor = stages, start, monitor
        self.reached: list[Reached] = []
        self.unproven: dict[int, Iterator[Reached]] = {}  # by position, in the order of their turns
        self.rushed: set[int] = set()  # started again, and then cut short almost at once

    def answer_the_rest(self, report: bool) -> bool:
        """Get a first answer from each stage that has none, and say whether all gave one."""
        for position in range(len(self.reached), len(self.stages)):
            search = self.stages[position](self.reached[-1] if self.reached else self.start)
            self.rushed.add(position)
            latest = self._run(position, search, 1 / (len(self.stages) - position))
            assert latest is not None
            while latest.outcome.choice is None:
                if self.monitor.must_stop() or not (again := self._run(position, search, 1.0)):
                    self.reached.append(latest)
                    return False
                latest = again
            self.reached.append(latest)
            if not latest.proven:
                self.unproven[position] = search
            if report:
                _report(latest, self.monitor)
        return True

    def take_turn(self) -> None:
        """Resume the stage that has waited longest. If it improves, the later ones are dropped."""
        position = next(iter(self.unproven))
        search = self.unproven.pop(position)
        # Some time is always held back, in case the later stages have to start again.
        if not (latest := self._run(position, search, 0.5 if self.unproven else 0.8)):
            return
        if not same_choice(latest.outcome.choice, self.reached[position].outcome.choice):
            del self.reached[position + 1 :]
            self.unproven = {at: each for at, each in self.unproven.items() if at < position}
        self.reached[position] = latest
        if not latest.proven:
            self.unproven[position] = search

    def _run(self, position: int, search: Iterator[Reached], share: float) -> Reached | None:
        # The last stage's bound holds, and so is reported, only once the others cannot change.
        alone = position == len(self.stages) - 1 and not self.unproven
        began = self.monitor.seconds
        with self.monitor.tentatively(1.0) if alone else self.monitor.subproblem(share):
            latest = next(search, None)
            fair = self.monitor.seconds - began > _FAIR_TURN * began
            if latest is None or latest.proven or fair or not self.monitor.must_stop():
                self.rushed.discard(position)
        return latest


def same_choice(one: np.ndarray | None, other: np.ndarray | None) -> bool:
    return one is not None and other is not None and np.array_equal(one, other)


def _report(reached: Reached, monitor: SolveMonitor) -> None:
    assert reached.outcome.choice is not None
    instance = reached.instance
    monitor.record_provisional(
        total(instance.value, reached.outcome.choice) + instance.locked_value
    )
