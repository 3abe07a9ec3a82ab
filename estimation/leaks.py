"""Warnings that a field may have been filled in once the outcome was known.

Such a field predicts the past very well, and says nothing about a family that is yet to be placed.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from estimation import metrics
from estimation.features import Floats, families
from estimation.field_coding import Coding, recorded
from estimation.fields import CHOICE, Field
from estimation.groups import group_of
from estimation.learning.sample import Mask
from estimation.person import Person

# A field counts as absent where it is filled in at most this often, beside its rate elsewhere.
_ABSENT = 0.1
# Its absence means little unless this many families would otherwise have had it.
_LEAST_EXPECTED = 8
_NEAR_PERFECT_AUC = 0.9
_NEAR_CERTAIN, _BY_CHANCE = 0.98, 1e-10


def leak_sign(field: Field, everyone: Sequence[Person]) -> str | None:
    """Give the first sign of a leak, as a clause."""
    adults = [person for person in everyone if person.working_age and person.free]
    return next(_signs(field, adults), None)


def leak_warning(label: str, sign: str | None) -> str | None:
    return sign and (
        f"“{label}” may leak the outcome: {sign}. If it is not known when a case is placed, "
        "the scorer looks better than it is, so train again without it."
    )


def _signs(field: Field, adults: Sequence[Person]) -> Iterator[str]:
    filled = np.array([value not in (None, set()) for value in recorded(field, adults)])
    outcome = np.array([person.employed for person in adults], dtype=float)
    known, family = ~np.isnan(outcome), families(adults)
    arrived = known | np.array([person.arrived_on is not None for person in adults])

    def only(here: Mask, there: Mask) -> bool:
        rate = filled[here].mean() if here.any() else 0.0
        enough = rate * len(set(family[there])) >= _LEAST_EXPECTED
        return bool(enough and filled[there].mean() <= _ABSENT * rate)

    if any(person.arrived_on for person in adults) and only(arrived, ~arrived):
        yield "it is hardly ever filled in before arrival"
    if only(known, arrived & ~known):
        yield "it is hardly ever filled in until the outcome is known"
    for answer, word in ((1, "yes"), (0, "no")):
        if only(outcome == answer, outcome == 1 - answer):
            yield f"it is hardly ever filled in unless the outcome is “{word}”"
    judged = [person for person in adults if person.employed is not None]
    coding, outcome, family = Coding.learn(field, judged), outcome[known], family[known]
    for feature, values in zip(coding.features(), coding.values(judged).values(), strict=True):
        group = np.unique(group_of(feature, values), return_inverse=True)[1]
        share = np.bincount(group, outcome) / np.bincount(group)
        sizes = np.array([len(set(family[group == each])) for each in range(len(share))])
        # Small groups count as average, or many categories would seem to predict anything.
        leaning = outcome.mean() + (share - outcome.mean()) * (sizes >= 2 * _LEAST_EXPECTED)
        ranked = field.kind != CHOICE and _is_near_perfect(outcome, values)
        if ranked or _is_near_perfect(outcome, leaning[group]):
            yield "it predicts the outcome almost perfectly"
        if ((share >= _NEAR_CERTAIN) & (outcome.mean() ** sizes < _BY_CHANCE)).any() and (
            outcome.mean() < 0.8
        ):
            yield "for some of its values the outcome is almost always “yes”"


def _is_near_perfect(outcome: Floats, values: Floats) -> bool:
    rows = ~np.isnan(values)
    if min((outcome[rows] == answer).sum() for answer in (0, 1)) < 2 * _LEAST_EXPECTED:
        return False
    auc = metrics.auc(outcome[rows], values[rows]) or 0.0
    return max(auc, 1 - auc) >= _NEAR_PERFECT_AUC
