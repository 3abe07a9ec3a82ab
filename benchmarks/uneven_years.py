"""How soon the forecast and the prices recover when arrivals stop, surge or change their mix.

python -m benchmarks.uneven_years FOLDER [--only forecasts prices] [--first-seed N] [--years N]
    [--shapes NAME...]

Each year is synthetic: its families are drawn, with replacement, from the folder's. The even year
is the placebo. Seeds below 1000 were used to choose the method, so the published ones start there.
"""

import argparse
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from importlib import import_module
from itertools import chain, product
from pathlib import Path
from statistics import mean, median_high
from unittest import mock

import numpy as np

from annie.files.problem_folder import read_problem_folder, to_problem
from matching import PEOPLE, Case, Problem, solve
from matching.backtest import replay
from matching.planning import forecast, pricing

WEEKS, QUARTER, MONTH = 52, 13, 4
# A forecast is close if its pace is off by less than this share of the year's highest pace.
CLOSE = 0.25


@dataclass(frozen=True)
class Shape:
    """From week `change`, people come at the pace `after`, as a multiple of capacity's even pace.

    If there is a `kind`, it is one in ten of the families before then, and nine in ten after.
    With `reverse`, the families from then on do best where they would have done worst.
    """

    change: int
    before: float = 1.0
    after: float = 1.0
    pause: int = 0  # Nobody comes in this many weeks before the change.
    kind: Callable[[Case], bool] | None = None
    reverse: bool = False

    def pace(self, week: int) -> float:
        if week >= self.change:
            return self.after
        return self.before if week < self.change - self.pause else 0.0


SHAPES = {
    "even (placebo)": Shape(17),
    "stop": Shape(17, after=2 / 10_285),  # as from January to February 2025 in the United States
    "fall to a quarter": Shape(17, after=0.25),
    "restart": Shape(30, pause=13),
    "surge": Shape(26, before=0.5, after=1.5),
    "September peak": Shape(48, before=0.88, after=2.44),
    "larger families": Shape(17, kind=lambda case: case.size > 2),
    "rarer needs": Shape(17, kind=lambda case: len(case.scores.keys() - case.unmet.keys()) <= 12),
    "suited elsewhere": Shape(17, reverse=True),
}


def with_scores_reversed(case: Case) -> Case:
    places = sorted(case.scores.keys() - case.unmet.keys(), key=lambda p: (case.scores[p], p))
    swapped = {p: case.scores[other] for p, other in zip(places, places[::-1], strict=True)}
    return case.replace(scores={**case.scores, **swapped}, member_scores={})


def drawn_weeks(
    cases: Sequence[Case], shape: Shape, usual: float, seed: int, first: int = 0
) -> list[list[Case]]:
    """The families of each week from `first`, where `usual` is the even pace in people."""
    draw, weeks = np.random.default_rng(seed), []
    sizes = np.array([case.size for case in cases])
    kind = np.array([bool(shape.kind and shape.kind(case)) for case in cases])
    for week in range(first, WEEKS):
        share = (0.9 if week >= shape.change else 0.1) if shape.kind else 0
        chances = np.where(kind, share / max(1, kind.sum()), (1 - share) / (~kind).sum())
        count = draw.poisson(usual * shape.pace(week) / (chances @ sizes))
        drawn = [cases[index] for index in draw.choice(len(cases), count, p=chances)]
        changed = shape.reverse and week >= shape.change
        weeks.append([with_scores_reversed(case) if changed else case for case in drawn])
    return weeks


def paces(seen: Sequence[int], total: float, shape: Shape) -> list[float]:
    """Annie's pace, the whole year's pace, and the pace of someone told when the change came."""
    gone, since = len(seen) / WEEKS, seen[shape.change :]
    people = [forecast(total, sum(seen), gone, by_week=weeks) for weeks in (seen, ())]
    told = mean(since) * WEEKS / total if since else shape.pace(shape.change - 1)
    return [*(each / (total * (1 - gone)) for each in people), told]


def weeks_to_recover(shape: Shape, by_week: Sequence[int], total: float) -> list[int]:
    """For each of the paces, the weeks from the change until it is close and stays so a month."""
    weeks = range(shape.change, min(shape.change + QUARTER + MONTH, WEEKS))
    errors = np.array([paces(by_week[:gone], total, shape) for gone in weeks]) - shape.after
    return [
        next((n for n in range(min(len(close), QUARTER + 1)) if all(close[n : n + MONTH])), WEEKS)
        for close in np.abs(errors.T) < CLOSE * max(shape.before, shape.after)
    ]


