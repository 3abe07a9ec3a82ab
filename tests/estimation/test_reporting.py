from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

import estimation
from estimation.synthetic import World, population
from estimation.synthetic.withholding import withheld
from tests.estimation.examples import END, NAMES, changed, history, next_year, quick

FLAT = World("flat", seed=3)
EVERYONE = history(FLAT, 2500)
FIVE = NAMES[1:10:2]
HIDING = withheld(EVERYONE, 0.5, at=FIVE, outcomes=[False])


def named(people, **options):
    rows = quick(people, "constant", **options).report["reporting"]["affiliates"]
    return {row["affiliate"] for row in rows if row["set_aside"]}


def without_outcomes(people, lacks):
    return [replace(person, employed=None) if lacks(person) else person for person in people]


def edge(scorer):
    chances, among = scorer.probabilities(next_year(FLAT), NAMES), np.isin(NAMES, FIVE)
    return chances[:, among].mean() - chances[:, ~among].mean()


@pytest.mark.slow
@pytest.mark.parametrize("outcome", [False, True])
def test_leaving_out_one_outcome_is_named_and_neither_rewarded_nor_punished(outcome):
    training = quick(withheld(EVERYONE, 0.5, at=FIVE, outcomes=[outcome]))
    assert not training.report["verdict"]["tells_affiliates_apart"]
    assert abs(edge(training.scorer)) < 0.01
    assert [name for name in NAMES if name in training.report["warnings"][0]] == FIVE
    loaded = estimation.Scorer.from_dict(training.scorer.to_dict())
    assert "unevenly" in str(estimation.explain(loaded, next_year(FLAT)[0], FIVE[0], NAMES).notes)


@pytest.mark.slow
@pytest.mark.parametrize("model", ["logit_by_affiliate", "lasso", "trees"])
def test_no_other_model_rewards_it(model):
    assert edge(quick(HIDING, model).scorer) < 0.02


@pytest.mark.slow
@pytest.mark.parametrize("how", [{}, {"by_family": True}, {"outcomes": [False]}])
def test_even_gaps_name_nobody_and_real_differences_are_still_found(how):
    training = quick(withheld(history(adults=2500), 0.4, **how))
    assert training.scorer.set_aside == ()
    assert training.scorer.tells_affiliates_apart


@pytest.mark.slow
def test_real_differences_among_the_rest_are_still_found():
    scorer = quick(withheld(history(adults=2500), 0.5, at=FIVE, outcomes=[False])).scorer
    assert (list(scorer.set_aside), scorer.tells_affiliates_apart) == (FIVE, True)


@pytest.mark.slow
def test_recent_arrivals_count_only_once_they_are_due():
    recent = changed(next_year(FLAT)[:60], affiliate="New", arrived_on=END, employed=None)
    to_come = changed(next_year(FLAT)[60:120], affiliate="Next", arrived_on=None, employed=None)
    people, later = [*EVERYONE, *recent, *to_come], END + timedelta(days=90)
    assert named(people) == named(people, today=later, outcome_days=91) == set()
    assert named(people, today=later) == {"New"}


@pytest.mark.slow
@pytest.mark.parametrize("day", [None, END])
def test_a_history_with_no_dates_or_a_single_one_is_checked_too(day):
    assert named(changed(HIDING, allocated_on=None, arrived_on=day)) == set(FIVE)


def test_years_from_before_anyone_kept_outcomes_count_against_nobody():
    people = [p for p in EVERYONE if p.affiliate in FIVE or p.arrived_on.year >= 2014]
    assert named(without_outcomes(people, lambda p: p.arrived_on.year < 2014)) == set()


@pytest.mark.slow
def test_a_small_affiliate_is_named_for_a_habit_and_not_for_two_lost_families():
    small = NAMES[-1]
    cases = sorted({p.case for p in EVERYONE if p.affiliate == small and p.free})
    assert named(without_outcomes(EVERYONE, lambda p: p.case in cases[:2])) == set()
    assert named(without_outcomes(EVERYONE, lambda p: p.case in cases[2:])) == {small}


def test_poor_reporters_are_found_when_they_are_the_majority():
    assert named(withheld(EVERYONE, 0.5, at=NAMES[:8], outcomes=[False])) == set(NAMES[:8])


@pytest.mark.slow
def test_one_diligent_affiliate_does_not_cost_the_history_of_all_the_others():
    report = quick(withheld(EVERYONE, 0.5, at=NAMES[1:], outcomes=[False])).report
    assert f"missing less often at {NAMES[0]} (0 of" in report["reporting"]["warning"]
    assert report["data"]["affiliates"] == len(NAMES) - 1
    assert not report["verdict"]["tells_affiliates_apart"]


def test_when_too_little_is_left_every_affiliate_scores_the_same():
    adults = [person for person in EVERYONE if person.working_age and person.free]
    people = changed(adults[:80], affiliate="North") + changed(adults[80:240], affiliate="South")
    training = quick(withheld(people, 0.7, at=["South"], outcomes=[False]))
    assert not np.ptp(training.scorer.probabilities(adults, ["North", "South"]), axis=1).any()
    assert "Too few affiliates" in training.report["verdict"]["detail"]


@pytest.mark.slow
def test_a_scorer_that_was_fooled_does_not_win_the_comparison_by_it():
    fooled = quick([person for person in HIDING if person.employed is not None])
    assert edge(fooled.scorer) > 0.05
    candidate = quick(HIDING).scorer
    result = estimation.compare(candidate, fooled.scorer, HIDING, seen_by_active=fooled.cases)
    assert result["better"] != "active"
    assert estimation.outcome_drift(candidate, [p for p in HIDING if p.affiliate in FIVE]) == []


@pytest.mark.slow
@pytest.mark.parametrize("seed", [11, 14, 19])
def test_a_scarcity_of_work_is_not_taken_for_poor_reporting(seed):
    """When all leave out half their "not employed", most is missing where few find work."""
    people = population(World("paper", seed), end=END)
    assert named(withheld(people, 0.5, outcomes=[False], seed=seed)) == set()
