"""Annie's own arithmetic, against scikit-learn's and against plain linear algebra."""

import math
from datetime import date

import numpy as np
import pytest
from sklearn import metrics as reference
from sklearn.linear_model import LogisticRegression

from estimation import Person, metrics
from estimation.features import feature_values
from estimation.learning.boosting import BoostedFit
from estimation.learning.hierarchical import HierarchicalFit
from estimation.learning.history import History
from estimation.learning.newton import ArrowLogit, Normal
from estimation.learning.recipes import named_affiliates
from estimation.macro import known_on
from tests.estimation.examples import MACRO, history


def sample(kind):
    return History(history(), MACRO, (), np.random.default_rng(0)).sample(kind)


@pytest.mark.parametrize("depth", [1, 4])
def test_stored_trees_predict_as_scikit_learn_does(depth):
    people = sample("hierarchical")
    fit = BoostedFit(people, depth=depth, rate=0.1, trees=40)
    expected = fit.estimator.predict_proba(fit.inputs(people))[:, 1]
    assert people.predicted_by(fit.model) == pytest.approx(expected, abs=1e-4)
    assert sum(fit.importances().values()) == pytest.approx(1)
    assert fit.importances()["Affiliate"] > 0


def test_the_block_solver_finds_the_mode_and_variances_of_the_dense_problem():
    random = np.random.default_rng(0)
    shared, local = random.normal(size=(300, 3)), random.normal(size=(300, 2))
    place = random.integers(3, size=300)  # and a fourth that has nobody
    outcome = (shared[:, 0] + local[:, 0] * place + random.logistic(size=300) > 0) * 1.0
    prior = Normal(np.zeros(3), np.zeros((4, 2)), np.full(3, 0.5), np.full((4, 2), 0.5))
    found = ArrowLogit(shared, local, place, 4, outcome).posterior(prior, prior, tolerance=1e-8)

    dense = np.hstack([shared, *(local * (place == each)[:, None] for each in range(4))])
    fit = LogisticRegression(C=0.5, fit_intercept=False, tol=1e-10).fit(dense, outcome)
    weight = fit.predict_proba(dense).prod(axis=1)
    variance = np.diag(np.linalg.inv(dense.T * weight @ dense + 2 * np.eye(11)))
    assert np.append(found.shared, found.local) == pytest.approx(fit.coef_[0], abs=1e-5)
    assert np.append(found.shared_variance, found.local_variance) == pytest.approx(variance, 1e-4)


def test_a_bootstrap_sample_draws_whole_families():
    people = sample("logit")
    drawn = people.resampled(np.random.default_rng(0))
    sizes = np.bincount(people.family)
    times = np.bincount(drawn.family, minlength=len(sizes)) / sizes
    assert {0, 1, 2} <= set(times) <= set(range(20))


def test_the_upper_limit_of_a_width_closes_on_the_estimate_as_evidence_grows():
    basis, random = HierarchicalFit(sample("hierarchical")).local, np.random.default_rng(0)
    prior, main = np.ones((200, len(basis.roles))), basis.roles == "main"

    def limit(evidence):
        # These are the posterior means of coefficients whose true width is 1.
        mean = random.normal(0, evidence**0.5, prior.shape)
        found = basis.upper_limit(mean, prior * (1 - evidence), prior)
        assert (found[:, ~main] == 1).all()
        return found[:, main].mean() ** 0.5

    assert 1 <= limit(0.9) < 1.1
    assert limit(0.002) > 1.5


def test_the_papers_models_merge_affiliates_with_under_200_people():
    people = [Person(case="1", affiliate="Big")] * 200 + [Person(case="2", affiliate="Small")] * 199
    assert named_affiliates("lasso", people) == ["Big"]
    assert named_affiliates("hierarchical", people) == ["Big", "Small"]


def test_metrics_agree_with_scikit_learn_even_with_ties():
    random = np.random.default_rng(0)
    predicted = random.uniform(0.1, 0.9, 400).round(1)
    employed = (random.random(400) < predicted) * 1.0
    assert metrics.summary(employed, predicted) == pytest.approx(
        {
            "error": reference.zero_one_loss(employed, predicted > 0.5),
            "recall": reference.recall_score(employed, predicted > 0.5),
            "precision": reference.precision_score(employed, predicted > 0.5),
            "auc": reference.roc_auc_score(employed, predicted),
            "log_loss": reference.log_loss(employed, predicted),
            "brier": reference.brier_score_loss(employed, predicted),
            "predicted_employed": predicted.sum(),
        }
    )


def test_figures_that_one_outcome_leaves_undefined_are_none():
    found = metrics.summary(np.zeros(5), np.full(5, 0.2))
    assert (found["auc"], found["recall"], found["precision"]) == (None, None, None)


MONTHS = {date(2020, month, 1): float(month) for month in range(1, 13)}


def test_a_series_is_read_only_as_far_as_it_was_published():
    assert known_on(MONTHS, [date(2020, 7, 1), date(2020, 7, 31), date(2020, 3, 1)]) == [4, 4, 1]


def test_a_series_is_missing_before_it_starts_and_once_it_is_stale():
    assert known_on(MONTHS, [date(2021, 9, 1)]) == [11]
    assert all(map(math.isnan, known_on(MONTHS, [date(2020, 2, 28), date(2023, 1, 1), None])))


def test_the_economy_is_read_on_allocation_and_not_on_arrival():
    person = Person(case="1", allocated_on=date(2020, 7, 1), arrived_on=date(2020, 12, 1))
    assert feature_values([person], {"X": MONTHS})["macro:X"].tolist() == [4]
