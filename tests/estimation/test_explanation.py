from dataclasses import replace
from functools import cache
from random import Random

import pytest

from estimation import Person, explain
from tests.estimation.examples import NAMES, full_training, hierarchical, next_year, quick

pytestmark = pytest.mark.slow

PLACES = ["Good for women", "Good for all", "Plain", "Ordinary"]
WOMAN, MAN = (Person(case="1", sex=sex, english=True) for sex in "FM")


@cache
def planted(model):
    random, people = Random(0), []
    for number in range(1000):
        place, sex = random.choice(PLACES), random.choice("FM")
        chance = 0.7 if place == PLACES[1] or (place, sex) == (PLACES[0], "F") else 0.25
        known = {"sex": sex, "english": random.random() < 0.5, "affiliate": place}
        people.append(Person(case=str(number), employed=random.random() < chance, **known))
    return quick(people, model).scorer


@pytest.mark.parametrize("model", ["hierarchical", "lasso", "trees"])
def test_it_finds_the_reasons_that_were_planted(model):
    def first(person, place):
        return explain(planted(model), person, place, PLACES).factors[0]

    assert first(WOMAN, PLACES[0]).text == "This affiliate seems especially suited to women."
    assert first(MAN, PLACES[0]).text == "This affiliate seems less suited to men."
    assert first(MAN, PLACES[1]).text.startswith("People in general have found work more often")
    assert first(MAN, PLACES[2]).text.startswith("People in general have found work less often")


def test_the_factors_add_up_to_about_the_difference():
    for person, place in zip(next_year(), NAMES, strict=False):
        found = explain(hierarchical().scorer, person, place, NAMES, most=20)
        difference = 100 * (found.probability - found.elsewhere)
        assert sum(factor.points for factor in found.factors) == pytest.approx(difference, abs=4)


def test_nothing_is_said_of_a_feature_that_is_not_recorded():
    found = explain(planted("hierarchical"), replace(WOMAN, sex=""), PLACES[0], PLACES)
    assert "sex" not in [factor.feature for factor in found.factors]


@pytest.mark.parametrize(
    ("kind", "fields", "place", "note"),
    [
        ("hierarchical", {}, "New", "No outcomes are known here"),
        ("hierarchical", {}, NAMES[-1], "leans on the other affiliates"),
        ("hierarchical", {"working_age": False}, NAMES[0], "Only people of working age"),
        ("hierarchical", {"free": False}, NAMES[0], "learned from free cases"),
        ("lasso", {}, NAMES[-1], "the same score"),
        ("logit", {}, NAMES[0], "Nothing sets this affiliate apart"),
        ("logit", {}, NAMES[0], "better than chance"),
    ],
)
def test_it_gives_its_reasons_for_caution(kind, fields, place, note):
    found = explain(full_training().scorers[kind], replace(MAN, **fields), place, NAMES)
    assert note in " ".join(found.notes)


def test_a_lone_affiliate_has_nothing_to_be_compared_with():
    found = explain(hierarchical().scorer, MAN, NAMES[0], NAMES[:1])
    assert (found.elsewhere, found.factors, found.notes) == (None, (), ())
