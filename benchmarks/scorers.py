"""How good the scorers are, in synthetic worlds where the truth is known.

python -m benchmarks.scorers [quality] [honesty] [coverage] [reporting] [speed]
                             [--seeds N] [--histories N]
"""

import argparse
import json
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from functools import partial
from random import Random

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

import estimation
from estimation import MODELS, Person, metrics
from estimation.features import Floats, families
from estimation.synthetic import AFFILIATES, WORLDS, World, macro_series, population
from estimation.synthetic.withholding import withheld

TRAINED_UNTIL, PLACED_UNTIL = date(2016, 9, 30), date(2017, 9, 30)
MACRO = macro_series(date(2009, 1, 1), PLACED_UNTIL)
NAMES = list(AFFILIATES)
# Seeds below this were seen while the rule for choosing the default was being settled.
FIRST_SEED = 10
# The paper's test year, and a larger sample from it on which to measure the predictions.
YEAR_ADULTS, JUDGED_ADULTS = 498, 4000

# A world, what is left out, and how: from the people, five affiliates drawn at random, and a seed.
GAPS: list[tuple[str, str, Callable[[list[Person], list[str], int], list[Person]]]] = [
    (
        "flat",
        "Half of “not employed”, at five",
        lambda people, five, seed: withheld(people, 0.5, at=five, outcomes=[False], seed=seed),
    ),
    (
        "flat",
        "Half of “employed”, at five",
        lambda people, five, seed: withheld(people, 0.5, at=five, outcomes=[True], seed=seed),
    ),
    (
        "flat",
        "Half of “not employed” at five, and a fifth of all families",
        lambda people, five, seed: withheld(
            withheld(people, 0.5, at=five, outcomes=[False], seed=seed),
            0.2,
            by_family=True,
            seed=seed,
        ),
    ),
    (
        "paper",
        "Half of “not employed”, at five",
        lambda people, five, seed: withheld(people, 0.5, at=five, outcomes=[False], seed=seed),
    ),
    (
        "paper",
        "Placebo: 30% of families, at random",
        lambda people, five, seed: withheld(people, 0.3, by_family=True, seed=seed),
    ),
    (
        "paper",
        "Placebo: half of “not employed”, everywhere",
        lambda people, five, seed: withheld(people, 0.5, outcomes=[False], seed=seed),
    ),
]


def history(world: World, adults: int = 2500) -> list[Person]:
    return population(world, end=TRAINED_UNTIL, adults=adults)


def next_year(world: World, adults: int, seed: int = 1) -> list[Person]:
    return population(world, end=PLACED_UNTIL, years=1, adults=adults, seed=seed)


def where_settled(people: Sequence[Person], chances: Floats) -> Floats:
    return chances[np.arange(len(people)), [NAMES.index(person.affiliate) for person in people]]


class Year:
    """A year to place. Each affiliate has room for as many people as it in fact received."""

    def __init__(self, world: World, seed: int) -> None:
        self.people = next_year(world, YEAR_ADULTS)
        self.family = families(self.people)
        self.sizes = np.bincount(self.family)
        received = Counter(person.affiliate for person in self.people)
        self.capacity = np.array([received[name] for name in NAMES])
        self.truth = self._by_case(world.probabilities(self.people))
        self.at_random = float((self.truth @ self.capacity).sum() / self.capacity.sum())
        # Breaks ties at random, and not by the order of the affiliates.
        self.jitter = np.random.default_rng(seed).random(self.truth.shape) * 1e-4
        self.best = self._true_employment(self.truth)

    def share_of_gain(self, scorer: estimation.Scorer) -> float:
        scores = self._by_case(scorer.probabilities(self.people, NAMES))
        return (self._true_employment(scores) - self.at_random) / (self.best - self.at_random)

    def _by_case(self, chances: Floats) -> Floats:
        return np.eye(len(self.sizes))[self.family].T @ chances

    def _true_employment(self, scores: Floats) -> float:
        """The true employment of the placement that is best by these scores.

        Large families stay where the relaxed optimum has them, if they can.
        """
        cases, places = scores.shape
        solve = partial(
            milp,
            -(scores + self.jitter).ravel(),
            constraints=[
                LinearConstraint(sparse.kron(sparse.eye(cases), np.ones((1, places))), 1, 1),
                LinearConstraint(sparse.kron([self.sizes], sparse.eye(places)), 0, self.capacity),
            ],
            # Near-ties can make the proof endless, long after the placement is as good as it gets.
            options={"mip_rel_gap": 0.001, "time_limit": 20},
        )
        settled = (solve(bounds=Bounds(0, 1)).x > 0.999) & np.repeat(self.sizes > 2, places)
        found = solve(integrality=1, bounds=Bounds(settled, 1))
        if found.x is None:
            found = solve(integrality=1, bounds=Bounds(0, 1), options={"mip_rel_gap": 0.01})
        return float(found.x.round() @ self.truth.ravel())


