"""Which groups truly lose against the lottery in synthetic worlds, with floors and without.

python -m benchmarks.true_floors [--first-seed N] [--worlds N] [--kinds NAME...] [--weekly]

Scores are learned from a history and choose the placements. The true probabilities judge them.
Seeds below 1000 were used to choose the method, so the published figures start at 1000.
"""

import argparse
import random
from collections import defaultdict
from collections.abc import Sequence
from datetime import date

import numpy as np

from benchmarks.backtests import fitted
from benchmarks.planning import PLACES, arrivals, synthetic_year
from estimation import Person
from estimation.synthetic import World, population
from matching import Group, Placements, Problem, check, solve
from matching.backtest import replay

EVERYONE, PLACEBO = "everyone", "random fifth (placebo)"
_SIZES = ("1", "2 or 3", "2 or 3", "4 or 5", "4 or 5", "6 or more")
_WEAK_CHANCE = 0.2
FLOORS = (0.0, 1.0, 1.1)


def groups_of(people: Sequence[Person], year: Problem, seed: int) -> list[Group]:
    """The groups that an agency can name. Prospects go by the learned scores, as on the board."""
    families: dict[str, list[Person]] = defaultdict(list)
    for person in people:
        families[person.case].append(person)
    found, draw = defaultdict(list), random.Random(seed)
    for case, members in families.items():
        adults = sum(member.working_age for member in members)
        belongs = {
            f"size {_SIZES[min(len(members), 6) - 1]}": True,
            "lone parents": any(member.single_parent for member in members),
            "headed by a woman": any(each.principal and each.sex == "F" for each in members),
            "medical needs": any(member.conditions for member in members),
            "weak prospects": year.lottery(case) < _WEAK_CHANCE * adults,
            PLACEBO: draw.random() < 0.2,
            EVERYONE: True,
        }
        for name in filter(belongs.get, belongs):
            found[name].append(case)
    return [Group("group", name, ids, floor=0) for name, ids in sorted(found.items())]


def trial(name: str, seed: int, *, weekly: bool = False) -> dict[str, np.ndarray]:
    """By group, its multiple of the lottery as [true or predicted, floor]."""
    world = World(name, seed)
    scorer = fitted(population(world, end=date(2016, 9, 30), seed=2 * seed))
    people = arrivals(world, 2 * seed + 1)
    year = synthetic_year(people, scorer.probabilities(people, PLACES))
    scored = year.scenario(max_fill=1.1).replace(capacity=year.capacity)
    scored = scored.replace(groups=groups_of(people, scored, seed))
    truth = scored.replace(cases=synthetic_year(people, world.probabilities(people)).problem.cases)

    def placed(floor: float) -> Placements:
        named = [group for group in scored.groups if group.name not in (PLACEBO, EVERYONE)]
        problem = scored.replace(groups=[group.replace(floor=floor) for group in named])
        if weekly:
            return dict(replay(problem, 52, "prices", capacity=year.capacity)["placements"])
        return solve(problem).placements

    placements = [placed(floor) for floor in FLOORS]
    multiples = np.array(
        [
            [[g.expected_employed / g.lottery for g in check(judge, p).groups] for p in placements]
            for judge in (truth, scored)
        ]
    )
    return {group.name: multiples[:, :, index] for index, group in enumerate(scored.groups)}


def report(name: str, trials: Sequence[dict[str, np.ndarray]]) -> None:
    print(f"{name}, at floors {FLOORS}: true mean ± error (predicted), and worlds truly under 0.98")
    for group in trials[0]:
        true, predicted = np.array([t[group] for t in trials if group in t]).transpose(1, 2, 0)
        cells = (
            f"{row.mean():8.3f} ± {row.std() / max(1, len(row) - 1) ** 0.5:.3f} "
            f"({claim.mean():.3f}){(row < 0.98).sum():3} of {len(row)}"
            for row, claim in zip(true, predicted, strict=True)
        )
        print(f"  {group:<24}", *cells, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--first-seed", type=int, default=1000)
    add("--worlds", type=int, default=20, help="of each kind")
    add("--kinds", nargs="+", default=["paper", "nonlinear", "flat"])
    add("--weekly", action="store_true", help="place in 52 batches with prices, not all at once")
    options = vars(parser.parse_args())
    first, worlds, kinds = map(options.pop, ("first_seed", "worlds", "kinds"))
    for name in kinds:
        report(name, [trial(name, seed, **options) for seed in range(first, first + worlds)])


if __name__ == "__main__":
    main()