def forecasts(year: Problem, options: argparse.Namespace) -> None:
    print("Median weeks to recover, and the years that do so within a month:")
    print("by Annie, by the whole year's pace, and by someone told when the change came")
    for scale, (name, shape) in product((1, 10), SHAPES.items()):
        if shape.kind or shape.reverse:
            continue
        total, years = scale * sum(year.capacity.values()), []
        for seed in range(options.first_seed, options.first_seed + 40):
            weeks = drawn_weeks(year.cases, shape, total / WEEKS, seed)
            years.append(weeks_to_recover(shape, [sum(c.size for c in w) for w in weeks], total))
        cells = (
            f"{'no' if median_high(each) == WEEKS else median_high(each):>8}"
            f"{sum(n <= MONTH for n in each):>4} of {len(each)}"
            for each in zip(*years, strict=True)
        )
        print(f"{total:>5} people, {name:<20}", *cells, flush=True)


def placed(year: Problem, shape: Shape, seed: int) -> tuple[float, float, int]:
    """The share of hindsight in the year and after the change, and the people needlessly unplaced.

    After the change means from a month after it, with the room that was then left.
    """
    weeks = drawn_weeks(year.cases, shape, sum(year.capacity.values()) / WEEKS, seed, -WEEKS // 2)
    drawn = [case.replace(id=str(n)) for n, case in enumerate(chain.from_iterable(weeks))]
    batches = [len(week) for week in weeks[-WEEKS:]]
    history, cases = drawn[: -sum(batches)], drawn[-sum(batches) :]
    problem = year.replace(cases=cases)
    result = replay(
        problem, WEEKS, "prices", capacity=year.capacity, history=history, batches=batches
    )
    best, places = solve(problem, gap=0.002), result["placements"]

    first = sum(batches[: min(shape.change + MONTH, WEEKS - MONTH)])
    spent = Counter[str]()
    for case in cases[:first]:
        spent[places[case.id]] += case.size
    left = [a.replace(upper={PEOPLE: a.upper[PEOPLE] - spent[a.id]}) for a in year.affiliates]
    rest = solve(year.replace(cases=cases[first:], affiliates=left), gap=0.002).expected_employed
    scored = sum(case.score(places[case.id] or "") for case in cases[first:])
    return (
        result["expected_employed"] / best.expected_employed,
        scored / rest,
        result["unplaced_people"] - best.unplaced_people,
    )


@contextmanager
def noticing_nothing() -> Iterator[None]:
    """Plan by the whole year's pace, with every example counting alike."""
    with ExitStack() as stack:
        for module, name, plain in (
            (import_module("matching.backtest.replay"), "_by_week", lambda *_: ()),
            (pricing, "example_weights", lambda sizes, *_: np.ones(len(sizes)) / len(sizes)),
        ):
            stack.enter_context(mock.patch.object(module, name, plain))
        yield


def prices(year: Problem, options: argparse.Namespace) -> None:
    print("Share of hindsight in the year and after the change; then without noticing changes")
    seeds = range(options.first_seed, options.first_seed + options.years)
    for name in options.shapes:
        shape = SHAPES[name]
        noticing = np.array([placed(year, shape, seed) for seed in seeds])
        with noticing_nothing():
            plain = np.array([placed(year, shape, seed) for seed in seeds])
        print(
            f"{name:<20}",
            *("{:7.1%}{:7.1%}{:5.1f} unplaced ".format(*r.mean(axis=0)) for r in (noticing, plain)),
            "points gained after the change, by year:",
            *(f"{gain:+.1f}" for gain in 100 * (noticing - plain)[:, 1]),
            flush=True,
        )


def main() -> None:
    parts = {part.__name__: part for part in (forecasts, prices)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a problem folder holding one year")
    parser.add_argument("--only", nargs="+", choices=list(parts), default=list(parts))
    parser.add_argument("--first-seed", type=int, default=1000)
    parser.add_argument("--years", type=int, default=1, help="placed for each shape")
    placeable = [name for name in SHAPES if name != "stop"]  # After a stop nobody is left to place.
    parser.add_argument("--shapes", nargs="+", choices=placeable, default=placeable)
    options = parser.parse_args()
    folder = read_problem_folder(options.folder)
    capacity = {affiliate.id: affiliate.capacity for affiliate in folder.affiliates}
    year = to_problem(folder, max_fill="1.1").replace(capacity=capacity)
    for name in options.only:
        parts[name](year, options)


if __name__ == "__main__":
    main()