def judge(world: World) -> tuple[dict[str, dict[str, float]], estimation.Training]:
    """Figures for each scorer, for the default, and for the truth itself."""
    training = estimation.train(history(world), macro=MACRO, seed=world.seed, replicates=0)
    adults = [person for person in next_year(world, JUDGED_ADULTS, seed=2) if person.working_age]
    employed = np.array([person.employed for person in adults], dtype=float)
    truth = where_settled(adults, world.probabilities(adults))
    year = Year(world, world.seed)

    def figures(predicted: Floats, share: float) -> dict[str, float]:
        tenths = np.array_split(np.argsort(predicted, kind="stable"), 10)
        return {
            "AUC": metrics.auc(employed, predicted) or 0.5,
            "log-loss": float(metrics.losses(employed, predicted).mean()),
            "calibration": float(np.mean([abs((predicted - truth)[t].mean()) for t in tenths])),
            "share": share,
        }

    rows = {
        MODELS[kind]: figures(
            where_settled(adults, scorer.probabilities(adults, NAMES)),
            year.share_of_gain(scorer),
        )
        for kind, scorer in training.scorers.items()
    }
    return rows | {
        "Default": rows[MODELS[training.scorer.kind]],
        "Truth": figures(truth, 1),
    }, training


def quality(seeds: range, worlds: Sequence[str]) -> None:
    for name in worlds:
        runs, trainings = zip(*(judge(World(name, seed)) for seed in seeds), strict=True)
        print(f"\n{name}: {WORLDS[name]}\n")
        print("| Scorer | AUC | Log-loss | Calibration error | Share of the true gain |")
        print("|---|---|---|---|---|")
        for label in runs[0]:
            means = [np.mean([run[label][key] for run in runs]) for key in runs[0][label]]
            share = with_error([run[label]["share"] for run in runs])
            print(f"| {label}", *(f"{mean:.3f}" for mean in means[:3]), f"{share} |", sep=" | ")
        leads = [run["Default"]["share"] - run["LASSO"]["share"] for run in runs]
        told = sum(training.scorer.tells_affiliates_apart for training in trainings)
        print(f"\nDefault less LASSO: {with_error(leads)}. Told apart: {told} of {len(seeds)}.")
        print("Default:", dict(Counter(t.scorer.kind for t in trainings)), flush=True)


def with_error(shares: Sequence[float]) -> str:
    return f"{np.mean(shares):.1%} ± {100 * np.std(shares, ddof=1) / len(shares) ** 0.5:.1f}"


def honesty(histories: int) -> None:
    """How often the verdict and the drift checks warn falsely."""
    train = partial(estimation.train, macro=MACRO, models=["hierarchical"])
    for adults in (300, 2500):
        alarms: Counter[str] = Counter()
        for seed in range(histories):
            world = World("flat", seed)
            training = train(history(world, adults), seed=seed, replicates=10)
            recent = next_year(world, 200)
            alarms["verdict"] += training.scorer.tells_affiliates_apart
            alarms["p below 0.1"] += training.report["verdict"]["p_value"] < 0.1
            # The economy does move in these worlds, so a warning about it is no false alarm.
            drift = estimation.arrival_drift(training.scorer, recent)
            alarms["arrival drift"] += any("recent adults" in sentence for sentence in drift)
            alarms["outcome drift"] += bool(estimation.outcome_drift(training.scorer, recent))
        print(f"Flat world, {adults} adults, of {histories} histories: {dict(alarms)}", flush=True)


def coverage(
    seeds: range,
    worlds: Mapping[str, Callable[[int], World]] | None = None,
    fields: Sequence[estimation.Field] = (),
) -> None:
    """How often 90% intervals hold the true chance, and how wide they are."""
    train = partial(estimation.train, macro=MACRO, models=["hierarchical"], fields=fields)
    print("| World | Hold the truth, at large affiliates | At small ones "
          "| Mean width in points, at large | At small |")  # fmt: skip
    print("|---" * 5 + "|")
    for name, make in (worlds or {name: partial(World, name) for name in WORLDS}).items():
        runs = []
        for seed in seeds:
            world = make(seed)
            people = [person for person in next_year(world, YEAR_ADULTS) if person.working_age]
            estimate = train(history(world), seed=seed).scorer.estimate(people, NAMES)
            truth = world.probabilities(people)
            inside = (estimate.low <= truth) & (truth <= estimate.high)
            both = (inside, 100 * (estimate.high - estimate.low))
            runs.append([part.mean() for each in both for part in np.hsplit(each, [7])])
        large, small, *widths = np.transpose(runs)
        cells = [with_error(large), with_error(small), *(f"{each.mean():.1f}" for each in widths)]
        print(f"| `{name}`", *cells, sep=" | ", end=" |\n", flush=True)


