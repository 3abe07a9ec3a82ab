"""Calibrates a scorer on outcomes that it never saw. A benchmark imports this without Django."""

from collections.abc import Sequence
from typing import Any

import estimation
from estimation.person import why_not_usable
from matching.backtest import calibrate


def calibration_of(
    chooser: "estimation.Scorer",
    held_out: Sequence[estimation.Person],
    affiliates: Sequence[str],
    macro: "estimation.Macro | None" = None,
) -> dict[str, Any]:
    """Calibrate on adults who settled at these affiliates. Raise ProblemError if too few did."""
    places = set(affiliates)
    adults = [p for p in held_out if not why_not_usable(p) and p.affiliate in places]
    return calibrate(
        chooser.probabilities(adults, affiliates, macro=macro) if adults else [],
        affiliates,
        settled=[adult.affiliate for adult in adults],
        employed=[bool(adult.employed) for adult in adults],
        families=[adult.case for adult in adults],
        traits=[_traits(adult) for adult in adults],
    )


def _traits(adult: estimation.Person) -> list[tuple[str, object]]:
    """List the traits that may have influenced where an adult was placed.

    The year is one of them, because affiliates open and close.
    """
    return [
        ("origin", adult.origin),
        ("sex", adult.sex),
        ("education", adult.education),
        ("english", adult.english),
        ("unwell", bool(adult.conditions)),
        ("single parent", adult.single_parent),
        ("children", bool(adult.children)),
        ("large family", (adult.case_size or 0) >= 6),
        ("year", adult.day and adult.day.year),
    ]
