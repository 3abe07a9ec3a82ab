"""What an agency's own fields gain and cost a scorer, in synthetic worlds.

python -m benchmarks.fields [gain] [skew] [coverage] [--seeds N] [--first-seed N] [--all-models]
"""

import argparse
from collections.abc import Collection, Sequence
from functools import partial

import numpy as np
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import estimation
from benchmarks.scorers import (
    JUDGED_ADULTS,
    MACRO,
    NAMES,
    Year,
    coverage,
    history,
    next_year,
    timed,
    where_settled,
    with_error,
)
from estimation import MODELS, Field, Person, Scorer, metrics
from estimation.features import Floats
from estimation.synthetic.field_worlds import EARNINGS, NOISE, OCCUPATION, FieldWorld, log_earnings

# Seeds below this were seen while the priors were being settled.
FIRST_SEED = 100
TICKED = {
    "Nothing": (),
    "Ten fields of noise (placebo)": NOISE,
    "Occupation": (OCCUPATION,),
    "Occupation and the noise": (OCCUPATION, *NOISE),
}


def scorers(
    people: Sequence[Person], fields: Sequence[Field], models: Collection[str]
) -> dict[str, Scorer]:
    training = estimation.train(people, macro=MACRO, fields=fields, models=models, replicates=0)
    default = {"Default": training.scorer} if len(models) > 1 else {}
    return {MODELS[kind]: scorer for kind, scorer in training.scorers.items()} | default


def gain(seeds: range, models: Collection[str]) -> None:
    shares: dict[tuple[str, str], list[float]] = {}
    for seed in seeds:
        world = FieldWorld("paper", seed, occupation=0.7)
        past, year = history(world), Year(world, seed)
        for ticked, fields in TICKED.items():
            for model, scorer in scorers(past, fields, models).items():
                # These two cannot rank affiliates.
                if scorer.kind not in ("constant", "logit"):
                    shares.setdefault((model, ticked), []).append(year.share_of_gain(scorer))
    print("| Scorer | Ticked | Share of the true gain | Change, points |\n|---|---|---|---|")
    for (model, ticked), found in sorted(shares.items(), key=lambda pair: pair[0][0]):
        change = with_error(np.subtract(found, shares[model, "Nothing"]).tolist()).replace("%", "")
        print(f"| {model} | {ticked} | {with_error(found)} | {change} |", flush=True)


def tuned_logit(past: Sequence[Person], judged: Sequence[Person], plain: Scorer) -> Floats:
    """The rival has the features of the paper's logit, and the very logarithm that is true."""

    def inputs(people: Sequence[Person]) -> Floats:
        columns = plain.design.having("main", "square", "by_sex", "macro")
        matrix = plain.design.matrix(plain.values(people))[:, columns]
        return np.column_stack([matrix, list(map(log_earnings, people))])

    adults = [person for person in past if person.working_age]
    search = GridSearchCV(
        make_pipeline(StandardScaler(), LogisticRegression(max_iter=1000)),
        {"logisticregression__C": np.logspace(-3, 2, 11)},
        scoring="neg_log_loss",
    ).fit(inputs(adults), [person.employed for person in adults])
    return np.array(search.predict_proba(inputs(judged))[:, 1])


def skew(seeds: range, models: Collection[str]) -> None:
    """Affiliates are alike here, so the rival's form is exactly right."""
    losses: dict[str, list[float]] = {}
    for seed in seeds:
        world = FieldWorld("flat", seed, earnings=0.25)
        past = history(world)
        adults = [person for person in next_year(world, JUDGED_ADULTS) if person.working_age]
        plain = estimation.train(past, macro=MACRO, models=["logit"], replicates=0).scorer
        found = {"Logit without the field": plain} | scorers(past, [EARNINGS], models)
        predicted = {"Tuned logit": tuned_logit(past, adults, plain)} | {
            label: where_settled(adults, scorer.probabilities(adults, NAMES))
            for label, scorer in found.items()
        }
        employed = np.array([person.employed for person in adults], dtype=float)
        for label, chances in predicted.items():
            losses.setdefault(label, []).append(float(metrics.losses(employed, chances).mean()))
    print("| Scorer | Log-loss | Above the tuned logit | In the worst seed |\n|---|---|---|---|")
    for label, each in losses.items():
        above = np.subtract(each, losses["Tuned logit"])
        error = above.std(ddof=1) / len(above) ** 0.5
        cells = f"{np.mean(each):.4f} | {above.mean():.4f} ± {error:.4f} | {above.max():.4f}"
        print(f"| {label} | {cells} |", flush=True)


def intervals(seeds: range, models: Collection[str]) -> None:
    """Occupation is ticked where it matters much, a little and, as a placebo, not at all."""
    worlds = {
        f"occupation={size}": partial(FieldWorld, "paper", occupation=size)
        for size in (0.7, 0.3, 0)
    }
    coverage(seeds, worlds, [OCCUPATION])


def main() -> None:
    parts = {"gain": gain, "skew": skew, "coverage": intervals}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="gain, skew or coverage (default: all)")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--first-seed", type=int, default=FIRST_SEED)
    parser.add_argument("--all-models", action="store_true", help="not only the hierarchical logit")
    options = parser.parse_args()
    if not set(options.parts) <= set(parts) or options.seeds < 2:
        parser.error("choose from gain, skew and coverage, with at least 2 seeds")
    seeds = range(options.first_seed, options.first_seed + options.seeds)
    for name in options.parts or parts:
        with timed(f"\nAll of {name}"):
            parts[name](seeds, MODELS if options.all_models else ["hierarchical"])


if __name__ == "__main__":
    main()
