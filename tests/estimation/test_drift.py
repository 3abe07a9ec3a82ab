from dataclasses import replace
from datetime import date

import pytest

from estimation import arrival_drift, outcome_drift
from tests.estimation.examples import MACRO, NAMES, changed, hierarchical, history, next_year, quick


def test_more_of_the_same_raises_no_alarm():
    assert arrival_drift(hierarchical().scorer, next_year()) == []
    assert outcome_drift(hierarchical().scorer, next_year()) == []


def test_a_new_mix_of_origins_is_named_once():
    people = [replace(p, origin="Other") if p.origin == "Asia" else p for p in next_year()]
    (sentence,) = arrival_drift(hierarchical().scorer, people)
    share = sum(person.origin == "Other" for person in people) / len(people)
    assert sentence.startswith(
        f"{share:.0%} of recent adults are people from other regions, against"
    )


def test_a_column_that_is_no_longer_filled_in_is_noticed():
    (sentence,) = arrival_drift(hierarchical().scorer, changed(next_year(), education=""))
    assert sentence.startswith("100% of recent adults are people with no record of “Education”")


@pytest.mark.slow
def test_a_feature_that_the_scorer_leaves_out_cannot_drift():
    scorer = quick(history(), leave_out=["origin"]).scorer
    assert arrival_drift(scorer, changed(next_year(), origin="Other")) == []


def test_a_handful_of_families_proves_nothing():
    few = changed(next_year()[:15], origin="Other", employed=True)
    scorer = hierarchical().scorer
    assert arrival_drift(scorer, few) == outcome_drift(scorer, few) == []


def test_a_stale_series_and_a_shock_to_the_economy_are_both_named():
    later = changed(next_year(), allocated_on=date(2020, 7, 1), arrived_on=None)
    ratio, rate = MACRO
    found = arrival_drift(hierarchical().scorer, later, macro={rate: {date(2020, 5, 1): 14.0}})
    assert found[0] == f"“{ratio}” has no recent figures. Import a newer file."
    assert found[1].startswith(f"“{rate}” is at 14.0, far outside")


def test_a_fall_in_employment_everywhere_is_reported():
    people = [replace(p, employed=p.employed and at % 3 == 0) for at, p in enumerate(next_year())]
    first = outcome_drift(hierarchical().scorer, people)[0]
    assert f"of {len(people)} recent adults found work, where the scorer predicted" in first


def test_a_change_at_one_affiliate_names_it():
    people = [replace(p, employed=True) if p.affiliate == NAMES[1] else p for p in next_year()]
    found = outcome_drift(hierarchical().scorer, people, names={NAMES[1]: "Its Name"})
    (named,) = [sentence for sentence in found if " at " in sentence]
    assert named.startswith("100% of")
    assert "at Its Name found work" in named
