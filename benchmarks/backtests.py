"""A backtest's honest gain and its "Who gains" table, against the truth of synthetic worlds.

python -m benchmarks.backtests [--first-seed N] [--worlds N] [--adults N] [--steered] [--weekly]

Seeds below 1000 were used to choose the method, so the published figures start at 1000.
"""

import argparse
import random
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from statistics import mean
from typing import Any

import numpy as np

from annie.reports.backtests.held_out import calibration_of
from benchmarks.planning import PLACES, arrivals, synthetic_year
from estimation import Person, Scorer
from estimation.learning import recipes
from estimation.learning.history import History
from estimation.profile import Profile
from estimation.synthetic import World, population
from matching import Placements, solve
from matching.backtest import Year, honest_gain, replay, who_gains

# The share of the worlds that is of each kind.
KINDS = {"paper": 0.5, "nonlinear": 0.25, "flat": 0.25}
# A true change of less than this share has no sign worth getting right.
CLEAR = 0.05


@dataclass(frozen=True)
class Trial:
    honest: dict[str, Any]
    true_gain: float
    # For each quarter by prospects, weakest first: the gain shown, and the same adults' true gain.
    quarters: list[tuple[float, float]]

    @property
    def covers_truth(self) -> bool:
        return bool(self.honest["low"] <= self.true_gain <= self.honest["high"])


def trial(
    name: str, seed: int, *, adults: int = 2500, steered: bool = False, weekly: bool = False
) -> Trial:
    """As on the page, half of the history gives the honest gain and all of it the quarters."""
    world = World(name, seed)
    past = population(world, end=date(2016, 9, 30), adults=adults, seed=2 * seed)
    past = _steered(past, seed) if steered else past
    people = arrivals(world, 2 * seed + 1)
    truth = world.probabilities(people)

    def placed_by(history: Sequence[Person]) -> tuple[Scorer, np.ndarray, Year, Placements]:
        scorer = fitted(history)
        chances = scorer.probabilities(people, PLACES)
        year = synthetic_year(people, chances)
        problem = year.scenario(max_fill=1.1)
        if weekly:
            placements = replay(problem, 52, "prices", capacity=year.capacity)["placements"]
        else:
            placements = solve(problem, gap=0.01).placements
        return scorer, chances, year, placements

    def truly(placements: Placements) -> np.ndarray:
        places = [PLACES.index(placements[p.case] or p.affiliate) for p in people]
        return truth[np.arange(len(people)), places]

    families = sorted({person.case for person in past})
    half = set(random.Random(seed).sample(families, len(families) // 2))
    chooser, _, year, placements = placed_by([p for p in past if p.case in half])
    calibration = calibration_of(chooser, [p for p in past if p.case not in half], PLACES)
    honest, before = honest_gain(year, placements, calibration), truly(year.baseline)
    true_gain = float((truly(placements) - before).sum())

    _, chances, year, placements = placed_by(past)
    after = truly(placements) * [placements[person.case] is not None for person in people]
    ranked = np.argsort(chances @ [year.capacity[place] for place in PLACES], kind="stable")
    ranked = ranked[[people[row].working_age for row in ranked]]
    quarter = 4 * np.arange(len(ranked)) // len(ranked)
    true = np.bincount(quarter, after[ranked]) / np.bincount(quarter, before[ranked]) - 1
    reported = [row["gain"] for row in who_gains(year, placements)]
    return Trial(honest, true_gain, list(zip(reported, true.tolist(), strict=True)))


def fitted(people: Sequence[Person]) -> Scorer:
    """The model that `train` ends with, without the cross-validation that only its report needs."""
    kind, history = "hierarchical", History(people, {}, (), np.random.default_rng(0))
    sample = history.sample(kind)
    profile = Profile.of(history.people, history.values, history.design.features)
    return Scorer(kind, {}, history.design, sample.named, recipes.fit(kind, sample, {}), profile)


def _steered(people: Sequence[Person], seed: int) -> list[Person]:
    """Officers sent most families led by a healthy man to three affiliates.

    Outcomes stay as they were, so this is true only of the flat world.
    """
    draw, sent = random.Random(seed), {}
    for person in people:
        if person.principal and person.sex == "M" and not person.conditions and draw.random() < 0.6:
            sent[person.case] = draw.choice(PLACES[:3])
    return [replace(person, affiliate=sent.get(person.case, person.affiliate)) for person in people]


def report(name: str, trials: Sequence[Trial]) -> None:
    def average(key: str) -> float:
        return float(mean(each.honest[key] for each in trials))

    print(
        f"{name}: of {len(trials)} intervals, {sum(t.covers_truth for t in trials)} cover the "
        f"truth and {sum(t.honest['covers_zero'] for t in trials)} cover zero. Means: true "
        f"{mean(t.true_gain for t in trials):.1f}, honest {average('gain'):.1f} "
        f"({average('low'):.1f} to {average('high'):.1f}), claimed {average('claimed'):.1f}"
    )
    reported, true = np.array([each.quarters for each in trials]).transpose(2, 0, 1)
    for label, gains in (("shown", reported), ("true", true)):
        print(f"  quarters, {label}:", *(f"{gain:+.1%}" for gain in gains.mean(axis=0)))
    for label, clear in (("gain", true >= CLEAR), ("lose", true <= -CLEAR)):
        right = (np.sign(reported) == np.sign(true))[clear].sum()
        print(f"  quarters that truly {label}: {right} of {clear.sum()} show the true sign")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--first-seed", type=int, default=1000)
    add("--worlds", type=int, default=80)
    add("--adults", type=int, default=2500, help="outcomes in each history")
    add("--steered", action="store_true", help="flat worlds whose officers favoured some families")
    add("--weekly", action="store_true", help="place in 52 batches with prices, not all at once")
    options = vars(parser.parse_args())
    first, worlds = options.pop("first_seed"), options.pop("worlds")
    trials = defaultdict(list)
    for name, share in ({"flat": 1} if options["steered"] else KINDS).items():
        for seed in range(first, first + max(1, round(share * worlds))):
            trials[name].append(trial(name, seed, **options))
        report(name, trials[name])
    for label, names in (("all", set(trials)), ("without flat", set(trials) - {"flat"})):
        covering = [each.covers_truth for name in names for each in trials[name]]
        print(f"{label}: {sum(covering)} of {len(covering)} cover the truth")


if __name__ == "__main__":
    main()
