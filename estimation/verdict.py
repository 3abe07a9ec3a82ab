"""The plain answer to "does this scorer tell affiliates apart better than chance?"."""

from typing import Any

import numpy as np

from estimation.learning.trial import Trial

# Strict, because agencies retrain again and again, and a false yes moves families for nothing.
SIGNIFICANCE = 0.01
_ADVICE = "Place families by their needs and by capacity, and do not read a gain into the scores."


def verdict(p_value: float, trial: Trial, compared: int, *, uneven: bool) -> dict[str, Any]:
    """`compared` counts the affiliates in the test, and `uneven` says that some were set aside."""
    log_odds = trial.model.log_odds(trial.sample.matrix)[:, np.unique(trial.sample.place)]
    varies = bool(np.ptp(log_odds, axis=1).max() > 1e-9)
    differ = p_value < SIGNIFICANCE
    tells_apart = differ and varies
    if uneven and compared < 2:
        detail = f"Too few affiliates report outcomes evenly enough to be compared. {_ADVICE}"
    elif tells_apart:
        did = trial.sample.design.catalogue.wording.did
        detail = (
            f"Similar people {did} at different rates at different affiliates. Chance alone "
            "would give differences this large less than once in 100 histories. That does not "
            "prove that the affiliates caused them."
        )
    elif differ:
        detail = (
            "Outcomes do differ between affiliates, but this model gives a person the same score "
            f"at all of them. {_ADVICE}"
        )
    else:
        detail = (
            "Chance alone would give differences between affiliates as large as these in about "
            f"{round(100 * p_value)} of 100 histories, too often to rely on them. Either "
            f"affiliates make little difference, or there are too few outcomes to see it. {_ADVICE}"
        )
    if uneven:
        detail += " Affiliates that report outcomes unevenly have no part in this verdict."
    does = "tells" if tells_apart else "does not tell"
    return {
        "tells_affiliates_apart": tells_apart,
        "p_value": round(p_value, 4),
        "headline": f"This scorer {does} affiliates apart better than chance.",
        "detail": detail,
    }
