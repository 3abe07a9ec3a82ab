"""Warnings that recent people differ from those that a scorer learned from.

A warning needs a difference that is both large and beyond chance, allowing for the number of
things looked at and for relatives being alike. No warning means no evidence, not no drift.
"""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from statistics import NormalDist

import numpy as np

from estimation.features import DAY, MACRO, Floats, Integers, Values, families, feature_label
from estimation.groups import group_names, group_of
from estimation.macro import Macro
from estimation.metrics import error_of_mean
from estimation.models import places_of, probability
from estimation.person import Person, why_not_usable
from estimation.profile import independent_people
from estimation.scorer import Scorer

_FALSE_ALARMS = 0.01
_LEAST_FAMILIES = 20
_LARGE_FOR_A_GROUP = 0.10
_LARGE_OVERALL = 0.05


def arrival_drift(
    scorer: Scorer, people: Sequence[Person], *, macro: Macro | None = None
) -> list[str]:
    """Warn where recent arrivals differ from the people that a scorer learned from.

    Parameters
    ----------
    scorer
        The scorer to check.
    people
        The members of recent cases, placed or not. Only working-age people in free cases count.
    macro
        Newer months of the economic series.

    Returns
    -------
    list[str]
        At most one sentence for each feature, field, option of several choices or series, and none
        with fewer than 20 families.
    """
    people = [person for person in people if person.free and person.working_age]
    if len({person.case for person in people}) < _LEAST_FAMILIES:
        return []
    profile, values = scorer.profile, scorer.values(people, macro)
    error = math.sqrt(1 / profile.independent_people + 1 / independent_people(families(people)))
    features = scorer.design.catalogue.features
    comparisons = sum(len(group_names(features[key])) for key in profile.counts)
    sentences = []
    for key, counts in profile.counts.items():
        feature = features[key]
        names = group_names(feature)
        before = np.bincount(group_of(feature, counts[:, 0]), counts[:, 1], len(names))
        before[-1] = max(profile.people - before.sum(), 0)
        before = before / before.sum()
        now = np.bincount(group_of(feature, values[key]), minlength=len(names)) / len(people)
        # On this scale a share's error does not depend on the share.
        z_score = 2 * np.abs(np.arcsin(np.sqrt(now)) - np.arcsin(np.sqrt(before))) / error
        shifted = (z_score > _threshold(comparisons)) & (np.abs(now - before) >= _LARGE_FOR_A_GROUP)
        if shifted.any():
            group = max(np.flatnonzero(shifted), key=lambda index: now[index] - before[index])
            sentences.append(
                f"{now[group]:.0%} of recent adults are {names[group]}, against "
                f"{before[group]:.0%} of those that the scorer learned from."
            )
    return sentences + _series_drift(scorer, values)


def _series_drift(scorer: Scorer, values: Values) -> list[str]:
    sentences = []
    dated = ~np.isnan(values[DAY])
    for name, (low, high, _) in scorer.design.scales.items():
        if not name.startswith(MACRO) or not dated.any():
            continue
        found, series, margin = values[name][dated], feature_label(name), (high - low) / 2
        if np.isnan(found).mean() > 0.5:
            sentences.append(f"“{series}” has no recent figures. Import a newer file.")
        elif not low - margin <= (level := np.nanmedian(found)) <= high + margin:
            sentences.append(
                f"“{series}” is at {level:.1f}, far outside the {low:.1f} to {high:.1f} that the "
                "scorer learned from."
            )
    return sentences


def outcome_drift(
    scorer: Scorer,
    people: Sequence[Person],
    *,
    names: Mapping[str, str] | None = None,
    macro: Macro | None = None,
) -> list[str]:
    """Warn where recent outcomes differ from a scorer's predictions.

    Parameters
    ----------
    scorer
        The scorer to check.
    people
        People on whom it was not trained, since it fits the others by construction.
    names
        What sentences call each affiliate, by its key.
    macro
        Newer months of the economic series.

    Returns
    -------
    list[str]
        At most one sentence overall and one for each affiliate, and none with fewer than 20
        families.
    """
    people = [p for p in people if not why_not_usable(p) and p.affiliate not in scorer.set_aside]
    received = {(person.case, person.affiliate) for person in people}
    if len(received) < _LEAST_FAMILIES:
        return []
    settled = np.array([person.affiliate for person in people], dtype=object)
    employed, family = np.array([p.employed for p in people], dtype=float), families(people)
    matrix = scorer.design.matrix(scorer.values(people, macro))
    where = np.arange(len(people)), places_of(settled.tolist(), scorer.named)
    models = [scorer.model, *scorer.replicates]
    predicted = probability(np.array([model.log_odds(matrix)[where] for model in models]))

    def sentence(place: str, rows: Integers) -> str:
        did = scorer.design.catalogue.wording.did
        return (
            f"{employed[rows].mean():.0%} of {len(rows):,} recent adults{place} {did}, "
            f"where the scorer predicted {predicted[0, rows].mean():.0%}."
        )

    sentences, shift = [], 0.0
    if _is_miscalibrated(employed, predicted, family, _LARGE_OVERALL, comparisons=2):
        sentences.append(sentence("", np.arange(len(people))))
        # Having said that everyone moved, name only affiliates that moved differently.
        shift = float((employed - predicted[0]).mean())
    sizes = Counter(affiliate for _, affiliate in received)
    large = sorted(affiliate for affiliate, size in sizes.items() if size >= _LEAST_FAMILIES)
    for affiliate in large if len(sizes) > 1 else []:
        rows = np.flatnonzero(settled == affiliate)
        own = employed[rows] - shift, predicted[:, rows], family[rows]
        if _is_miscalibrated(*own, _LARGE_FOR_A_GROUP, comparisons=2 * len(large)):
            sentences.append(sentence(f" at {(names or {}).get(affiliate, affiliate)}", rows))
    return sentences


def _is_miscalibrated(
    employed: Floats, predicted: Floats, family: Integers, least: float, comparisons: int
) -> bool:
    """`predicted` has the scorer's row first, then its replicates', whose spread is allowed for."""
    missed = employed - predicted[0]
    by_chance = math.sqrt((predicted[0] * (1 - predicted[0])).sum()) / len(missed)
    error = math.hypot(max(by_chance, error_of_mean(missed, family)), predicted.mean(axis=1).std())
    return bool(abs(missed.mean()) > max(least, _threshold(comparisons) * error))


def _threshold(comparisons: int) -> float:
    return NormalDist().inv_cdf(1 - _FALSE_ALARMS / comparisons / 2)
