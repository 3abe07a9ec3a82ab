import json
from dataclasses import replace
from random import Random

import pytest

from estimation import NotEnoughData, compare
from tests.estimation.examples import full_training, hierarchical, history, next_year, quick

pytestmark = pytest.mark.slow

EVERYONE = [*history(), *next_year()]


def test_a_candidate_is_judged_only_on_what_the_active_scorer_has_not_seen():
    active = quick(history(), "constant")
    found = compare(quick(EVERYONE).scorer, active.scorer, EVERYONE, seen_by_active=active.cases)
    assert (found["basis"], found["better"]) == ("new", "candidate")
    assert found["people"] == len(next_year())
    assert json.loads(json.dumps(found, allow_nan=False)) == found


def test_a_candidate_gains_nothing_from_having_memorised_the_new_outcomes():
    random = Random(0)
    noise = [replace(person, employed=random.random() < 0.3) for person in history()]
    active, candidate = quick(noise[:1100], "constant"), quick(noise, "logit_by_affiliate")
    pair = candidate.scorer, active.scorer
    naive = compare(*pair, noise, seen_by_active=active.cases, seen_by_candidate=())
    fair = compare(*pair, noise, seen_by_active=active.cases)
    assert naive["better"] == "candidate"
    assert fair["better"] == "active"


def test_stored_scorers_are_used_as_they_are_on_outcomes_new_to_both():
    training = full_training()
    pair = training.scorers["constant"], training.scorers["hierarchical"]
    found = compare(
        *pair, EVERYONE, seen_by_active=training.cases, seen_by_candidate=training.cases
    )
    assert (found["basis"], found["better"]) == ("unseen", "active")


def test_with_no_new_outcomes_the_methods_are_compared():
    active = hierarchical()
    same = compare(active.scorer, active.scorer, history(), seen_by_active=active.cases)
    assert (same["basis"], same["better"], same["log_loss_gain"]["value"]) == ("refitted", None, 0)
    blind = quick(history(), leave_out=["sex", "principal", "age"]).scorer
    assert (
        compare(blind, active.scorer, history(), seen_by_active=active.cases)["better"] == "active"
    )


def test_too_few_outcomes_get_a_plain_message():
    scorer = hierarchical().scorer
    with pytest.raises(NotEnoughData, match="too few"):
        compare(scorer, scorer, [], seen_by_active=())
