"""The time limit, cancellation and progress reports of one solve."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from matching.solution import Progress, relative_gap

# The caller's functions may each cost a database query.
_POLL_SECONDS = 0.1


class SolveMonitor:
    def __init__(
        self,
        time_limit: float,
        on_progress: Callable[[Progress], None] | None = None,
        should_stop: Callable[[], bool] | None = None,
    ) -> None:
        self._began = time.monotonic()
        self._deadline = self._began + time_limit
        self._on_progress, self._should_stop = on_progress, should_stop
        self._polled, self._tentative_until = -math.inf, math.inf
        self._stopped = self._muted = self._improved = False
        self._best: float | None = None
        self._bound: float | None = None
        self._provisional: float | None = None

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def remaining(self) -> float:
        return max(self._deadline - time.monotonic(), 0.0)

    def must_stop(self) -> bool:
        """Whether to stop now. Engines ask often, which is also when progress goes out."""
        now = time.monotonic()
        if now - self._polled >= _POLL_SECONDS:
            self._polled = now
            self.flush()
            self._stopped = self._stopped or bool(self._should_stop and self._should_stop())
        gave_up = self._best is None and now >= self._tentative_until
        return self._stopped or gave_up or now >= self._deadline

    def record(self, best: float | None = None, bound: float | None = None) -> None:
        if self._muted:
            return
        if best is not None and (self._best is None or best > self._best):
            self._best, self._improved = float(best), True
        tighter = bound is not None and (self._bound is None or bound < self._bound)
        if tighter and bound is not None and math.isfinite(bound):
            self._bound, self._improved = float(bound), True

    def record_provisional(self, objective: float) -> None:
        """Note the objective of an answer that an earlier goal may yet replace with a lower one."""
        self._improved |= self._best is None and objective != self._provisional
        self._provisional = objective

    def flush(self) -> None:
        if self._improved and self._on_progress:
            self._improved = False
            # Until there is an answer, the bound may come from a tentative solve that fails.
            best, bound, gap = self._best, None if self._best is None else self._bound, None
            if best is not None and bound is not None:
                bound = max(best, bound)
                gap = relative_gap(best, bound)
            best = self._provisional if best is None else best
            self._on_progress(Progress(best, bound, gap, self.seconds))

    @contextmanager
    def subproblem(self, share: float = 1.0, seconds: float = math.inf) -> Iterator[None]:
        """Allow a share of the remaining time for other work, whose progress is not reported."""
        before = self._deadline, self._muted
        self._deadline = time.monotonic() + min(share * self.remaining, seconds)
        self._muted = True
        try:
            yield
        finally:
            self._deadline, self._muted = before

    @contextmanager
    def tentatively(self, share: float) -> Iterator[None]:
        """Give up after a share of the remaining time, unless an answer is recorded by then."""
        self._tentative_until = time.monotonic() + share * self.remaining
        try:
            yield
        finally:
            self._tentative_until = math.inf
            if self._best is None:
                # The bound held only under the tentative constraints.
                self._bound, self._improved = None, self._provisional is not None
