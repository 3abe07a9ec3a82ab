"""A candidate against the active scorer, on outcomes that neither prediction has seen.

A stored scorer is fitted on everything, so a new candidate has usually seen every outcome there
is. What it keeps for this purpose is its recipe (model, settings and design), which can be
refitted without the families that it is then judged on.
"""

from collections.abc import Collection, Sequence
from functools import partial
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from estimation import metrics
from estimation.errors import NotEnoughData
from estimation.features import Floats, Integers, families
from estimation.learning import recipes
from estimation.learning.history import LEAST_FAMILIES_OF_AN_OUTCOME, LEAST_PEOPLE
from estimation.learning.sample import Mask, Sample, assign_folds
from estimation.macro import Macro
from estimation.person import Person, why_not_usable
from estimation.scorer import Scorer
from estimation.training import OnProgress

LEAST_NEW_PEOPLE = 50
# A difference in log-loss too small to be worth a change, however sure it is.
_NEGLIGIBLE = 0.001

_BASES = {
    "unseen": "They were compared on {n:,} outcomes that neither was trained on.",
    "new": (
        "They were compared on {n:,} outcomes that the active scorer was not trained on. The "
        "candidate was refitted without each of these families before predicting it."
    ),
    "refitted": (
        f"Fewer than {LEAST_NEW_PEOPLE} outcomes are new to the active scorer, so their methods "
        "were compared: on all {n:,} outcomes, with both refitted without each family before "
        "predicting it."
    ),
}
_HEADLINES = {
    "candidate": "The candidate predicts better than the active scorer.",
    "active": "The active scorer predicts better than the candidate.",
    None: "Neither scorer clearly predicts better.",
}


def compare(
    candidate: Scorer,
    active: Scorer,
    people: Sequence[Person],
    *,
    seen_by_active: Collection[str],
    seen_by_candidate: Collection[str] | None = None,
    macro: Macro | None = None,
    seed: int = 0,
    on_progress: OnProgress | None = None,
) -> dict[str, Any]:
    """Compare two scorers by their log-loss on outcomes that neither prediction has seen.

    Parameters
    ----------
    candidate
        The scorer that may replace the active one.
    active
        The scorer in use.
    people
        The whole history.
    seen_by_active
        The cases on which the active scorer was trained, from `Training.cases`.
    seen_by_candidate
        The same for the candidate. The default is every case.
    macro
        Newer months of the economic series. The default is the candidate's own.
    seed
        The seed for dividing families into folds.
    on_progress
        Called between refits with a share of 0 and a description. Whatever it raises reaches the
        caller.

    Returns
    -------
    dict[str, Any]
        Plain JSON. `better` is "candidate", "active" or None, which `headline` puts in words.
        `basis` and `detail` say which outcomes were used, and `people` and `employed` count them.
        `candidate` and `active` hold each one's metrics, and `log_loss_gain` has a 95% interval.

    Raises
    ------
    NotEnoughData
        If there are too few known outcomes of either kind.
    """
    # Judged on unevenly reported outcomes, the scorer that they fooled would win.
    set_aside = {*candidate.set_aside, *active.set_aside}
    people = [p for p in people if not why_not_usable(p) and p.affiliate not in set_aside]
    cases = np.array([person.case for person in people], dtype=object)
    employed = np.array([person.employed for person in people], dtype=float)
    family = families(people)
    rarer = min(len(set(family[employed == value])) for value in (0, 1))
    if len(people) < LEAST_PEOPLE or rarer < LEAST_FAMILIES_OF_AN_OUTCOME:
        raise NotEnoughData("There are too few known outcomes to compare two scorers on.")
    # Whichever was trained later knows more months of the economy; let both read them.
    macro = macro or candidate.macro
    checkpoint = partial(on_progress or (lambda share, doing: None), 0.0, "Comparing the scorers")

    new = _outside(cases, seen_by_active)
    unseen = new & _outside(cases, cases if seen_by_candidate is None else seen_by_candidate)
    if unseen.sum() >= LEAST_NEW_PEOPLE:
        basis, rows = "unseen", unseen
    elif new.sum() >= LEAST_NEW_PEOPLE:
        basis, rows = "new", new
    else:
        basis, rows = "refitted", np.ones(len(people), dtype=bool)
    fold = np.full(len(people), -1)
    fold[rows] = assign_folds(family[rows], employed[rows], np.random.default_rng(seed))

    def predicted(scorer: Scorer, refit: bool) -> Floats:
        sample = Sample.of(people, scorer.values(people, macro), scorer.design, scorer.named)
        if not refit:
            return sample.take(rows).predicted_by(scorer.model)
        return recipes.out_of_fold(scorer.kind, sample, scorer.settings, fold, checkpoint)[rows]

    with threadpool_limits(1):
        by_candidate = predicted(candidate, refit=basis != "unseen")
        by_active = predicted(active, refit=basis == "refitted")
    return _result(basis, employed[rows], family[rows], by_candidate, by_active)


def _outside(cases: Any, seen: Collection[str]) -> Mask:
    known = frozenset(seen)
    return np.array([case not in known for case in cases])


def _result(
    basis: str, employed: Floats, family: Integers, candidate: Floats, active: Floats
) -> dict[str, Any]:
    gain = metrics.losses(employed, active) - metrics.losses(employed, candidate)
    mean, margin = float(gain.mean()), metrics.Z_95 * metrics.error_of_mean(gain, family)
    clear = abs(mean) > max(margin, _NEGLIGIBLE)
    better = ("candidate" if mean > 0 else "active") if clear else None
    return {
        "better": better,
        "headline": _HEADLINES[better],
        "basis": basis,
        "detail": _BASES[basis].format(n=len(employed)),
        "people": len(employed),
        "employed": int(employed.sum()),
        "candidate": metrics.summary(employed, candidate),
        "active": metrics.summary(employed, active),
        "log_loss_gain": {"value": mean, "low": mean - margin, "high": mean + margin},
    }
