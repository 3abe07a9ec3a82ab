"""The six models behind one interface: tune by cross-validation, fit, and bootstrap."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product

import numpy as np

from estimation.features import Floats, Integers
from estimation.learning import logits
from estimation.learning.boosting import BoostedFit
from estimation.learning.hierarchical import HierarchicalFit
from estimation.learning.sample import Sample
from estimation.metrics import losses
from estimation.models import Model
from estimation.person import Person

Settings = Mapping[str, float]
# Called between fits, so that a long search can be cancelled.
Checkpoint = Callable[[], object]

# The paper merges affiliates that have received fewer people than this, children included.
MERGED_BELOW = 200
_LASSO_STRENGTHS = (12.0, 7.0, 4.5, 3.0, 2.0, 1.3, 0.8, 0.4)
_TREE_DEPTHS = (2, 4)
_TREE_RATES = (0.04, 0.12)
_MOST_TREES = 150


def named_affiliates(kind: str, people: Sequence[Person]) -> list[str]:
    """The affiliates that this model tells apart, given everyone in its training cases."""
    if kind in ("constant", "logit"):
        return []
    received = Counter(person.affiliate for person in people if person.affiliate)
    least = 1 if kind == "hierarchical" else MERGED_BELOW
    return sorted(affiliate for affiliate, count in received.items() if count >= least)


def fit(kind: str, sample: Sample, settings: Settings) -> Model:
    match kind:
        case "constant":
            return logits.constant(sample)
        case "logit":
            return logits.logit(sample)
        case "logit_by_affiliate":
            return logits.logit_by_affiliate(sample)
        case "lasso":
            return logits.lasso(sample, settings["strength"])
        case "trees":
            return boosted(sample, settings).model
        case _:
            return HierarchicalFit(sample).model


def boosted(sample: Sample, settings: Settings) -> BoostedFit:
    return BoostedFit(sample, int(settings["depth"]), settings["rate"], int(settings["trees"]))


def out_of_fold(
    kind: str, sample: Sample, settings: Settings, fold: Integers, checkpoint: Checkpoint
) -> Floats:
    """Each person's probability under a fit that never saw their fold."""
    predicted = np.full(len(fold), np.nan)
    for fitting, judging, rows in sample.split(fold):
        checkpoint()
        predicted[rows] = judging.predicted_by(fit(kind, fitting, settings))
    return predicted


def tune(
    kind: str, sample: Sample, fold: Integers, checkpoint: Checkpoint
) -> tuple[Settings, Floats]:
    """The settings with the least cross-validated log-loss, and each person's such loss.

    The best of many tries flatters a model with many settings. So for these losses, each
    fold is judged under the settings that the other folds prefer.
    """
    tried: Iterator[tuple[Settings, Floats]]
    if kind == "trees":
        tried = _tree_trials(sample, fold, checkpoint)
    else:
        grid = [{"strength": s} for s in _LASSO_STRENGTHS] if kind == "lasso" else [{}]
        tried = ((each, out_of_fold(kind, sample, each, fold, checkpoint)) for each in grid)
    settings, predicted = zip(*tried, strict=True)
    by_person = losses(sample.employed, np.array(predicted))
    by_fold = np.array([np.bincount(fold, each) for each in by_person])
    total = by_fold.sum(axis=1, keepdims=True)
    chosen_without = (total - by_fold).argmin(axis=0)
    return settings[total.argmin()], by_person[chosen_without[fold], np.arange(len(fold))]


def _tree_trials(
    sample: Sample, fold: Integers, checkpoint: Checkpoint
) -> Iterator[tuple[Settings, Floats]]:
    for depth, rate in product(_TREE_DEPTHS, _TREE_RATES):
        predicted = np.zeros((_MOST_TREES, len(fold)))
        for fitting, judging, rows in sample.split(fold):
            checkpoint()
            predicted[:, rows] = BoostedFit(fitting, depth, rate, _MOST_TREES).by_stage(judging)
        for trees in range(10, _MOST_TREES + 1, 10):
            yield {"depth": depth, "rate": rate, "trees": trees}, predicted[trees - 1]


def bootstrap(
    kind: str, sample: Sample, settings: Settings, random: np.random.Generator
) -> Iterator[Model]:
    """Endless refits on resampled families."""
    if kind == "hierarchical":
        yield from HierarchicalFit(sample).replicates(random)
    while True:
        yield fit(kind, sample.resampled(random), settings)
