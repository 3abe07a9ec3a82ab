"""The report on a training run, as plain JSON. docs/scorers.md lists its keys."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from estimation import metrics
from estimation.features import DAY, MACRO, Floats, Integers, feature_label
from estimation.field_coding import LEAST_FAMILIES
from estimation.fields import Field
from estimation.groups import group_of, group_titles
from estimation.leaks import leak_sign, leak_warning
from estimation.learning.history import History
from estimation.learning.trial import Trial
from estimation.models import Linear, Model, places_of, probability
from estimation.names import MODELS
from estimation.person import FEATURES, Person
from estimation.reporting import Reporting
from estimation.scorer import Scorer
from estimation.uncertainty import uncertainty

# The share in work of a smaller group would give away one person's outcome.
LEAST_SHOWN = 5
_MOST_LOCAL_COEFFICIENTS = 40
_SHORT_HISTORY = 500


def build_report(
    history: History,
    trials: Sequence[Trial],
    scorer: Scorer,
    reporting: Reporting,
    names: Mapping[str, str],
) -> dict[str, Any]:
    chosen = next(trial for trial in trials if trial.kind == scorer.kind)
    uneven = _uneven_reporting(history, reporting, names)
    held = chosen.sample.take(history.held)
    return {
        "version": 1,
        "synthetic": scorer.synthetic,
        "default": scorer.kind,
        "choice": _choice(trials, chosen),
        "replicates": len(scorer.replicates),
        "data": _data(history, scorer),
        "warnings": [*filter(None, [uneven]), *_warnings(history, chosen)],
        "reporting": {"warning": uneven, "affiliates": reporting.rows()},
        "models": [_model(history, trial) for trial in trials],
        "calibration_by": _calibration_by(history, chosen),
        "affiliates": _affiliates(history, chosen, scorer),
        **history.wording.entry(),
        "uncertainty": uncertainty(scorer, held.matrix, held.place),
    }


def with_fields(
    report: dict[str, Any], fields: Sequence[Field], scorer: Scorer, everyone: Sequence[Person]
) -> dict[str, Any]:
    """Add what became of each field that was asked for, and put its warnings first."""
    rows = []
    for field in fields:
        keys = [key for key, f in scorer.design.catalogue.features.items() if f.own == field.key]
        leak = leak_warning(field.label, leak_sign(field, everyone))
        unused = (
            f"“{field.label}” is unused: it does not divide people into groups of at least "
            f"{LEAST_FAMILIES} families."
        )
        rows.append(
            {"key": field.key, "label": field.label, "kind": field.kind, "used": bool(keys)}
            | {"leaks": bool(leak), "warning": leak if keys else unused, "calibration_by": keys}
        )
    warnings = [row["warning"] for row in rows if row["warning"]]
    return report | {"fields": rows, "warnings": warnings + report["warnings"]} if rows else report


def _choice(trials: Sequence[Trial], chosen: Trial) -> str:
    label = MODELS[chosen.kind]
    if len(trials) == 1:
        return f"Chosen: {label}, the only model that was asked for."
    if chosen.cv_log_loss <= min(trial.cv_log_loss for trial in trials):
        return f"Chosen: {label}, which has the least cross-validated log-loss."
    return (
        f"Chosen: {label}. Its cross-validated log-loss is within one standard error of the least, "
        "and it alone gives small affiliates their own scores."
    )


def _data(history: History, scorer: Scorer) -> dict[str, Any]:
    def period(rows: Any) -> dict[str, Any]:
        return _totals([person for person, kept in zip(history.people, rows, strict=True) if kept])

    used = history.design.features
    return _totals(history.people) | {
        "affiliates": len(scorer.affiliates),
        "training": period(~history.held),
        "held_out": period(history.held) | {"by_date": history.held_by_date},
        "not_used": [{"reason": why, "people": n} for why, n in history.unused.most_common()],
        "features": [feature for feature in FEATURES if feature in used],
        "left_out": list(scorer.left_out),
        "absent": [f for f in FEATURES if f not in used and f not in scorer.left_out],
        "macro": list(scorer.macro),
    }


def _totals(people: Sequence[Person]) -> dict[str, Any]:
    days = [person.day.isoformat() for person in people if person.day]
    return {
        "people": len(people),
        "families": len({person.case for person in people}),
        "employed": sum(bool(person.employed) for person in people),
        "first_day": min(days, default=None),
        "last_day": max(days, default=None),
    }


def _model(history: History, trial: Trial) -> dict[str, Any]:
    held, employed = history.held, trial.sample.employed
    judged = employed[held], trial.predicted[held]
    importances = sorted(trial.importances.items(), key=lambda pair: -pair[1])
    return {
        "key": trial.kind,
        "label": MODELS[trial.kind],
        "settings": dict(trial.settings),
        "affiliates_told_apart": len(trial.sample.named),
        "cv_log_loss": trial.cv_log_loss,
        "training_error": metrics.summary(employed[~held], trial.predicted[~held])["error"],
        **metrics.summary(*judged),
        "roc": metrics.roc_points(*judged),
        "calibration": metrics.calibration_points(*judged),
        "coefficients": _coefficients(trial),
        "importances": [{"label": label, "value": round(share, 4)} for label, share in importances],
    }


def _coefficients(trial: Trial) -> list[dict[str, Any]]:
    """Every shared coefficient, then the largest departures at affiliates. None is zero."""
    model, sample = trial.model, trial.sample
    if not isinstance(model, Linear):
        return []

    def rows(columns: Integers, values: Floats, affiliate: str | None) -> list[dict[str, Any]]:
        listed = [("Constant", "constant")]
        listed += [(sample.design.label(c), sample.design.columns[c].role) for c in columns]
        return [
            {"label": label, "role": role, "affiliate": affiliate, "value": value}
            for (label, role), value in zip(listed, values.tolist(), strict=True)
            if value
        ]

    local = [
        row
        for affiliate, effects in zip(sample.named, model.effects, strict=False)
        for row in rows(model.varying, effects, affiliate)
    ]
    local.sort(key=lambda row: -abs(row["value"]))
    return rows(model.columns, model.shared, None) + local[:_MOST_LOCAL_COEFFICIENTS]


def _calibration_by(history: History, trial: Trial) -> dict[str, list[dict[str, Any]]]:
    """On the held-out period, and also by features that the scorer was not allowed to see."""
    employed, predicted = trial.sample.employed, trial.predicted

    features, family = history.design.catalogue.features, trial.sample.family

    def table(names: Sequence[str], group: Integers, families: int = 1) -> list[dict[str, Any]]:
        return [
            {"group": name} | metrics.agreement(employed[rows], predicted[rows])
            for index, name in enumerate(names)
            if (rows := history.held & (group == index)).sum() >= LEAST_SHOWN
            and len(set(family[rows])) >= families
        ]

    tables = {
        key: table(
            group_titles(features[key]),
            group_of(features[key], history.values[key]),
            # One large family could make up a whole group of a case's field.
            families=LEAST_SHOWN if features[key].own else 1,
        )
        for key in ("sex", "origin", "age", *(key for key in features if features[key].own))
    }
    settled = [person.affiliate for person in history.people]
    affiliates = sorted(set(settled))
    return tables | {"affiliate": table(affiliates, places_of(settled, affiliates))}


def _affiliates(history: History, trial: Trial, scorer: Scorer) -> list[dict[str, Any]]:
    """Each affiliate's record, and its predicted share in work had everyone gone there."""
    places = places_of(scorer.affiliates, scorer.named)

    def for_everyone(model: Model) -> Floats:
        return probability(model.log_odds(trial.sample.matrix)).mean(axis=0)[places]

    shares = for_everyone(scorer.model).round(4).tolist()
    low = high = [None] * len(shares)
    if scorer.replicates:
        drawn = [for_everyone(model) for model in scorer.replicates]
        low, high = np.quantile(drawn, [0.05, 0.95], axis=0, method="weibull").round(4).tolist()
    settled = places_of([person.affiliate for person in history.people], scorer.affiliates)
    in_work = np.bincount(settled, trial.sample.employed).tolist()
    rows = [
        {
            "affiliate": affiliate,
            "people": count,
            "observed": round(in_work[index] / count, 4) if count >= LEAST_SHOWN else None,
            "predicted": shares[index],
            "low": low[index],
            "high": high[index],
        }
        for index, (affiliate, count) in enumerate(scorer.profile.outcomes.items())
    ]
    return sorted(rows, key=lambda row: -row["predicted"])


