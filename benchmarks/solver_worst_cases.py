"""The solver's hardest problems against their targets, beside the plain model on HiGHS.

    python -m benchmarks.solver_worst_cases ../shared/hias-fy17 [--rows national by-age] [--seed 1]

Each solve has a process of its own, so that its peak memory is known. Times include building the
model and checking the answer. They and the time limits count CPU seconds, so that a busy machine
gives much the same figures as an idle one. Exits 1 if Annie misses a target.
"""

import argparse
import multiprocessing
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from annie.files.problem_folder import read_problem_folder, to_problem
from benchmarks.solver import cpu_clock, peak_megabytes
from benchmarks.solver_problems import (
    assignment_problem,
    synthetic_problem,
    with_floors,
    with_waits,
)
from matching import Problem, Progress, Status, solve

_SOLVERS = {"Annie": None, "HiGHS": "HiGHS"}
_MOST_PLAIN_PAIRS = 500_000
_MOST_MEGABYTES = 2048
_ASSIGNMENT_PROBLEMS = 30
# By age at fill 1.0, the LP with cuts shows that no best placement expects more employed than this.
_BEST_BY_AGE = 179.84


@dataclass(frozen=True)
class Run:
    """What one solve gave. `first` is when it first reported an answer."""

    status: Status
    seconds: float
    first: float | None
    objective: float
    gap: float | None
    unplaced: int
    unproven: tuple[str, ...]
    megabytes: float

    @property
    def proven(self) -> bool:
        return self.status is Status.OPTIMAL

    def within(self, gap: float) -> bool:
        return self.gap is not None and self.gap <= gap and set(self.unproven) <= {"employment"}

    def __str__(self) -> str:
        if self.gap is None or self.first is None:
            return f"{self.seconds:6.2f} s  no answer  {self.megabytes:,.0f} MB"
        return (
            f"{self.seconds:6.2f} s  first answer {self.first:5.2f} s  gap {self.gap:.3%}  "
            f"objective {self.objective:.2f}  {self.unplaced} unplaced  {self.megabytes:,.0f} MB  "
            + (f"unproven: {', '.join(self.unproven)}" if self.unproven else "proven")
        )


@dataclass(frozen=True)
class Trial:
    """One solve of a row, and the target that Annie is held to."""

    name: str
    make: Callable[[], Problem]
    limit: float
    target: str
    holds: Callable[[Run], bool]
    gap: float = 0.001


