import json
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

import estimation
from estimation import FEATURES, MODELS, NotEnoughData, Person
from estimation.learning.history import History
from estimation.learning.trial import Trial, choose
from estimation.synthetic import World
from tests.estimation.examples import (
    MACRO,
    NAMES,
    WORLD,
    changed,
    few_trees,
    full_training,
    hierarchical,
    history,
    next_year,
    quick,
)

SHORT = history(adults=300)


def test_all_six_models_are_reported_and_a_good_one_is_chosen():
    training = full_training()
    losses = {model["key"]: model["cv_log_loss"] for model in training.report["models"]}
    assert list(losses) == list(MODELS)
    assert training.scorer.kind == training.report["default"]
    assert losses[training.scorer.kind] < losses["logit"] < losses["constant"]


@pytest.mark.parametrize(
    ("lead", "chosen"), [(-0.1, "hierarchical"), (0.01, "hierarchical"), (0.03, "trees")]
)
def test_a_rival_must_lead_by_a_standard_error_to_be_chosen(lead, chosen):
    def trial(kind, losses):
        return Trial(kind, None, {}, losses, None, None, {})

    noise = np.tile([-0.2, 0.2], 50)  # a standard error of 0.02
    trials = [trial("trees", 0.5 - lead + noise), trial("hierarchical", np.full(100, 0.5))]
    assert choose(trials, family=np.arange(100)).kind == chosen


def test_the_report_is_plain_json_and_accounts_for_everyone():
    report = full_training().report
    assert json.loads(json.dumps(report, allow_nan=False)) == report
    data = report["data"]
    assert data["people"] == sum(person.free and person.working_age for person in history())
    assert data["people"] == data["training"]["people"] + data["held_out"]["people"]
    assert data["people"] + sum(row["people"] for row in data["not_used"]) == len(history())
    assert data["training"]["last_day"] < data["held_out"]["first_day"]
    by_sex = report["calibration_by"]["sex"]
    assert sum(row["people"] for row in by_sex) == data["held_out"]["people"]


@pytest.mark.slow
def test_the_report_shows_the_share_in_work_of_no_tiny_group():
    report = quick(SHORT).report
    assert min(row["people"] for rows in report["calibration_by"].values() for row in rows) >= 5
    tiny = [row["observed"] for row in report["affiliates"] if row["people"] < 5]
    assert set(tiny) == {None}


def test_no_family_is_split_between_folds_or_periods():
    # Relatives who arrive years apart are the hard case.
    people = [replace(p, arrived_on=date(2016, 9, 1)) if p.seq == 3 else p for p in history()]
    divided = History(people, {}, (), np.random.default_rng(0))
    part = np.full(len(divided.people), -1)
    part[~divided.held] = divided.fold
    cases = [person.case for person in divided.people]
    assert divided.held_by_date
    assert len(set(zip(cases, part, strict=True))) == len(set(cases)) < len(cases)
    assert set(part) == {-1, 0, 1, 2, 3, 4}


@pytest.mark.slow
def test_held_out_outcomes_reach_the_stored_scorer_but_not_the_reports_fits():
    before = quick(SHORT)
    first = date.fromisoformat(before.report["data"]["held_out"]["first_day"])
    after = quick([replace(p, employed=True) if p.day >= first else p for p in SHORT])
    for key in ("cv_log_loss", "predicted_employed"):
        assert after.report["models"][0][key] == pytest.approx(before.report["models"][0][key])
    old, new = (each.scorer.probabilities(next_year(), NAMES).mean() for each in (before, after))
    assert new > old + 0.1
    assert any("Trust the order" in warning for warning in after.report["warnings"])


@pytest.mark.slow
def test_outcomes_of_tied_cases_and_of_children_are_not_learned_from():
    people = [p if p.free and p.working_age else replace(p, employed=True) for p in SHORT]
    assert quick(people).scorer.to_dict() == quick(SHORT).scorer.to_dict()


def test_the_hierarchical_model_is_nearer_the_truth_than_lasso_at_small_affiliates():
    truth = WORLD.probabilities(next_year())[:, 7:]
    hierarchical_error, lasso_error = (
        np.abs(full_training().scorers[kind].probabilities(next_year(), NAMES[7:]) - truth).mean()
        for kind in ("hierarchical", "lasso")
    )
    assert hierarchical_error < lasso_error


@pytest.mark.slow
def test_a_perfect_record_counts_for_more_the_longer_it_is():
    lucky = [
        Person(case=f"{name} {number}", affiliate=name, employed=True)
        for name, count in (("Short", 2), ("Long", 40))
        for number in range(count)
    ]
    scorer = quick([*history(), *lucky]).scorer
    new, short, long = scorer.probabilities(next_year(), ["New", "Short", "Long"]).mean(axis=0)
    assert new < short < long < 1
    assert short - new < (long - new) / 2