def _uneven_reporting(
    history: History, reporting: Reporting, names: Mapping[str, str]
) -> str | None:
    if not reporting.set_aside:
        return None
    done = (
        "Too little other history is left, so this scorer scores all affiliates alike."
        if history.ignores_affiliates
        else "So any affiliate named here is set aside: it is scored as a new one would be."
    )
    finding = reporting.finding(names, history.wording)
    return f"{finding} {done} Record the missing outcomes, then train again."


def _warnings(history: History, trial: Trial) -> Iterator[str]:
    count, did = len(history.people), history.wording.did
    if count < _SHORT_HISTORY:
        yield f"With only {count} outcomes, the scores and the figures on them are rough."
    if not history.held_by_date:
        yield (
            "The dates do not divide this history into an earlier and a later part, so a random "
            "fifth of the families was held out. Expect new arrivals to be predicted less well."
        )
    unknown = history.unused["Outcome not known"]
    if unknown > count / 3:
        yield (
            f"The outcome is not known for {unknown:,} adults. If outcomes are recorded more often "
            f"for people who {did}, or at some affiliates, the scores are biased."
        )
    dated = ~np.isnan(history.values[DAY])
    for name, values in history.values.items():
        if name.startswith(MACRO) and name not in history.design.features:
            yield f"“{feature_label(name)}” is unused: it has no varying figures for these dates."
        elif name.startswith(MACRO) and (gaps := int(np.isnan(values[dated]).sum())):
            yield f"“{feature_label(name)}” has no figure for the dates of {gaps:,} people."
    held = trial.sample.take(history.held)
    predicted = trial.predicted[history.held]
    missed, to = held.employed - predicted, "to be" if history.wording.outcome else "to"
    if abs(missed.mean()) > max(0.05, 2.58 * metrics.error_of_mean(missed, held.family)):
        yield (
            f"In the held-out period {held.employed.mean():.0%} {did}, where "
            f"{predicted.mean():.0%} were predicted {to}. Trust the order of the scores more than "
            "their level."
        )