def main() -> int:
    rows = [*_rows(Path(), 0), "assignment"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the real year")
    parser.add_argument("--rows", nargs="+", choices=rows, default=rows)
    parser.add_argument("--seed", type=int, default=0, help="draws other synthetic problems")
    parser.add_argument(
        "--plain-pairs",
        type=int,
        default=_MOST_PLAIN_PAIRS,
        help="the most cases times affiliates to give the plain model; 0 leaves it out",
    )
    options = parser.parse_args()
    trials, held = _rows(options.folder, options.seed), []
    for row in options.rows:
        if row == "assignment":
            held.append(_assignment(options.seed))
        else:
            held += [_try(trial, options.plain_pairs) for trial in trials[row]]
    return 0 if all(held) else 1


def _rows(folder: Path, seed: int) -> dict[str, list[Trial]]:
    national = partial(synthetic_problem, 17_000, 290, seed=seed)
    agency = partial(synthetic_problem, 3_300, 60, seed=seed)
    tight = partial(agency, min_fill="0.9", max_fill="1.0", min_avg_size=2.5)
    return {
        "national-averages": [
            Trial(
                f"17,000 x 290, fill 0.9-1.1, average {average}, gap 1%",
                partial(national, min_fill="0.9", min_avg_size=average),
                60,
                "an answer in 15 s, proven in 60 s, under 2 GB",
                _early_and_proven,
                gap=0.01,
            )
            for average in (2.3, 2.5)
        ],
        "national": [
            Trial("17,000 x 290", national, 60, "proven in 15 s", partial(_proven_in, 15))
        ],
        "by-age-average": [
            Trial(
                "The real year by age, fill 0.9-1.1, average 2.5",
                partial(_by_age, folder, min_fill="0.9", max_fill="1.1", min_avg_size=2.5),
                5,
                "a gap of 0.3% at 5 s",
                lambda run: run.within(0.003),
            )
        ],
        "by-age-stopped": [
            Trial(
                "The real year by age, fill 1.0",
                partial(_by_age, folder, max_fill="1.0"),
                0.6,
                "within 2% of the best at 0.6 s",
                lambda run: run.objective >= 0.98 * _BEST_BY_AGE,
            )
        ],
        "waits": [
            Trial(
                "3,300 x 60, fill 0.9-1.0, average 2.5, days waited",
                partial(_changed, with_waits, tight, seed),
                60,
                "proven, or all of its time used",
                lambda run: run.proven or (run.gap is not None and run.seconds >= 59),
            )
        ],
        "floors": [
            Trial(
                f"{name}, with floors",
                partial(_changed, with_floors, make, seed),
                60,
                "an answer in 15 s, proven in 60 s, under 2 GB",
                _early_and_proven,
            )
            for name, make in (("3,300 x 60", agency), ("17,000 x 290", national))
        ],
    }


def _by_age(folder: Path, **rules: Any) -> Problem:
    return to_problem(read_problem_folder(folder, folder / "affiliates-by-age.csv"), **rules)


def _changed(
    change: Callable[[Problem, int], Problem], make: Callable[[], Problem], seed: int
) -> Problem:
    return change(make(), seed)


def _proven_in(seconds: float, run: Run) -> bool:
    return run.proven and run.seconds <= seconds


def _early_and_proven(run: Run) -> bool:
    return run.proven and (run.first or 0) <= 15 and run.megabytes < _MOST_MEGABYTES


def _try(trial: Trial, plain_pairs: int) -> bool:
    print(f"\n{trial.name}, stopped at {trial.limit} s")
    runs = {}
    for name, solver in _SOLVERS.items():
        if solver and not plain_pairs:
            continue
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            arguments = trial.make, solver, trial.gap, trial.limit, plain_pairs
            runs[name] = process.submit(_make_and_run, *arguments).result()
        print(f"  {name}  {runs[name] or 'too large for the plain model'}", flush=True)
    ours = runs["Annie"]
    return _verdict(trial.target, ours is not None and trial.holds(ours))


def _assignment(seed: int) -> bool:
    print(f"\n{_ASSIGNMENT_PROBLEMS} small generalised assignment problems, gap 0")
    first = seed * _ASSIGNMENT_PROBLEMS
    problems = [assignment_problem(first + number) for number in range(_ASSIGNMENT_PROBLEMS)]
    for solver in _SOLVERS.values():
        _warm_up(solver)
    pairs = [[_run(problem, solver, 0, 60) for solver in _SOLVERS.values()] for problem in problems]
    means = []
    for name, runs in zip(_SOLVERS, zip(*pairs, strict=True), strict=True):
        seconds = [run.seconds for run in runs]
        means.append(geometric_mean(seconds))
        print(
            f"  {name}  geometric mean {means[-1]:.3f} s  total {sum(seconds):.1f} s  "
            f"worst {max(seconds):.2f} s  {sum(run.proven for run in runs)} proven"
        )
    agree = all(abs(ours.objective - plain.objective) < 1e-6 for ours, plain in pairs)
    return _verdict("the same optima as HiGHS, and no slower", agree and means[0] <= means[1])


def _verdict(target: str, holds: bool) -> bool:
    print(f"  {'Holds' if holds else 'MISSED'}: {target}", flush=True)
    return holds


def _make_and_run(
    make: Callable[[], Problem], solver: str | None, gap: float, limit: float, plain_pairs: int
) -> Run | None:
    problem = make()
    if solver and len(problem.cases) * len(problem.affiliates) > plain_pairs:
        return None
    _warm_up(solver)
    return _run(problem, solver, gap, limit)


def _warm_up(solver: str | None) -> None:
    """No timing includes an import."""
    solve(synthetic_problem(10, 3), solver=solver)


def _run(problem: Problem, solver: str | None, gap: float, limit: float) -> Run:
    reports: list[Progress] = []
    began = time.process_time()
    with cpu_clock():
        solution = solve(
            problem, gap=gap, time_limit=limit, solver=solver, on_progress=reports.append
        )
    return Run(
        status=solution.status,
        seconds=time.process_time() - began,
        first=next((report.seconds for report in reports if report.best is not None), None),
        objective=solution.objective,
        gap=solution.gap,
        unplaced=solution.unplaced_people,
        unproven=solution.unproven,
        megabytes=peak_megabytes(),
    )


if __name__ == "__main__":
    sys.exit(main())
