"""The demo's first scorer."""

from django.utils import timezone

import estimation
from annie.cases.outcome_kinds import chosen_outcome
from annie.scoring import selectors
from annie.scoring.models import ScorerVersion
from annie.scoring.scores import people_to_learn_from
from annie.scoring.services.training import store_candidate
from annie.tenancy.actor import Actor

# Trying all six models takes several times as long. A worker does that once the demo is up.
_MODELS = ("constant", "hierarchical")
_REPLICATES = 30


def train_first_scorer(officer: Actor) -> ScorerVersion:
    outcome = chosen_outcome()
    training = estimation.train(
        people_to_learn_from(selectors.history(), outcome),
        macro=selectors.economic_series(),
        models=_MODELS,
        replicates=_REPLICATES,
        synthetic=True,
        today=timezone.localdate(),
        names=selectors.affiliate_names(),
    )
    return store_candidate(
        actor=officer, training=training, known=selectors.outcomes_known(outcome)
    )
