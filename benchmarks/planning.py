"""Weekly placement against hindsight, and a week's speed.

python -m benchmarks.planning FOLDER [--only speed real history synthetic]
"""

import argparse
import random
import time
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from statistics import mean
from typing import Any

import numpy as np

from annie.files.problem_folder import read_problem_folder, to_problem
from estimation import Person
from estimation.synthetic import AFFILIATES, World, population
from matching import PEOPLE, Affiliate, Case, Problem, solve
from matching.backtest import Year, replay
from matching.planning import Pacing, plan_round

PLACES = list(AFFILIATES)


def synthetic_year(people: Sequence[Person], chances: np.ndarray) -> Year:
    rows = defaultdict(list)
    for row, person in enumerate(people):
        rows[person.case].append(row)
    cases = []
    for case, own in rows.items():
        adults = chances[[row for row in own if people[row].working_age]]
        scores = dict(zip(PLACES, adults.sum(axis=0).tolist(), strict=True))
        members = dict(zip(PLACES, adults.T.tolist(), strict=True))
        cases.append(Case(case, len(own), scores, member_scores=members))
    problem = Problem(cases, [Affiliate(place) for place in PLACES])
    return Year.of(problem, {person.case: person.affiliate for person in people})


def arrivals(world: World, seed: int, year: int = 2017) -> list[Person]:
    return population(world, end=date(year, 9, 30), years=1, adults=500, seed=seed)


def weekly(
    label: str, problem: Problem, best: float, policy: str = "prices", periods: int = 52, **how: Any
) -> float:
    result = replay(problem, periods, policy, **how)
    share = result["expected_employed"] / best
    busiest = max(
        sum(weeks[start : start + 4]) / sum(weeks)
        for weeks in result["people_by_period"].values()
        if sum(weeks) >= 30
        for start in range(periods - 3)
    )
    print(
        f"{label:<34} {share:7.2%}  unplaced {result['unplaced_people']:>3}  "
        f"below floor {len(result['below_floor']):>2}  busiest four weeks {busiest:.0%}",
        flush=True,
    )
    return share


def real(options: argparse.Namespace) -> None:
    folder = read_problem_folder(options.folder)
    problem = to_problem(folder, max_fill="1.1")
    best = solve(problem, gap=0.0001).expected_employed
    capacity = {affiliate.id: affiliate.capacity for affiliate in folder.affiliates}
    print(f"hindsight {best:.2f}")
    for policy in ("prices", "greedy", "proportional"):
        weekly(f"file order, {policy}", problem, best, policy, capacity=capacity)
    for seed in range(1, 5):
        weekly(f"file order, prices, seed {seed}", problem, best, capacity=capacity, seed=seed)
    for factor in (1.3, 0.7):
        expected = factor * sum(capacity.values())
        weekly(f"forecast × {factor}", problem, best, capacity=capacity, expected_people=expected)
    weekly("paced", problem, best, capacity=capacity, pacing=Pacing.lead)
    floored = to_problem(folder, max_fill="1.1", min_fill="0.9")
    weekly("90% floor", floored, best, capacity=capacity)
    shares = []
    for seed in range(10):
        order = random.Random(seed).sample(problem.cases, len(problem.cases))
        shares.append(
            weekly(f"shuffle {seed}", problem.replace(cases=order), best, capacity=capacity)
        )
    print(f"mean of ten shuffles {mean(shares):.2%}")


def history(options: argparse.Namespace) -> None:
    """Each half of the year is placed alone, with half the capacity and the other as its history.

    The placebo's history is the same cases with their affiliates' names shuffled.
    """
    folder = read_problem_folder(options.folder)
    cases, places = to_problem(folder).cases, [affiliate.id for affiliate in folder.affiliates]
    halves = cases[: len(cases) // 2], cases[len(cases) // 2 :]
    renamed = dict(zip(places, random.Random(0).sample(places, len(places)), strict=True))
    for name, (earlier, own) in ("second half", halves), ("first half", halves[::-1]):
        share = sum(case.size for case in own) / sum(case.size for case in cases)
        capacity = {a.id: round(share * a.capacity) for a in folder.affiliates}
        problem = to_problem(folder, max_fill=round(1.1 * share, 3)).replace(cases=own)
        best = solve(problem).expected_employed
        misnamed = [
            case.replace(
                scores={renamed[place]: score for place, score in case.scores.items()},
                unmet={renamed[place]: needs for place, needs in case.unmet.items()},
            )
            for case in earlier
        ]
        for label, known in ("no history", ()), ("history", earlier), ("placebo", misnamed):
            weekly(f"{name}, {label}", problem, best, periods=26, capacity=capacity, history=known)


def synthetic(options: argparse.Namespace) -> None:
    for name in ("paper", "nonlinear"):
        for seed in range(2):
            world = World(name, seed)
            people, before = arrivals(world, seed), arrivals(world, seed + 100, 2016)
            year = synthetic_year(people, world.probabilities(people))
            earlier = synthetic_year(before, world.probabilities(before)).problem.cases
            problem = year.scenario(max_fill=1.1)
            best = solve(problem).expected_employed
            label, capacity = f"synthetic {name} {seed}", year.capacity
            weekly(f"{label}, greedy", problem, best, "greedy")
            weekly(label, problem, best, capacity=capacity)
            history = earlier[len(earlier) // 2 :]
            weekly(f"{label}, history", problem, best, capacity=capacity, history=history)


def speed(options: argparse.Namespace) -> None:
    """Synthetic rounds in the year's tenth week, with half a year of recent cases."""
    draw = np.random.default_rng(0)
    for count, places in ((50, 20), (200, 60)):
        names, quality = [f"A{n}" for n in range(places)], draw.normal(0, 0.5, places)
        cases = []
        for number, size in enumerate(draw.geometric(0.4, 27 * count).tolist()):
            odds = np.exp(quality + draw.normal(-1, 0.7) + draw.normal(0, 0.4, places))
            row = (min(size, 2) * odds / (1 + odds)).tolist()
            scores = {name: s for name, s in zip(names, row, strict=True) if draw.random() < 0.8}
            cases.append(Case(str(number), size, scores))
        expected = 42 * count * 2.5
        capacity = {PEOPLE: round(1.1 * expected / places)}
        problem = Problem(cases[:count], [Affiliate(name, capacity) for name in names])
        wall, cpu = time.perf_counter(), time.process_time()
        solve(plan_round(problem, recent=cases[count:], expected_people=expected).apply(problem))
        cpu, wall = time.process_time() - cpu, time.perf_counter() - wall
        print(f"{count} cases × {places} affiliates: {cpu:.2f} s CPU, {wall:.2f} s wall")


def main() -> None:
    parts = {part.__name__: part for part in (speed, real, history, synthetic)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a problem folder holding one year")
    parser.add_argument("--only", nargs="+", choices=list(parts), default=list(parts))
    options = parser.parse_args()
    for name in options.only:
        wall, cpu = time.perf_counter(), time.process_time()
        parts[name](options)
        cpu, wall = time.process_time() - cpu, time.perf_counter() - wall
        print(f"({name}: {cpu:.0f} s CPU, {wall:.0f} s wall)\n", flush=True)


if __name__ == "__main__":
    main()
