"""One model's course through training: tuned, judged on the held-out period, and refitted."""

from dataclasses import dataclass
from typing import Self

from estimation.features import Floats
from estimation.learning import recipes
from estimation.learning.history import History
from estimation.learning.sample import Sample
from estimation.models import Model


@dataclass(frozen=True, eq=False)
class Trial:
    kind: str
    sample: Sample
    settings: recipes.Settings
    cv_log_loss: float
    predicted: Floats  # for everyone, by the fit that never saw the held-out period
    model: Model  # fitted on everyone
    importances: dict[str, float]  # for trees only

    @classmethod
    def run(cls, kind: str, history: History, pulse: recipes.Pulse) -> Self:
        sample = history.sample(kind)
        earlier = sample.take(~history.held)
        settings, loss = recipes.tune(kind, earlier, history.fold, pulse)
        predicted = sample.predicted_by(recipes.fit(kind, earlier, settings))
        if kind == "trees":
            boosted = recipes.boosted(sample, settings)
            return cls(
                kind, sample, settings, loss, predicted, boosted.model, boosted.importances()
            )
        return cls(kind, sample, settings, loss, predicted, recipes.fit(kind, sample, settings), {})
