"""From an agency's history to a scorer and the report on it."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from estimation.fields import Field
from estimation.learning import recipes
from estimation.learning.history import History
from estimation.learning.significance import affiliate_p_value
from estimation.learning.trial import Trial, choose
from estimation.macro import Macro
from estimation.names import MODELS
from estimation.person import FEATURES, Person
from estimation.profile import Profile
from estimation.report import build_report, with_fields
from estimation.reporting import Reporting
from estimation.scorer import Scorer
from estimation.verdict import verdict
from estimation.wording import ENGLISH, Wording

# The share done, from 0 to 1, and what is happening.
OnProgress = Callable[[float, str], object]

# Trees are slower to refit than the logits, and several times as large to store.
_MOST_TREE_REPLICATES = 30


@dataclass(frozen=True, eq=False)
class Training:
    """The result of `train`.

    Attributes
    ----------
    scorer
        The model chosen by cross-validated log-loss, refitted on everyone.
    report
        Plain JSON, whose keys docs/scorers.md lists.
    cases
        The cases that it learned from. Keep them for `compare` and `outcome_drift`.
    scorers
        Every model that was tried, by key. Only the chosen one has replicates.
    """

    scorer: Scorer
    report: dict[str, Any]
    cases: frozenset[str]
    scorers: Mapping[str, Scorer]


def train(
    people: Sequence[Person],
    *,
    macro: Macro | None = None,
    leave_out: Collection[str] = (),
    seed: int = 0,
    on_progress: OnProgress | None = None,
    models: Collection[str] = tuple(MODELS),
    replicates: int = 100,
    synthetic: bool = False,
    today: date | None = None,
    outcome_days: int = 90,
    names: Mapping[str, str] | None = None,
    fields: Sequence[Field] = (),
    outcome: str = "",
    language: str = ENGLISH,
) -> Training:
    """Learn from the working-age members of free cases who have an affiliate and a known outcome.

    Parameters
    ----------
    people
        Everyone in the history. The adults without an outcome show which affiliates report
        unevenly, and those affiliates are scored as new ones are.
    macro
        Monthly economic series to learn from.
    leave_out
        Keys of `FEATURES` not to learn from.
    seed
        The seed for folds, tests and resampling.
    on_progress
        Called with the share done and a description. Whatever it raises stops the training and
        reaches the caller.
    models
        The keys of `MODELS` to try.
    replicates
        The number of bootstrap refits. Trees get at most 30.
    synthetic
        Whether to mark the scorer and its report as made from synthetic data.
    today
        The day as of which outcomes are due. By default it is inferred from the history's dates.
    outcome_days
        The days after arrival at which an outcome is due.
    names
        What sentences call each affiliate, by its key.
    fields
        The agency's own fields to learn from. Any other in `Person.fields` is ignored.
    outcome
        What `Person.employed` means, in words that complete "they were", such as "still living
        there at a year". The default is employment.
    language
        The name of the host language, which `Person.english` stands for.

    Returns
    -------
    Training
        The chosen scorer, the others, and the report.

    Raises
    ------
    NotEnoughData
        If the history is too short or too one-sided.
    ValueError
        If a feature or model is unknown, no model is given, two fields have one key, or a value is
        not of its field's kind.
    """
    _require_known(leave_out, FEATURES, "feature")
    _require_known(models, MODELS, "model")
    kinds = [kind for kind in MODELS if kind in models]
    if not kinds:
        raise ValueError("Choose at least one model.")
    if len({field.key for field in fields}) < len(fields):
        raise ValueError("Two fields have the same key.")
    wording = Wording(outcome, language)
    progress = on_progress or (lambda share, doing: None)
    dividing, testing, resampling = np.random.default_rng(seed).spawn(3)

    progress(0.0, "Reading the history")
    reporting = Reporting.of(people, today, outcome_days)
    history = History(
        people, macro or {}, leave_out, dividing, reporting.set_aside, fields, wording
    )
    # The matrices are small: more threads only fight over them, and with the web server.
    with threadpool_limits(1):
        trials = []
        for done, kind in enumerate(kinds):
            checkpoint = partial(
                progress, 0.05 + 0.7 * done / len(kinds), f"Fitting: {MODELS[kind]}"
            )
            trials.append(Trial.run(kind, history, checkpoint))
        best = choose(trials, trials[0].sample.family[~history.held])

        progress(0.75, "Testing whether affiliates differ")
        tested = history.sample("hierarchical")
        p_value, uneven = affiliate_p_value(tested, testing), bool(reporting.set_aside)
        verdicts = {
            trial.kind: verdict(p_value, trial, len(tested.named), uneven=uneven)
            for trial in trials
        }

        count = min(replicates, _MOST_TREE_REPLICATES) if best.kind == "trees" else replicates
        refits = recipes.bootstrap(best.kind, best.sample, best.settings, resampling)
        refitted = []
        for done in range(count):
            progress(0.8 + 0.2 * done / count, "Measuring the uncertainty")
            refitted.append(next(refits))

        design = history.design
        profile = Profile.of(history.people, history.values, design.features, design.catalogue)
        scorers = {
            trial.kind: Scorer(
                kind=trial.kind,
                settings=trial.settings,
                design=design,
                named=trial.sample.named,
                model=trial.model,
                profile=profile,
                macro=history.macro,
                left_out=tuple(feature for feature in FEATURES if feature in leave_out),
                tells_affiliates_apart=verdicts[trial.kind]["tells_affiliates_apart"],
                synthetic=synthetic,
                set_aside=reporting.set_aside,
            )
            for trial in trials
        }
        scorer = scorers[best.kind] = replace(scorers[best.kind], replicates=tuple(refitted))
        report = {"seed": seed, "verdict": verdicts[best.kind]}
        report |= build_report(history, trials, scorer, reporting, names or {})
        report = with_fields(report, fields, scorer, people)
    progress(1.0, "Done")
    return Training(scorer, report, history.cases, scorers)


def _require_known(given: Collection[str], known: Collection[str], what: str) -> None:
    for name in given:
        if name not in known:
            raise ValueError(f"There is no {what} '{name}'. Choose from {', '.join(known)}.")
