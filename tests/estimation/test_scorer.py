import json
import subprocess
import sys
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pytest

from estimation import MODELS, InvalidScorer, Person, Scorer
from tests.estimation.examples import (
    MACRO,
    NAMES,
    WORLD,
    changed,
    full_training,
    hierarchical,
    history,
    next_year,
    quick,
)
from tests.support import ROOT


def stored(kind):
    # Sorted, as a database's JSON column may return it.
    return json.loads(json.dumps(full_training().scorers[kind].to_dict(), sort_keys=True))


@pytest.mark.slow
@pytest.mark.parametrize("kind", MODELS)
def test_a_stored_scorer_gives_the_very_same_scores(kind):
    before = full_training().scorers[kind].probabilities(next_year(), [*NAMES, "New"])
    after = Scorer.from_dict(stored(kind)).probabilities(next_year(), [*NAMES, "New"])
    assert (before == after).all()
    assert ((after > 0) & (after < 1)).all()


def test_a_file_in_format_version_1_keeps_its_meaning():
    data = json.loads(Path(__file__).with_name("scorer-version-1.json").read_text())
    man = Person(case="1", age=41, sex="M", allocated_on=date(2020, 5, 20))
    estimate = Scorer.from_dict(data).estimate([man], ["North", "New"])

    # Age 0.5, male 1, their centred product 0.25 × 0.5, and the series 0.75.
    network = -1 - 2 * 0.5 + 1 + 4 * 0.125 + 0.4 * 0.75
    assert estimate.value[0] == pytest.approx(1 / (1 + np.exp([-network - 0.75, -network])))
    # The replicate is one tree: at North 3, elsewhere -3 for a man.
    assert estimate.high[0, 0] == pytest.approx(1 / (1 + np.exp(-3)))
    assert estimate.low[0, 1] == pytest.approx(1 / (1 + np.exp(3)))


def test_importing_loads_no_library_and_scoring_only_numpy():
    script = """
import json, sys, estimation, annie.scoring.people
assert "numpy" not in sys.modules
for data in json.load(sys.stdin):
    scorer, person = estimation.Scorer.from_dict(data), estimation.Person(case="1")
    estimation.explain(scorer, person, "A", ["A", "B"])
    estimation.arrival_drift(scorer, [person])
heavy = {"sklearn", "scipy", "pandas", "matplotlib", "django", "matching"}
assert not heavy & set(sys.modules), heavy & set(sys.modules)
"""
    scorers = json.dumps([stored("trees"), stored("lasso")])
    done = subprocess.run(
        [sys.executable, "-c", script], input=scorers, text=True, capture_output=True, cwd=ROOT
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("kind", "damage", "message"),
    [
        ("lasso", lambda d: d.pop("format"), "not an Annie scorer"),
        ("lasso", lambda d: d.update(version=3), "version 3"),
        ("lasso", lambda d: d.pop("model"), "'model' is missing"),
        ("lasso", lambda d: d.update(kind="oracle"), "'oracle'"),
        ("lasso", lambda d: d.update(macro={}), "macro:"),
        ("lasso", lambda d: d.update(settings={}), "'strength'"),
        ("lasso", lambda d: d.update(design=7), "wrong form"),
        ("lasso", lambda d: d["named"].append("Extra"), "'effects' has the wrong size"),
        ("lasso", lambda d: d["model"]["shared"].append(float("nan")), "not a usable number"),
        ("lasso", lambda d: d["model"]["shared"].append("1"), "not a usable number"),
        ("lasso", lambda d: d["model"]["effects"][0].pop(), "unequal length"),
        ("lasso", lambda d: d["model"]["columns"].append(9999), "not there"),
        ("lasso", lambda d: d["design"]["scales"].update(age=[1, 1, 1]), "range of 'age'"),
        ("lasso", lambda d: d["design"]["scales"].update(height=[0, 1, 1]), "'height'"),
        ("lasso", lambda d: d["profile"].update(people=0), "not positive"),
        ("trees", lambda d: [tree.pop() for tree in d["model"]["splits"]], "incomplete"),
    ],
)
def test_a_damaged_scorer_is_refused_with_the_cause(kind, damage, message):
    data = stored(kind)
    damage(data)
    with pytest.raises(InvalidScorer, match=message):
        Scorer.from_dict(data)


@pytest.mark.parametrize("kind", ["hierarchical", "trees"])
def test_those_not_of_working_age_score_zero_and_an_empty_list_is_fine(kind):
    scorer, people = full_training().scorers[kind], history()[:40]
    scored = scorer.probabilities(people, NAMES).any(axis=1)
    assert scored.tolist() == [person.working_age for person in people]
    assert not scored.all()
    assert scorer.probabilities([], NAMES).shape == (0, 20)


def test_an_unseen_category_counts_as_not_recorded():
    scorer = hierarchical().scorer
    unseen, blank = (
        scorer.probabilities(changed(next_year(), origin=text, sex=text), NAMES) for text in "X "
    )
    assert (unseen == blank).all()
    assert unseen.mean() == pytest.approx(scorer.probabilities(next_year(), NAMES).mean(), abs=0.05)


def test_a_new_affiliate_scores_like_the_network_but_is_less_certain():
    estimate = hierarchical().scorer.estimate(next_year(), [*NAMES, "New"])
    *known, new = estimate.value.mean(axis=0)
    assert np.quantile(known, 0.25) < new < np.quantile(known, 0.75)
    width = (estimate.high - estimate.low).mean(axis=0)
    assert width[-1] > 1.3 * width[:7].mean()


def test_intervals_hold_the_truth_about_nine_times_in_ten():
    estimate = hierarchical().scorer.estimate(next_year(), NAMES)
    truth = WORLD.probabilities(next_year())
    assert 0.8 < ((estimate.low <= truth) & (truth <= estimate.high)).mean() < 0.98


def test_a_cases_interval_is_that_of_its_members_sum():
    scorer = hierarchical().scorer
    first, other, second = (
        replace(person, case=case) for person, case in zip(next_year(), "bab", strict=False)
    )
    cases = scorer.estimate([first, other, second], NAMES, by_case=True)
    members = scorer.estimate([first, second], NAMES)
    assert cases.value[0] == pytest.approx(members.value.sum(axis=0))
    assert cases.low[1] == pytest.approx(scorer.estimate([other], NAMES).low[0])
    sums = scorer.bootstrapped([first, second], NAMES).sum(axis=1)
    assert ((cases.low[0] <= sums) & (sums <= cases.high[0])).mean() == pytest.approx(0.9, abs=0.03)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["lasso", "trees"])
def test_the_papers_models_have_intervals_too(kind):
    estimate = quick(history(adults=300), kind, replicates=4).scorer.estimate(next_year(), NAMES)
    assert (estimate.low < estimate.high).all()


def test_newer_months_move_a_score_but_no_further_than_training_saw():
    scorer = hierarchical().scorer
    people = changed(next_year()[:5], allocated_on=date(2030, 6, 1), arrived_on=None)

    def at(level):
        macro = {name: {date(2030, 4, 1): level} for name in list(MACRO)[:1]}
        return scorer.probabilities(people, NAMES, macro=macro)

    assert (at(50) != at(70)).all()
    assert (at(70) == at(700)).all()
