import numpy as np
import pytest

from estimation.synthetic import World, population
from tests.estimation.examples import END, NAMES, WORLD, changed, history, next_year


def test_the_population_has_the_shape_of_the_papers_appendix():
    people = history(adults=2500)
    adults = [person for person in people if person.working_age]
    ages = np.array([person.age for person in people])
    assert len(people) / len({person.case for person in people}) == pytest.approx(2.81, abs=0.15)
    assert ages.mean() == pytest.approx(23, rel=0.1)
    assert (ages < 18).mean() == pytest.approx(0.428, abs=0.025)
    assert (ages > 64).mean() == pytest.approx(0.012, abs=0.006)
    assert np.mean([p.education == "university" for p in adults]) == pytest.approx(0.106, abs=0.025)
    assert 0.25 < np.mean([person.employed for person in adults]) < 0.35
    free = [person.affiliate for person in people if person.free]
    assert (
        min(map(free.count, NAMES[:7])) >= 200 > np.quantile(list(map(free.count, NAMES[7:])), 0.9)
    )


def test_outcomes_follow_the_true_probabilities():
    adults = [person for person in history(adults=2500) if person.working_age]
    truth = np.array(
        [
            row[NAMES.index(p.affiliate)]
            for p, row in zip(adults, WORLD.probabilities(adults), strict=True)
        ]
    )
    employed = np.array([person.employed for person in adults])
    for third in np.array_split(np.argsort(truth), 3):
        assert employed[third].mean() == pytest.approx(truth[third].mean(), abs=0.04)


def test_the_seed_decides_the_people_and_the_dates_stay_in_range():
    first, again, other = (
        population(WORLD, end=END, years=2, adults=60, seed=s) for s in (1, 1, 2)
    )
    assert first == again
    assert [person.age for person in first] != [person.age for person in other]
    assert {(END - person.arrived_on).days // 366 for person in first} == {0, 1}


@pytest.mark.parametrize(
    ("name", "different"), [("paper", 20), ("merged", 8), ("nonlinear", 20), ("flat", 1)]
)
def test_each_world_has_its_number_of_different_affiliates(name, different):
    assert np.unique(World(name).probabilities(next_year()).round(9), axis=1).shape[1] == different


def test_in_the_nonlinear_world_the_worth_of_english_depends_on_schooling():
    def log_odds(education, english):
        people = changed(next_year(), education=education, english=english)
        chance = World("nonlinear").probabilities(people)
        return np.log(chance / (1 - chance)).mean()

    assert log_odds("secondary", True) > log_odds("secondary", False)
    assert log_odds("less than secondary", True) < log_odds("less than secondary", False)
