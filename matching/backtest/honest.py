"""The gain that scores claim, corrected by outcomes that they never saw.

A score is split in two: how good an affiliate is for everyone (its level), and how well it suits
this person (the fit). Held-out outcomes show how much of each comes true. They need a slope each,
because scores learn levels more surely, while a placement within capacity gains mostly from fit.
"""

from collections.abc import Collection, Hashable, Mapping, Sequence
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

from matching.backtest.evidence import gain_summary, moves_of, require_level
from matching.backtest.year import Year
from matching.parties import ProblemError
from matching.problem import Placements

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

# Errors clustered by family are too small when the families are few.
LEAST_FAMILIES = 50
# The slopes hold on average, and each family's true gain strays from them. This is the variance
# of that, as a share of its claimed gain squared: about what synthetic worlds show.
_RESIDUAL_VARIANCE = 0.5
_NEGLIGIBLE_PEOPLE = 0.01


def calibrate(
    scores: "ArrayLike",
    affiliates: Sequence[str],
    *,
    settled: Sequence[str],
    employed: Sequence[bool],
    families: Sequence[Hashable],
    traits: Sequence[Collection[Hashable]] | None = None,
) -> dict[str, Any]:
    """Estimate how much of the scores' differences between affiliates came true.

    Parameters
    ----------
    scores
        Probabilities as adults × affiliates, for adults on whom the scorer was not trained.
    affiliates
        The affiliate id of each column.
    settled
        Where each adult settled.
    employed
        Whether each adult found work.
    families
        Each adult's family, by which errors are clustered.
    traits
        Each adult's labels, such as ("origin", "Asia"), for whatever may have swayed where they
        were sent.

    Returns
    -------
    dict[str, Any]
        Plain JSON for `honest_gain`, with no one's data: the number of `outcomes`, the affiliates'
        `levels`, the `slopes` of level and fit (None where not estimable), and their `covariance`.

    Raises
    ------
    ProblemError
        If the lengths disagree, there are fewer than 50 families, a score or an outcome is missing,
        or all outcomes are the same.
    """
    import numpy as np

    traits = [()] * len(settled) if traits is None else traits
    if not len(settled) == len(employed) == len(families) == len(traits):
        raise ProblemError("Give each adult an affiliate, an outcome, a family and their traits.")
    if (count := len(set(families))) < LEAST_FAMILIES:
        raise ProblemError(f"An honest gain needs {LEAST_FAMILIES} families, and has {count}.")
    if set(employed) != {True, False}:
        raise ProblemError("Every outcome must be known, and they cannot all be the same.")
    if unknown := set(settled) - set(affiliates):
        raise ProblemError(f"An adult settled at {min(unknown)}, which has no scores.")
    chances = np.asarray(scores, dtype=float)
    if chances.shape != (len(settled), len(affiliates)) or not np.isfinite(chances).all():
        raise ProblemError("The scores need a number for every adult at every affiliate.")

    went = _indicators([[place] for place in settled], affiliates)
    labels = list(dict.fromkeys(label for own in traits for label in own))
    known = np.column_stack([np.ones(len(went)), _indicators(traits, labels)])
    # Only the part of a past placement that the traits do not foretell says what affiliates do.
    usual = known @ np.linalg.lstsq(known, went, rcond=None)[0]
    levels = chances.mean(axis=0)
    by_level = (went - usual) @ levels
    by_fit = ((went - usual) * chances).sum(axis=1) - by_level
    design = np.column_stack([by_level, by_fit, (usual * chances).sum(axis=1), known])
    slopes, covariance, estimable = _regress(design, np.array(employed, dtype=float), families)
    return {
        "outcomes": len(went),
        "levels": dict(zip(affiliates, levels.tolist(), strict=True)),
        "slopes": [float(slopes[index]) if estimable[index] else None for index in (0, 1)],
        "covariance": covariance[:2, :2].tolist(),
    }


def honest_gain(
    year: Year, placements: Placements, calibration: Mapping[str, Any], *, level: float = 0.95
) -> dict[str, Any]:
    """Estimate the gain in people employed, corrected by outcomes that the scorer never saw.

    Parameters
    ----------
    year
        The year, with the scores that were calibrated. A case without member scores neither gains
        nor loses.
    placements
        The placements to compare with the baseline.
    calibration
        What `calibrate` returned.
    level
        The interval's coverage.

    Returns
    -------
    dict[str, Any]
        The keys of `gain_interval` but for `gains`, with the uncorrected gain as `claimed`, the
        standard `error`, and the number of `outcomes`.

    Raises
    ------
    ProblemError
        If the level is not between 0 and 1, a moved case has no calibrated score, a slope that is
        needed could not be estimated, or the placements name an unknown case or affiliate.
    """
    import numpy as np

    require_level(level)
    moves, levels = list(moves_of(year, placements)), calibration["levels"]
    scored = [move for move in moves if move[0].member_scores]
    claims, by_level = [], 0.0
    for case, before, after in scored:
        if before == after:
            continue
        for place in (before, after):
            if place not in levels or place not in case.member_scores:
                raise ProblemError(f"Case {case.name} has no calibrated score at {place}.")
        claims.append(case.score(after) - case.score(before))
        by_level += len(case.member_scores[after]) * (levels[after] - levels[before])
    parts, gain = np.array([by_level, sum(claims) - by_level]), 0.0
    for part, slope in zip(parts.tolist(), calibration["slopes"], strict=True):
        if slope is None and abs(part) > _NEGLIGIBLE_PEOPLE:
            raise ProblemError("Like families all went to the same affiliates, so none compare.")
        gain += part * (slope or 0.0)
    of_slopes = max(0.0, float(parts @ np.array(calibration["covariance"]) @ parts))
    error = (of_slopes + _RESIDUAL_VARIANCE * sum(claim**2 for claim in claims)) ** 0.5
    margin = NormalDist().inv_cdf(0.5 + level / 2) * error
    baseline = sum(case.score(before) for case, before, _ in scored)
    return {
        **gain_summary(len(moves), level, baseline, gain, gain - margin, gain + margin),
        "claimed": sum(claims),
        "error": error,
        "outcomes": calibration["outcomes"],
    }


def _indicators(rows: Sequence[Collection[Hashable]], labels: Sequence[Hashable]) -> "NDArray[Any]":
    import numpy as np

    column = {label: index for index, label in enumerate(labels)}
    found = np.zeros((len(rows), len(labels)))
    for index, own in enumerate(rows):
        found[index, [column[label] for label in own]] = 1
    return found


def _regress(
    design: "NDArray[Any]", outcome: "NDArray[Any]", families: Sequence[Hashable]
) -> tuple["NDArray[Any]", "NDArray[Any]", "NDArray[Any]"]:
    """Least squares: the slopes, their covariance clustered by family, and which are estimable."""
    import numpy as np

    moments = design.T @ design
    inverse = np.linalg.pinv(moments, 1e-12, hermitian=True)
    slopes, influence = inverse @ design.T @ outcome, design @ inverse
    # The fit has shrunk each residual by its leverage, which matters in a short history.
    leverage = (influence * design).sum(axis=1)
    residual = (outcome - design @ slopes) / (1 - leverage).clip(1e-6)
    number = {family: index for index, family in enumerate(dict.fromkeys(families))}
    totals = np.zeros((len(number), design.shape[1]))
    np.add.at(totals, [number[family] for family in families], influence * residual[:, None])
    return slopes, totals.T @ totals, np.diag(inverse @ moments) > 0.999
