"""Floors are met by learned scores. These tests judge them by the synthetic world's truth."""

import numpy as np
import pytest

from benchmarks.true_floors import EVERYONE, PLACEBO, trial

pytestmark = pytest.mark.slow


def test_groups_that_truly_lose_without_floors_no_longer_do_with_a_tenth_to_spare():
    trials = [trial("paper", seed) for seed in range(1000, 1008)]
    true = {group: np.mean([each[group][0] for each in trials], axis=0) for group in trials[0]}
    without, at_lottery, with_margin = true["weak prospects"]
    assert without < 0.9 < at_lottery < with_margin
    assert min(multiples[2] for multiples in true.values()) >= 1
    assert true[EVERYONE][2] >= 0.98 * true[EVERYONE][0]
    assert true[PLACEBO] == pytest.approx(true[EVERYONE], abs=0.04)


def test_where_affiliates_make_no_difference_nobody_truly_gains_or_loses():
    true, predicted = trial("flat", 1000)[EVERYONE]
    assert true == pytest.approx([1, 1, 1], abs=0.01)
    assert min(predicted) > 1.01
