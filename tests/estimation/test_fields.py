import json
from dataclasses import replace
from functools import cache
from random import Random

import numpy as np
import pytest

import estimation
from estimation import Field, InvalidScorer, Scorer
from estimation.leaks import leak_sign
from estimation.synthetic.field_worlds import EARNINGS, NOISE, OCCUPATION, FieldWorld
from tests.estimation.examples import NAMES, changed, history, next_year, quick

pytestmark = pytest.mark.slow

WORLD = FieldWorld("flat", 50, occupation=1.0, earnings=0.25)
PAST, NEXT = history(WORLD), next_year(WORLD)
FIELDS = (OCCUPATION, EARNINGS, *NOISE[2:4])
STAYED = "still living there at a year"


@cache
def trained():
    return quick(PAST, fields=FIELDS, replicates=3)


def error(scorer):
    return np.abs(scorer.probabilities(NEXT, NAMES) - WORLD.probabilities(NEXT)).mean()


def given(people, **values):
    return [replace(person, fields={**person.fields, **values}) for person in people]


def test_fields_that_are_not_ticked_change_nothing():
    carried, bare = quick(PAST), quick(changed(PAST, fields={}))
    assert carried.report == bare.report
    assert carried.scorer.to_dict() == bare.scorer.to_dict()
    assert carried.scorer.to_dict()["version"] == 1
    assert not {"fields", "wording"} & {*carried.report, *carried.scorer.to_dict()}


def test_a_field_that_differs_by_affiliate_is_found_and_noise_is_not():
    plain, noisy = quick(PAST).scorer, quick(PAST, fields=NOISE).scorer
    assert error(trained().scorer) < 0.7 * error(plain)
    assert trained().scorer.tells_affiliates_apart
    assert error(noisy) < 1.03 * error(plain)


@pytest.mark.parametrize("model", ["logit", "logit_by_affiliate", "lasso", "trees"])
def test_every_model_learns_from_a_skewed_number(model):
    assert error(quick(PAST, model, fields=[EARNINGS]).scorer) < 0.9 * error(
        quick(PAST, model).scorer
    )


def test_a_stored_scorer_gives_the_same_scores_whatever_the_order_of_its_keys():
    scorer = trained().scorer
    loaded = Scorer.from_dict(json.loads(json.dumps(scorer.to_dict(), sort_keys=True)))
    assert scorer.to_dict()["version"] == 2
    assert loaded.fields == scorer.fields
    assert (loaded.bootstrapped(NEXT, NAMES) == scorer.bootstrapped(NEXT, NAMES)).all()


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data["fields"].pop(),
        lambda data: data["fields"][0].update(kind="date"),
        lambda data: data["fields"][0]["options"].pop(),
        lambda data: data["fields"][1]["points"].reverse(),
        lambda data: data.update(wording={"outcome": 3}),
    ],
)
def test_a_damaged_field_is_refused(damage):
    data = trained().scorer.to_dict()
    damage(data)
    with pytest.raises(InvalidScorer, match="damaged"):
        Scorer.from_dict(data)


def test_what_is_true_of_one_large_family_is_not_kept():
    def kept(earnings, occupation):
        family = changed(
            given(NEXT[:15], earnings=earnings, occupation=occupation), case="One", free=True
        )
        labelled = replace(OCCUPATION, options={occupation: occupation.upper()})
        training = quick([*PAST, *family], fields=[labelled, EARNINGS])
        return json.dumps([training.scorer.to_dict(), training.report])

    assert kept(7_654_321.0, "judge") == kept(1e300, "general")


def test_unseen_categories_and_extreme_values_score_as_their_neighbours_do():
    def scores(**values):
        return trained().scorer.probabilities(given(NEXT[:5], **values), NAMES).tolist()

    assert scores(occupation="astronaut") == scores(occupation="rare trade 1")
    assert scores(occupation="astronaut") != scores(occupation="farmer")
    assert scores(earnings=float("inf")) == scores(earnings=10**9) != scores(earnings=0)
    assert scores(earnings=float("nan")) == scores(earnings=None)
    with pytest.raises(ValueError, match="“Past earnings” must be a number"):
        scores(earnings="lots")


