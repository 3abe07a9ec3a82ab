import json

import numpy as np
import pytest

from benchmarks.backtests import trial
from matching import Affiliate, Case, Problem, ProblemError
from matching.backtest import Year, calibrate, honest_gain

PLACES = list("ABCD")


def adults(draw, count, real):
    """Their scores, and the truth, in which only this share of each difference is real."""
    own, fit = draw.uniform(0.3, 0.7, (count, 1)), draw.uniform(-0.2, 0.2, (count, 4))
    return own + fit, own + real * fit


def history(draw, real, count=1500):
    scores, truth = adults(draw, count, real)
    went = draw.integers(4, size=count)
    return {
        "scores": scores,
        "affiliates": PLACES,
        "settled": [PLACES[at] for at in went],
        "employed": (draw.random(count) < truth[np.arange(count), went]).tolist(),
        "families": list(range(count)),
    }


def placed(draw, real, count=100):
    """A year, the best placement by its scores, and that placement's true gain."""
    scores, truth = adults(draw, count, real)
    before, after, rows = np.arange(count) % 4, scores.argmax(axis=1), np.arange(count)
    cases = [
        Case(str(n), 1, own, member_scores={place: (own[place],) for place in own})
        for n, own in enumerate(dict(zip(PLACES, row, strict=True)) for row in scores.tolist())
    ]
    old, new = ({str(n): PLACES[at] for n, at in enumerate(side)} for side in (before, after))
    year = Year.of(Problem(cases, [Affiliate(place) for place in PLACES]), old)
    return year, new, (truth[rows, after] - truth[rows, before]).sum()


def width(gain):
    return gain["high"] - gain["low"]


@pytest.mark.slow
@pytest.mark.parametrize("real", [0, 0.5, 1.4])
def test_the_interval_holds_the_truth_whether_scores_overstate_or_understate(real):
    draw, covering = np.random.default_rng(0), 0
    for _ in range(40):
        year, placements, true = placed(draw, real)
        gain = honest_gain(
            year, placements, json.loads(json.dumps(calibrate(**history(draw, real))))
        )
        covering += gain["low"] <= true <= gain["high"]
        assert width(gain) < gain["claimed"]
    assert covering >= 36


def test_relatives_who_share_one_fate_count_once():
    draw = np.random.default_rng(1)
    (year, placements, _), once = placed(draw, 1), history(draw, 1)
    thrice = {key: once[key] * 3 for key in ("settled", "employed", "families")}
    thrice = calibrate(np.tile(once["scores"], (3, 1)), PLACES, **thrice)
    expected = width(honest_gain(year, placements, calibrate(**once)))
    assert width(honest_gain(year, placements, thrice)) == pytest.approx(expected, rel=0.01)


def test_sending_the_able_where_they_score_well_is_no_gain_once_the_trait_is_known():
    draw = np.random.default_rng(2)
    (year, _, _), past = placed(draw, 0), history(draw, 0, 3000)
    placements = dict.fromkeys(year.baseline, "A")
    able = draw.random(3000) < 0.5
    past["scores"] += np.outer(able * 0.2, [1, -1, -1, -1])
    past["settled"] = np.where(able & (draw.random(3000) < 0.7), "A", past["settled"]).tolist()
    past["employed"] = (draw.random(3000) < 0.2 + 0.6 * able).tolist()
    assert not honest_gain(year, placements, calibrate(**past))["covers_zero"]
    known = calibrate(**past, traits=[[each] for each in able.tolist()])
    assert honest_gain(year, placements, known)["covers_zero"]


def test_a_history_in_which_like_families_never_went_apart_gives_no_gain():
    draw = np.random.default_rng(3)
    (year, placements, _), past = placed(draw, 1), history(draw, 1)
    calibration = calibrate(**past, traits=[[place] for place in past["settled"]])
    with pytest.raises(ProblemError, match="none compare"):
        honest_gain(year, placements, calibration)


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ({"families": [1, 2] * 30}, "needs 50 families, and has 2"),
        ({"employed": [True] * 60}, "cannot all be the same"),
        ({"employed": [True, False, None] * 20}, "must be known"),
        ({"employed": [True, False]}, "Give each adult"),
        ({"settled": ["Z"] * 60}, "settled at Z"),
        ({"scores": np.full((60, 4), np.nan)}, "need a number"),
    ],
)
def test_a_history_that_cannot_judge_is_refused(bad, message):
    with pytest.raises(ProblemError, match=message):
        calibrate(**history(np.random.default_rng(0), 1, 60) | bad)


@pytest.mark.slow
@pytest.mark.parametrize("world", ["paper", "flat"])
def test_a_trained_scorers_honest_gain_and_quarters_agree_with_the_synthetic_truth(world):
    trials = [trial(world, seed) for seed in range(5)]
    assert sum(each.covers_truth for each in trials) >= 4
    assert all(each.honest["claimed"] > 0 for each in trials)
    if world == "paper":
        assert all(each.honest["low"] > 0 for each in trials)
        shown, true = np.mean([each.quarters for each in trials], axis=0).T
        assert shown == pytest.approx(true, abs=0.1)