@pytest.mark.slow
@pytest.mark.parametrize(("feature", "value"), [("sex", "F"), ("origin", "Asia"), ("age", 60)])
def test_a_feature_that_is_left_out_cannot_move_a_score(feature, value):
    def moves(scorer):
        after = scorer.probabilities(changed(next_year(), **{feature: value}), NAMES)
        return (after != scorer.probabilities(next_year(), NAMES)).any()

    training = quick(SHORT, leave_out=[feature])
    assert moves(hierarchical().scorer)
    assert not moves(training.scorer)
    assert len(training.report["calibration_by"][feature]) > 1


@pytest.mark.slow
def test_every_model_trains_on_nothing_but_affiliates_and_outcomes():
    bare = [
        Person(case=p.case, affiliate=p.affiliate, employed=p.employed) for p in history(adults=150)
    ]
    with few_trees():
        training = estimation.train(bare, replicates=2)
    assert training.report["data"]["absent"] == list(FEATURES)
    assert any("random fifth" in warning for warning in training.report["warnings"])
    for scorer in training.scorers.values():
        loaded = estimation.Scorer.from_dict(json.loads(json.dumps(scorer.to_dict())))
        assert 0.1 < loaded.probabilities(next_year(), NAMES).mean() < 0.5


@pytest.mark.parametrize(
    ("people", "message"),
    [
        ([], "this history has 0"),
        (history()[:60], "needs 100 people"),
        (changed(SHORT, employed=None), "outcome not known: 30"),
        (changed(SHORT, employed=False), "nobody is recorded as employed"),
        (changed(SHORT, employed=True), "nobody is recorded as not employed"),
        (changed(SHORT[:5], employed=True) + changed(SHORT[5:], employed=False), "10 families"),
    ],
)
def test_too_little_or_one_sided_data_gets_a_plain_message(people, message):
    with pytest.raises(NotEnoughData, match=message):
        estimation.train(people)


def test_an_unknown_feature_is_refused_rather_than_quietly_kept():
    with pytest.raises(ValueError, match="no feature 'gender'"):
        estimation.train(SHORT, leave_out=["gender"])


@pytest.mark.slow
def test_progress_only_rises_and_an_exception_in_it_cancels():
    shares = []
    quick(SHORT, replicates=3, on_progress=lambda share, doing: shares.append(share))
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)

    def cancel(share, doing):
        if "LASSO" in doing:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        estimation.train(SHORT, on_progress=cancel)


@pytest.mark.slow
def test_the_seed_alone_decides_the_result():
    first, again, other = (quick(SHORT, replicates=2, seed=seed) for seed in (1, 1, 2))
    assert (first.report, first.scorer.to_dict()) == (again.report, again.scorer.to_dict())
    assert first.scorer.to_dict()["replicates"] != other.scorer.to_dict()["replicates"]


@pytest.mark.slow
def test_a_series_that_misses_the_history_is_named_and_unused():
    report = quick(SHORT, macro=MACRO | {"OLD": {date(1990, 1, 1): 4.0}}).report
    assert report["data"]["macro"] == list(MACRO)
    assert any("“OLD” is unused" in warning for warning in report["warnings"])


class TestVerdict:
    def test_it_is_yes_where_affiliates_differ(self):
        assert hierarchical().report["verdict"]["tells_affiliates_apart"]
        assert hierarchical().scorer.tells_affiliates_apart

    @pytest.mark.slow
    @pytest.mark.parametrize("seed", range(3))
    def test_it_is_no_where_affiliates_make_no_difference(self, seed):
        verdict = quick(history(World("flat", seed), 600)).report["verdict"]
        assert (
            verdict["headline"] == "This scorer does not tell affiliates apart better than chance."
        )

    @pytest.mark.slow
    def test_it_is_not_fooled_by_who_was_sent_where(self):
        people = history(World("flat"))
        report = quick([replace(p, affiliate=f"{p.sex}{p.children > 0}") for p in people]).report
        observed = [row["observed"] for row in report["affiliates"]]
        assert max(observed) - min(observed) > 0.2
        assert not report["verdict"]["tells_affiliates_apart"]

    @pytest.mark.slow
    def test_it_is_not_fooled_by_relatives_being_alike(self):
        people = [p for p in history(World("flat"), 600) if p.seq == 1 for _ in range(4)]
        assert not quick(people).scorer.tells_affiliates_apart

    def test_it_is_no_for_a_model_that_ignores_the_affiliate(self):
        verdict = quick(history(), "logit").report["verdict"]
        assert verdict["p_value"] < 0.01
        assert not verdict["tells_affiliates_apart"]

    def test_it_is_no_with_a_single_affiliate(self):
        assert not quick(changed(SHORT, affiliate="Only")).scorer.tells_affiliates_apart
