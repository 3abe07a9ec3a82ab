import gzip
import json
from dataclasses import replace

import numpy as np
import pytest

from estimation import Scorer, plot
from estimation.models import places_of
from estimation.uncertainty import LEAST_GROUP, uncertainty, uncertainty_of_stand_ins
from tests.estimation.examples import NAMES, hierarchical, next_year
from tests.release.storing import STORED


def figure_of(scorer, people):
    matrix = scorer.design.matrix(scorer.values(people))
    return uncertainty(scorer, matrix, places_of([NAMES[0]] * len(people), scorer.named))


def test_the_groups_average_the_scorers_own_intervals():
    scorer, people = hierarchical().scorer, next_year()[:30]
    value, low, high = (each[:, 0] for each in scorer.estimate(people, NAMES[:1]))
    lowest = np.argsort(value)[:10]
    expected = {"predicted": value[lowest], "low": low[lowest], "high": high[lowest]}
    assert figure_of(scorer, people)["groups"][0] == pytest.approx(
        {"people": 10} | {key: each.mean() for key, each in expected.items()}, abs=0.001
    )


@pytest.mark.parametrize("count", [10, 11, 19, 20, 21, 57, 333])
def test_no_figure_stands_for_fewer_than_ten_people(count):
    found = figure_of(hierarchical().scorer, next_year()[:count])
    for rows in (found["groups"], found["ranges"]):
        assert min(row["people"] for row in rows) >= LEAST_GROUP
        assert sum(row["people"] for row in rows) == count


def test_too_few_people_or_no_replicates_give_no_figure():
    scorer = hierarchical().scorer
    assert figure_of(scorer, next_year()[:9]) is None
    assert figure_of(replace(scorer, replicates=()), next_year()) is None


def test_replicates_that_agree_show_no_uncertainty():
    scorer = hierarchical().scorer
    found = figure_of(replace(scorer, replicates=(scorer.model,) * 5), next_year()[:50])
    assert found["ranges"] == [{"from": 0, "below": 1, "people": 50}]
    assert all(row["low"] == row["high"] for row in found["groups"])


def test_the_report_describes_the_held_out_adults_and_an_older_report_still_draws():
    report = dict(hierarchical().report)
    assert report.pop("uncertainty")["people"] == report["data"]["held_out"]["people"]
    assert b"no figures from the bootstrap" in plot(report, "uncertainty")


def test_released_scorers_with_replicates_give_the_figure_on_stand_ins():
    stored = json.loads(gzip.decompress((STORED / "0.1" / "scorers.json.gz").read_bytes()))
    scorers = [Scorer.from_dict(each["scorer"]) for each in stored]
    found = [uncertainty_of_stand_ins(scorer) for scorer in scorers if scorer.replicates]
    assert found
    assert all(each["stand_ins"] and each["groups"] for each in found)
