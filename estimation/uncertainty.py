"""How far scores move between bootstrap replicates: the numbers behind the paper's Figure 1.

The paper draws a line for each person. Here every figure stands for at least ten people, and no
outcome, feature or affiliate is kept with it.
"""

from typing import Any

import numpy as np

from estimation.features import Floats, Integers
from estimation.models import places_of, probability
from estimation.person import Person
from estimation.scorer import Scorer

LEAST_GROUP = 10
_MOST_GROUPS = 40
_STAND_INS = 500


def uncertainty(scorer: Scorer, matrix: Floats, place: Integers) -> dict[str, Any] | None:
    """Summarise these people's scores where they settled. None if there is too little to show."""
    count = len(place)
    if len(scorer.replicates) < 2 or count < LEAST_GROUP:
        return None
    models, rows = (scorer.model, *scorer.replicates), np.arange(count)
    scores = probability(np.array([model.log_odds(matrix)[rows, place] for model in models]))
    low, lower, upper, high = np.quantile(scores[1:], [0.05, 0.25, 0.75, 0.95], 0, method="weibull")
    ranked = np.argsort(scores[0], kind="stable")
    figures = {"predicted": scores[0], "low": low, "high": high}
    return {
        "people": count,
        "stand_ins": False,
        "summary": (
            f"Over {len(scorer.replicates)} refits, an adult's chance has a 90% interval that is "
            f"{100 * (high - low).mean():.0f} points wide on average, and an interquartile range "
            f"of {100 * (upper - lower).mean():.0f} points."
        ),
        "groups": [
            {"people": len(group)}
            | {key: round(float(values[group].mean()), 3) for key, values in figures.items()}
            for group in np.array_split(ranked, min(count // LEAST_GROUP, _MOST_GROUPS))
        ],
        "ranges": _histogram(100 * (upper - lower)),
    }


def uncertainty_of_stand_ins(scorer: Scorer) -> dict[str, Any] | None:
    """The same for a scorer whose report lacks it, on synthetic adults drawn from its counts."""
    random, profile = np.random.default_rng(0), scorer.profile
    values = scorer.values([Person(case="")] * _STAND_INS)
    for feature in profile.counts:
        values[feature] = random.permutation(profile.typical(feature, _STAND_INS))
    sizes = np.array(list(profile.outcomes.values()))
    places = places_of(scorer.affiliates, scorer.named)
    place = random.choice(places, _STAND_INS, p=sizes / sizes.sum())
    found = uncertainty(scorer, scorer.design.matrix(values), place)
    return found and found | {"stand_ins": True}


def _histogram(points: Floats) -> list[dict[str, int]]:
    """Count people by whole points, and widen each bin until it holds enough of them.

    The first bin starts at zero and the last is open, so that no edge marks one person.
    """
    top = np.sort(points)[-LEAST_GROUP:].mean()
    counts = np.bincount(points.clip(0, top).astype(int))
    bins: list[dict[str, int]] = []
    start = 0
    for end in range(start + 1, len(counts) + 1):
        people, left = int(counts[start:end].sum()), counts[end:].sum()
        if people >= LEAST_GROUP and not 0 < left < LEAST_GROUP:
            bins.append({"from": start, "below": end, "people": people})
            start = end
    return bins
