"""The problems that the solver benchmark times: the real year's scenarios, and synthetic ones."""

import csv
import random
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from annie.files.problem_folder import read_problem_folder, to_problem
from matching import PEOPLE, Affiliate, Case, Group, Priority, Problem, lower_bound, upper_bound

# The real year's shares of cases with 1 to 8 members.
_SIZE_SHARES = np.array([0.48, 0.105, 0.105, 0.125, 0.10, 0.065, 0.015, 0.005])
_LANGUAGES = 12


@dataclass(frozen=True)
class Scenario:
    name: str
    problem: Problem
    optimum: float | None = None
    unplaced_people: int | None = None
    infeasible: bool = False


def reference_scenarios(folder: Path) -> list[Scenario]:
    """One for each row of the folder's `optima.csv`."""
    with (folder / "optima.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    files = {
        name: read_problem_folder(folder, folder / name) for name in {r["affiliates"] for r in rows}
    }
    scenarios = []
    for row in rows:
        problem = to_problem(
            files[row["affiliates"]],
            max_fill=row["max_fill"],
            min_fill=row["min_fill"],
            min_avg_size=float(row["min_avg_size"]) if row["min_avg_size"] else None,
            ignore_support=row["support"] == "off",
            priority=Priority(row["priority"]),
        )
        parts = [
            f"fill {row['min_fill']}-{row['max_fill']}",
            f"average {row['min_avg_size']}" if row["min_avg_size"] else "",
            "no supports" if row["support"] == "off" else "",
            "by age" if len(problem.services) > 1 else "",
            row["priority"],
        ]
        optimum = float(row["expected_employed"]) if row["expected_employed"] else None
        name = ", ".join(filter(None, parts))
        unplaced = int(row["unplaced_people"]) if row["unplaced_people"] else None
        scenarios.append(Scenario(name, problem, optimum, unplaced, row["status"] == "infeasible"))
    return scenarios


def everyday_scenarios(folder: Path) -> list[Scenario]:
    """The real cases under rules that `optima.csv` lacks. Locks, links and waits are synthetic."""
    rng = random.Random(0)
    data = read_problem_folder(folder)
    year, tight = to_problem(data, max_fill="1.1"), to_problem(data, max_fill="0.9")
    ids, roomy = (
        [case.id for case in year.cases],
        [a.id for a in year.affiliates if a.upper[PEOPLE] > 30],
    )
    locks = {case_id: rng.choice(roomy) for case_id in rng.sample(ids, 20)}
    links = [rng.sample(ids, 2) for _ in range(25)]
    waiting = [
        case.replace(urgent=rng.random() < 0.1, waiting_days=rng.randint(0, 60))
        for case in tight.cases
    ]
    week = to_problem(data, max_fill="0.2")
    averaged = to_problem(data, max_fill="1.1", min_avg_size=2)
    by_age = read_problem_folder(folder, folder / "affiliates-by-age.csv")
    return [
        Scenario("a week of 50 cases", week.replace(cases=week.cases[150:200])),
        Scenario("20 locks", year.replace(locks=locks)),
        Scenario("25 cross-references", year.replace(cross_references=links)),
        Scenario(
            "locks, cross-references, average 2",
            averaged.replace(locks=locks, cross_references=links),
        ),
        Scenario(
            "locks, cross-references, by age",
            to_problem(by_age, max_fill="1.1").replace(locks=locks, cross_references=links),
        ),
        Scenario("90% of the room, urgent and waiting first", tight.replace(cases=waiting)),
    ]


def synthetic_problem(
    cases: int,
    affiliates: int,
    *,
    max_fill: str = "1.1",
    min_fill: str = "0",
    min_avg_size: float | None = None,
    seed: int = 0,
) -> Problem:
    """A national caseload. Capacities add up to the number of people, as in the real year.

    An adult's log-odds of work are their own effect, plus the affiliate's, plus how well the two
    suit each other. Affiliates differ widely in size, and each lacks a third of the languages.
    """
    rng = np.random.default_rng(seed)
    names = [f"Affiliate {number}" for number in range(affiliates)]
    sizes = rng.choice(np.arange(1, 9), cases, p=_SIZE_SHARES)
    shares = rng.lognormal(0, 0.8, affiliates)
    capacities = np.maximum(np.rint(shares / shares.sum() * sizes.sum()), 5).astype(int).tolist()
    economy, demands = rng.normal(0, 0.5, affiliates), rng.normal(0, 0.2, (4, affiliates))
    unmet = [
        {name: (f"language {language}",) for name in names if rng.random() < 1 / 3}
        for language in range(_LANGUAGES)
    ]

    families = []
    for number, size in enumerate(sizes.tolist()):
        adults = 0 if rng.random() < 0.02 else min(size, 1 + rng.binomial(3, 0.35))
        odds = rng.normal(-0.9, 0.9, (adults, 1)) + economy + rng.normal(size=(adults, 4)) @ demands
        scores = dict(zip(names, (1 / (1 + np.exp(-odds))).sum(axis=0).tolist(), strict=True))
        families.append(Case(str(number), size, scores, unmet=unmet[rng.integers(_LANGUAGES)]))
    offices = [
        Affiliate(
            name,
            upper={PEOPLE: upper_bound(capacity, max_fill)},
            lower={PEOPLE: lower_bound(capacity, min_fill)},
            min_avg_size=min_avg_size,
        )
        for name, capacity in zip(names, capacities, strict=True)
    ]
    return Problem(families, offices)


def with_waits(problem: Problem, seed: int = 0) -> Problem:
    """Each case has waited up to 60 days."""
    rng = random.Random(seed)
    return problem.replace(
        cases=[case.replace(waiting_days=rng.randint(0, 60)) for case in problem.cases]
    )


def with_floors(problem: Problem, seed: int = 0) -> Problem:
    """Floors like a new agency's: one for each band of family size, and one for lone parents."""
    rng = random.Random(seed)
    bands = {"1": (1, 1), "2 to 3": (2, 3), "4 to 5": (4, 5), "6 or more": (6, 99)}
    groups = [
        Group("size", name, [c.id for c in problem.cases if least <= c.size <= most])
        for name, (least, most) in bands.items()
    ]
    lone = [case.id for case in problem.cases if case.size > 1 and rng.random() < 0.2]
    return problem.replace(groups=[*groups, Group("household", "lone parent", lone)])


def assignment_problem(seed: int) -> Problem:
    """A small, tight generalised assignment problem: a case's need differs at each affiliate.

    Each affiliate has a service of its own, with room for 80% of an even share of all the needs.
    """
    rng = random.Random(seed)
    names = [f"Affiliate {number}" for number in range(rng.randint(5, 10))]
    cases = [
        Case(
            str(number),
            1,
            {name: rng.randint(10, 50) / 50 for name in names},
            needs={name: rng.randint(5, 25) for name in names},
        )
        for number in range(rng.randint(15, 60))
    ]
    offices = [
        Affiliate(name, {name: int(0.8 * sum(case.needs[name] for case in cases) / len(names))})
        for name in names
    ]
    return Problem(cases, offices)
