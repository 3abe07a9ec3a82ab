"""One model's course through training: tuned, judged on the held-out period, and refitted."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from estimation.features import Floats, Integers
from estimation.learning import recipes
from estimation.learning.history import History
from estimation.learning.sample import Sample
from estimation.metrics import error_of_mean
from estimation.models import Model


@dataclass(frozen=True, eq=False)
class Trial:
    kind: str
    sample: Sample
    settings: recipes.Settings
    cv_losses: Floats  # for everyone before the held-out period
    predicted: Floats  # for everyone, by the fit that never saw the held-out period
    model: Model  # fitted on everyone
    importances: dict[str, float]  # for trees only

    @property
    def cv_log_loss(self) -> float:
        return float(self.cv_losses.mean())

    @classmethod
    def run(cls, kind: str, history: History, checkpoint: recipes.Checkpoint) -> Self:
        sample = history.sample(kind)
        earlier = sample.take(~history.held)
        settings, loss = recipes.tune(kind, earlier, history.fold, checkpoint)
        predicted = sample.predicted_by(recipes.fit(kind, earlier, settings))
        if kind == "trees":
            boosted = recipes.boosted(sample, settings)
            return cls(
                kind, sample, settings, loss, predicted, boosted.model, boosted.importances()
            )
        return cls(kind, sample, settings, loss, predicted, recipes.fit(kind, sample, settings), {})


def choose(trials: Sequence[Trial], family: Integers) -> Trial:
    """The least cross-validated log-loss. Within a standard error, the hierarchical logit wins.

    So close a lead is mostly luck, and no other model can tell small affiliates apart.
    """
    best = min(trials, key=lambda trial: trial.cv_log_loss)
    preferred = next((trial for trial in trials if trial.kind == "hierarchical"), best)
    lead = preferred.cv_losses - best.cv_losses
    return best if lead.mean() > error_of_mean(lead, family) else preferred