def reporting(seeds: range) -> None:
    """Whether missing outcomes fool the verdict and the scores, with the check and without it.

    A training that is shown only the known outcomes has nothing to check. The edge is the mean
    score at five affiliates less that at the other fifteen, beyond the true difference.
    """
    train = partial(estimation.train, macro=MACRO, models=["hierarchical"], replicates=0)
    print("| World | Left out | Named, of the five | Others named | Told apart | Unchecked "
          "| Edge, points | Unchecked |")  # fmt: skip
    print("|---" * 8 + "|")
    for name, what, leave_out in GAPS:
        runs = []
        for seed in seeds:
            world, five = World(name, seed), Random(seed).sample(NAMES, 5)
            people, among = leave_out(history(world), five, seed), np.isin(NAMES, five)
            adults = [person for person in next_year(world, YEAR_ADULTS) if person.working_age]
            checked = train(people, seed=seed).scorer
            known = [p for p in people if p.employed is not None or not p.working_age]
            both = [checked, train(known, seed=seed).scorer if checked.set_aside else checked]
            errors = [s.probabilities(adults, NAMES) - world.probabilities(adults) for s in both]
            named = np.isin(NAMES, checked.set_aside)
            runs.append(
                [named[among].sum(), named[~among].sum()]
                + [scorer.tells_affiliates_apart for scorer in both]
                + [error[:, among].mean() - error[:, ~among].mean() for error in errors]
            )
        columns = np.transpose(runs)
        counts = zip(columns[:4].sum(axis=1), np.multiply([5, 15, 1, 1], len(seeds)), strict=True)
        cells = [f"{count:.0f} of {most}" for count, most in counts]
        cells += [with_error(edges).replace("%", "") for edges in columns[4:]]
        print(f"| `{name}`", what, *cells, sep=" | ", end=" |\n", flush=True)


def speed() -> None:
    world = World()
    past, arriving = history(world), next_year(world, 2000)
    first = set(list(dict.fromkeys(person.case for person in arriving))[:1000])
    people = [person for person in arriving if person.case in first]
    with timed("Training all six models, with the report and the bootstrap"):
        training = estimation.train(past, macro=MACRO)
    text = json.dumps(training.scorer.to_dict(), separators=(",", ":"))
    with timed(f"Loading the scorer ({training.scorer.kind}, {len(text) // 1000} kB)"):
        scorer = estimation.Scorer.from_dict(json.loads(text))
    for kind, each in training.scorers.items():
        with timed(f"Scoring {len(first):,} cases at {len(NAMES)} affiliates, {kind}"):
            each.probabilities(people, NAMES)
    with timed("The same, with an interval on every case"):
        scorer.estimate(people, NAMES, by_case=True)
    with timed("Explaining one score"):
        estimation.explain(scorer, people[0], NAMES[0], NAMES)


@contextmanager
def timed(what: str) -> Iterator[None]:
    wall, cpu = time.perf_counter(), time.process_time()
    yield
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    print(f"{what}: {cpu:.3f} s CPU, {wall:.3f} s wall", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "parts", nargs="*", help="quality, honesty, coverage, reporting or speed (default: all)"
    )
    parser.add_argument("--seeds", type=int, default=10, help="for each world")
    parser.add_argument("--histories", type=int, default=100, help="for counting false alarms")
    # The flat world has no gain to take a share of.
    worlds = [name for name in WORLDS if name != "flat"]
    parser.add_argument("--worlds", nargs="+", choices=worlds, default=worlds, help="for quality")
    options = parser.parse_args()
    seeds = range(FIRST_SEED, FIRST_SEED + options.seeds)
    parts: dict[str, Callable[[], None]] = {
        "speed": speed,
        "quality": partial(quality, seeds, options.worlds),
        "honesty": partial(honesty, options.histories),
        "coverage": partial(coverage, seeds),
        "reporting": partial(reporting, seeds),
    }
    if not set(options.parts) <= set(parts) or options.seeds < 2:
        parser.error(f"choose from {', '.join(parts)}, with at least 2 seeds")
    for name in options.parts or parts:
        with timed(f"\nAll of {name}"):
            parts[name]()


if __name__ == "__main__":
    main()
