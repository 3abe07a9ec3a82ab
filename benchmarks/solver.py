"""Annie's solver beside the plain PuLP model on HiGHS and on CBC, at equal gap, on one thread.

    python -m benchmarks.solver ../shared/hias-fy17

Times include building the model and checking the answer. A rival that runs out of time is charged
only the time it used, so the speed-ups are lower bounds. Exits 1 if Annie proves too little, misses
a known optimum, or disagrees with a rival about a bound.
"""

import argparse
import math
import os
import resource
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from types import SimpleNamespace
from unittest.mock import patch

from benchmarks.solver_problems import (
    Scenario,
    everyday_scenarios,
    reference_scenarios,
    synthetic_problem,
)
from matching import Solution, Status, solve

ANNIE = "Annie"
SUITES = ("reference", "everyday", "synthetic", "exact")
_DEFAULT_GAP = 0.001
_ANNIE_LIMIT = 600
_MOST_PLAIN_PAIRS = 500_000


@dataclass(frozen=True)
class Timing:
    solution: Solution
    cpu: float
    wall: float

    @property
    def proven(self) -> bool:
        return self.solution.status in (Status.OPTIMAL, Status.INFEASIBLE)

    def __str__(self) -> str:
        return f"{self.cpu:7.2f} {self.wall:7.2f}{' ' if self.proven else '*'}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a problem folder with optima.csv")
    parser.add_argument(
        "--suites", nargs="+", choices=SUITES, default=SUITES, help="exact is reference at gap 0"
    )
    parser.add_argument("--highs-limit", type=float, default=120, help="seconds; 0 leaves it out")
    parser.add_argument("--cbc-limit", type=float, default=30, help="seconds; 0 leaves it out")
    options = parser.parse_args()
    limits = {ANNIE: _ANNIE_LIMIT, "HiGHS": options.highs_limit, "CBC": options.cbc_limit}
    limits = {name: limit for name, limit in limits.items() if limit}

    for name in limits:  # Each runs once first, so that no timing includes an import.
        _time(Scenario("", synthetic_problem(10, 3)), name, _DEFAULT_GAP, 10)
    faults = []
    for suite in options.suites:
        gap = 0.0 if suite == "exact" else _DEFAULT_GAP
        faults += _run_suite(suite, _scenarios(suite, options.folder), gap, limits)
    print(*faults, sep="\n", file=sys.stderr)
    return 1 if faults else 0


def _scenarios(suite: str, folder: Path) -> Iterator[Scenario]:
    if suite == "everyday":
        yield from everyday_scenarios(folder)
    elif suite == "synthetic":
        yield Scenario("3,300 x 60", synthetic_problem(3_300, 60))
        yield Scenario(
            "3,300 x 60, fill 0.9-1.1, average 2",
            synthetic_problem(3_300, 60, min_fill="0.9", min_avg_size=2),
        )
        yield Scenario("3,300 x 60, 95% of the room", synthetic_problem(3_300, 60, max_fill="0.95"))
        yield Scenario("17,000 x 290", synthetic_problem(17_000, 290))
    else:
        yield from (s for s in reference_scenarios(folder) if not s.infeasible)


def _run_suite(
    suite: str, scenarios: Iterator[Scenario], gap: float, limits: dict[str, float]
) -> list[str]:
    print(f"\n{suite}, gap {gap}: CPU and wall seconds; * is not proven in time")
    print(f"{'':52}{'gap':>7}", *(f"{name:>15} " for name in limits))
    results = []
    faults: list[str] = []
    for scenario in scenarios:
        small = len(scenario.problem.cases) * len(scenario.problem.affiliates) <= _MOST_PLAIN_PAIRS
        row = {
            n: _time(scenario, n, gap, limit) for n, limit in limits.items() if small or n == ANNIE
        }
        print(f"{scenario.name:52}{row[ANNIE].solution.gap or 0:7.3%}", *row.values(), flush=True)
        results.append(row)
        faults += (f"{scenario.name}: {fault}" for fault in _faults(scenario, row, gap))

    for name in limits:
        rows = [row for row in results if name in row]
        proven = sum(row[name].proven for row in rows)
        mean = geometric_mean(row[name].cpu for row in rows)
        line = f"{name}: {proven} of {len(rows)} proven, geometric mean {mean:.3f} s of CPU"
        line += f", worst {max(row[name].cpu for row in rows):.2f} s"
        if name != ANNIE:
            cpu = geometric_mean(row[name].cpu / row[ANNIE].cpu for row in rows)
            wall = geometric_mean(row[name].wall / row[ANNIE].wall for row in rows)
            line += f"; Annie is {cpu:.1f} times faster by CPU and {wall:.1f} by the clock"
        print(line)
    print(f"Peak memory so far: {peak_megabytes():,.0f} MB", flush=True)
    return faults


@contextmanager
def cpu_clock() -> Iterator[None]:
    """Make time limits count CPU seconds. HiGHS is then stopped by callback, not by its clock."""
    with (
        patch("matching.solver.monitor.time", SimpleNamespace(monotonic=time.process_time)),
        patch("highspy.Highs.getRunTime", lambda _: math.inf),
    ):
        yield


def peak_megabytes() -> float:
    # Linux counts in kilobytes, and macOS in bytes.
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit


def _time(scenario: Scenario, name: str, gap: float, limit: float) -> Timing:
    def cpu() -> float:  # This counts child processes too, because CBC is one.
        times = os.times()
        return time.process_time() + times.children_user + times.children_system

    cpu_before, wall_before = cpu(), time.perf_counter()
    with cpu_clock():
        solution = solve(
            scenario.problem, gap=gap, time_limit=limit, solver=None if name == ANNIE else name
        )
    return Timing(solution, cpu() - cpu_before, time.perf_counter() - wall_before)


def _faults(scenario: Scenario, row: dict[str, Timing], gap: float) -> Iterator[str]:
    ours = row[ANNIE].solution
    if ours.status is not Status.OPTIMAL or ours.bound is None:
        yield f"Annie's status is {ours.status}."
        return
    if (best := scenario.optimum) is not None:
        if not best * (1 - gap) - 2e-6 <= ours.objective <= best + 2e-6:
            yield f"Annie found {ours.objective:.6f}, and the optimum is {best:.6f}."
        if ours.bound < best - 2e-6:
            yield f"Annie's bound {ours.bound:.6f} is below the optimum {best:.6f}."
    # Days waited are met only within the gap, so two solvers may then pursue different floors.
    if not any(case.waiting_days for case in scenario.problem.cases):
        proven = {n: t.solution for n, t in row.items() if t.solution.status is Status.OPTIMAL}
        for name, theirs in proven.items():
            if max(ours.objective - (theirs.bound or 0), theirs.objective - ours.bound) > 1e-5:
                yield f"Annie and {name} contradict each other's bounds."


if __name__ == "__main__":
    sys.exit(main())