@pytest.mark.parametrize("kind", estimation.FIELD_KINDS)
def test_a_field_that_is_empty_or_singles_out_a_few_is_unused(kind):
    usual, rare = {
        "yes_no": (False, True), "number": (0, 5), "choice": ("a", "b"), "choices": (["a"], ["b"])
    }[kind]  # fmt: skip
    people = [*given(PAST[:8], x=rare), *given(PAST[8:], x=usual)]
    training = quick(people, "logit", fields=[Field("x", "X", kind), Field("y", "Y", kind)])
    assert training.scorer.fields == ()
    assert [w[:13] for w in training.report["warnings"][:2]] == ["“X” is unused", "“Y” is unused"]


def test_explanations_calibration_and_drift_name_the_field():
    scorer, report = trained().scorer, trained().report
    [farmer] = given(NEXT[:1], occupation="farmer")
    factors = [f for at in NAMES[:5] for f in estimation.explain(scorer, farmer, at, NAMES).factors]
    assert any(
        f.feature == "field:occupation" and "“Occupation” is “farmer”" in f.text for f in factors
    )
    groups = [row["group"] for row in report["calibration_by"]["field:occupation"]]
    assert "People whose “Occupation” is “farmer”" in groups
    assert estimation.arrival_drift(scorer, NEXT) == []
    [sentence] = estimation.arrival_drift(scorer, given(NEXT, earnings=0))
    assert sentence.startswith("100% of recent adults are people whose “Past earnings” is under")


def test_scorers_with_and_without_fields_can_be_compared():
    plain = quick(PAST)
    found = estimation.compare(trained().scorer, plain.scorer, PAST, seen_by_active=plain.cases)
    assert found["better"] == "candidate"


@pytest.mark.parametrize(
    ("value", "sign"),
    [
        (lambda p, r: r if p.arrived_on else None, "before arrival"),
        (
            lambda p, r: r if p.employed is not None or not p.arrived_on else None,
            "outcome is known",
        ),
        (lambda p, r: r if p.employed or not p.arrived_on else None, "outcome is"),
        (lambda p, r: r + 0.8 * bool(p.employed), "almost perfectly"),
        (lambda p, r: 1 + r if p.employed and r < 0.4 else 0, "almost always"),
        (lambda p, r: r + 0.2 * bool(p.employed) * (r < 0.8), None),
        (lambda p, r: r if r < 0.2 else None, None),
    ],
)
def test_a_field_that_leaks_the_outcome_is_named(value, sign):
    random, waiting = Random(0), changed(NEXT[:60], employed=None, arrived_on=None)
    people = [*PAST, *waiting, *changed(history(WORLD, 1500)[-900:], employed=None)]
    people = [replace(p, fields={"x": value(p, random.random())}) for p in people]
    warning = leak_sign(Field("x", "Hours", "number"), people)
    assert sign in warning if sign else warning is None


def test_honest_fields_get_no_warning():
    assert not any(leak_sign(field, PAST) for field in (OCCUPATION, EARNINGS, *NOISE))


def test_sentences_use_the_outcome_and_the_language_that_are_given():
    training = quick(PAST, fields=[OCCUPATION], outcome=STAYED, language="French")
    scorer = Scorer.from_dict(training.scorer.to_dict())
    sentences = [
        *(
            factor.text
            for factor in estimation.explain(scorer, NEXT[0], NAMES[0], NAMES, most=20).factors
        ),
        *estimation.outcome_drift(scorer, changed(NEXT, employed=True)),
        *estimation.arrival_drift(scorer, changed(NEXT, english=True)),
        json.dumps(training.report),
    ]
    said = " ".join(sentences)
    assert f"adults were {STAYED}" in said
    assert "speak French" in said
    assert "Speaks French" in said
    assert not any(word in said for word in ("found work", "in work", "English", "90 days"))
    with pytest.raises(estimation.NotEnoughData, match=f"recorded as not {STAYED}"):
        quick(changed(PAST, employed=True), outcome=STAYED)


@pytest.mark.parametrize("kind", ["roc", "calibration", "weights", "affiliates", "by_sex"])
def test_plots_use_the_outcome_that_is_given(kind):
    report = trained().report | {"wording": {"outcome": r"paid $\x$", "language": "French"}}
    # The image holds each of its texts in a comment.
    drawn = estimation.plot(report, kind).decode()
    assert r"paid $\x$" in drawn
    assert " work" not in drawn + estimation.plot_titles(report)[kind]
