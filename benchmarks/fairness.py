"""Group floors and wishes against known optima, and what they cost in time.

    python -m benchmarks.fairness ../shared [--suites optima tight guard weekly]

Exits 1 if an optimum is missed by more than 0.2%, or a solve takes more CPU time than its target.
"""

import argparse
import random
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from annie.files.problem_folder import read_problem_folder, to_problem
from benchmarks.solver import cpu_clock
from matching import Problem, Solution, solve
from matching.backtest import replay

# By floor, the real year's most expected employed at 110%. By share kept, the most wish points.
FLOOR_OPTIMA = {0.0: 197.35, 1.0: 197.32, 1.1: 196.13}
WISH_OPTIMA = {0.99: 791.5, 0.98: 888.5, 0.95: 906.5}
WITHIN = 0.002
_SUITES = ("optima", "tight", "guard", "weekly")
_TIME_LIMIT = 30
_YEAR_SECONDS, _WEEK_SECONDS = 5.0, 0.5


def real_year(folder: Path, floor: float = 1.0, fill: str = "1.1") -> Problem:
    data = read_problem_folder(folder, groups=folder / "groups.csv")
    return to_problem(data, max_fill=fill, group_floor=floor)


def students(folder: Path, keep: float) -> Problem:
    return to_problem(read_problem_folder(folder, wishes=folder / "wishes.csv"), keep=keep)


def with_synthetic_wishes(problem: Problem, share: float = 1.0, seed: int = 0) -> Problem:
    """This share of the cases rank three affiliates each. Larger ones are drawn more often."""
    draw, places = random.Random(seed), list(problem.capacity)
    wishes = {}
    for case in problem.cases:
        drawn = dict.fromkeys(draw.choices(places, list(problem.capacity.values()), k=30))
        if draw.random() < share:
            wishes[case.id] = dict(zip(drawn, (1, 2, 3), strict=False))
    return problem.replace(wishes=wishes)


def week(folder: Path, first: int, fill: str = "0.5") -> Problem:
    """Fifty real cases with their groups and synthetic wishes, and a share of the year's room."""
    year = real_year(folder, fill=fill)
    cases = year.cases[first : first + 50]
    ids = {case.id for case in cases}
    groups = [g.replace(case_ids=[c for c in g.case_ids if c in ids]) for g in year.groups]
    return with_synthetic_wishes(year.replace(cases=cases, groups=groups))


def cost_to_the_silent(problem: Problem) -> str:
    """What the others' wishes do to cases with none, with the guard and without it."""
    silent = [case for case in problem.cases if case.id not in problem.wishes]
    before = solve(problem.replace(wishes={}), gap=0.01).placements
    # A case that ranks every place equally, and far down, is indifferent but has no guard.
    indifferent = {case.id: dict.fromkeys(problem.capacity, 10**9) for case in silent}
    unguarded = problem.replace(wishes={**problem.wishes, **indifferent})
    words = f"{len(silent)} cases without a wish"
    for name, each in ("guarded", problem), ("unguarded", unguarded):
        after = solve(each, gap=0.01)
        scores = [[c.score(p[c.id] or "") for p in (before, after.placements)] for c in silent]
        change = sum(new for _, new in scores) / sum(old for old, _ in scores) - 1
        losers = sum(new < old for old, new in scores)
        words += f"; {name}: {losers} lose, {change:+.1%}, {after.wish_points:.1f} wish points"
    return words


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path, help="holds hias-fy17 and wpi-wishes")
    parser.add_argument("--suites", nargs="+", choices=_SUITES, default=_SUITES)
    options = parser.parse_args()
    hias, faults = options.shared / "hias-fy17", []
    solve(week(hias, 320))  # No timing includes an import.
    if "optima" in options.suites:
        faults = list(_optima(hias, options.shared / "wpi-wishes"))
    if "tight" in options.suites:
        for first in range(0, 300, 50):
            _timed(f"Week from case {first + 1}, a fifth of the room", week(hias, first, "0.2"))
        _timed("Real year, with both", with_synthetic_wishes(real_year(hias)))
        for floor in 0.0, 1.0:
            _timed(f"Real year at 90%, floor {floor}", real_year(hias, floor, "0.9"))
    if "guard" in options.suites:
        for share in 0.25, 0.5, 0.75:
            print(cost_to_the_silent(with_synthetic_wishes(real_year(hias), share)), flush=True)
    if "weekly" in options.suites:
        _weekly(hias)
    print(*faults, sep="\n", file=sys.stderr)
    return 1 if faults else 0


def _optima(hias: Path, wpi: Path) -> Iterator[str]:
    for floor, best in FLOOR_OPTIMA.items():
        solution, seconds = _timed(f"Real year, floor {floor}", real_year(hias, floor))
        if abs(solution.expected_employed / best - 1) > WITHIN or seconds > _YEAR_SECONDS:
            yield f"Floor {floor} misses {best} or its time."
    for keep, best in WISH_OPTIMA.items():
        solution, seconds = _timed(f"Students, keep {keep}", students(wpi, keep))
        if abs(solution.wish_points / best - 1) > WITHIN or seconds > _YEAR_SECONDS:
            yield f"Keep {keep} misses {best} or its time."
    for first in range(0, 300, 50):
        name = f"Week from case {first + 1}, half the room"
        if _timed(name, week(hias, first))[1] > _WEEK_SECONDS:
            yield f"{name}: too slow."


def _timed(name: str, problem: Problem) -> tuple[Solution, float]:
    began = time.process_time()
    with cpu_clock():
        solution = solve(problem, time_limit=_TIME_LIMIT)
    seconds = time.process_time() - began
    worst = min((g.expected_employed / g.lottery for g in solution.groups if g.lottery), default=0)
    print(
        f"{name:40}{seconds:6.2f} s  employed {solution.expected_employed:7.2f}  "
        f"worst group {worst:.3f}  wish points {solution.wish_points:6.1f}  "
        f"first choices {solution.first_choices:3}",
        *solution.unproven,
        flush=True,
    )
    return solution, seconds


def _weekly(hias: Path) -> None:
    """Hindsight here has no floors and no wishes, so it is the same for every run at one fill."""

    def report(name: str, problem: Problem, hindsight: float) -> None:
        result = replay(problem, 52, "prices", capacity=problem.capacity)
        ratio, worst = min(
            (g["expected_employed"] / g["lottery"], g["group"]) for g in result["groups"]
        )
        print(
            f"{name:28}{result['expected_employed'] / hindsight:.2%} of hindsight  "
            f"worst group {ratio:.3f} ({worst})  {result['unplaced_people']} unplaced  "
            f"{result['first_choices']} first choices",
            flush=True,
        )

    best = {
        fill: solve(real_year(hias, 0, fill), gap=1e-4).expected_employed for fill in ("1.1", "0.9")
    }
    for fill, hindsight in best.items():
        for floor in 0.0, 1.0:
            report(f"Fill {fill}, floor {floor}", real_year(hias, floor, fill), hindsight)
    year = real_year(hias)
    report("With synthetic wishes", with_synthetic_wishes(year), best["1.1"])
    for seed in range(10):
        order = random.Random(seed).sample(year.cases, len(year.cases))
        report(f"Shuffled order {seed}", year.replace(cases=order), best["1.1"])


if __name__ == "__main__":
    sys.exit(main())
