"""Group floors and wishes against known optima, and what they cost in time.

    python -m benchmarks.fairness ../shared

Exits 1 if an optimum is missed by more than 0.2%, or a solve takes more CPU time than its target.
"""

import argparse
import random
import sys
import time
from pathlib import Path

from annie.files.problem_folder import read_problem_folder, to_problem
from matching import Problem, Solution, solve

# By floor, the real year's most expected employed at 110%. By share kept, the most wish points.
FLOOR_OPTIMA = {0.0: 197.35, 1.0: 197.32, 1.1: 196.13}
WISH_OPTIMA = {0.99: 791.5, 0.98: 888.5, 0.95: 906.5}
WITHIN = 0.002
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
    shared = parser.parse_args().shared
    hias, wpi, faults = shared / "hias-fy17", shared / "wpi-wishes", []
    solve(week(hias, 320))  # No timing includes an import.

    def timed(name: str, problem: Problem, most: float = float("inf")) -> Solution:
        began = time.process_time()
        solution = solve(problem)
        seconds = time.process_time() - began
        worst = min(
            (g.expected_employed / g.lottery for g in solution.groups if g.lottery), default=0
        )
        print(
            f"{name:36}{seconds:6.2f} s  employed {solution.expected_employed:7.2f}  "
            f"worst group {worst:.3f}  wish points {solution.wish_points:6.1f}  "
            f"first choices {solution.first_choices:3}",
            *solution.unproven,
            flush=True,
        )
        if seconds > most:
            faults.append(f"{name} took more than {most} s.")
        return solution

    for floor, best in FLOOR_OPTIMA.items():
        solution = timed(f"Real year, floor {floor}", real_year(hias, floor), _YEAR_SECONDS)
        if abs(solution.expected_employed / best - 1) > WITHIN:
            faults.append(f"Floor {floor} misses {best}.")
    for keep, best in WISH_OPTIMA.items():
        solution = timed(f"Students, keep {keep}", students(wpi, keep), _YEAR_SECONDS)
        if abs(solution.wish_points / best - 1) > WITHIN:
            faults.append(f"Keep {keep} misses {best}.")
    for first in range(0, 300, 50):
        timed(f"Week from case {first + 1}, half the room", week(hias, first), _WEEK_SECONDS)
    for first in range(0, 300, 50):
        timed(f"Week from case {first + 1}, a fifth of it", week(hias, first, fill="0.2"))
    for share in 0.25, 0.5, 0.75:
        print(cost_to_the_silent(with_synthetic_wishes(real_year(hias), share)), flush=True)
    timed("Real year, with both", with_synthetic_wishes(real_year(hias)))
    for floor in 0.0, 1.0, 1.3:
        timed(f"Real year at 90%, floor {floor}", real_year(hias, floor, fill="0.9"))
    print(*faults, sep="\n", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
