"""How many people are still to come this year."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median

from matching.parties import ProblemError

WEEKS = 52
# The year's figure counts for as much as this share of a year of real arrivals.
_PRIOR_WEIGHT = 0.25
# The chance that the pace changes in any one week.
_CHANCE_OF_A_CHANGE = 1 / 50
# People come in families, so a week's count varies by at least this many times its mean.
_LEAST_DISPERSION = 4.0


def forecast(
    year_total: float, arrived: float, share_gone: float, *, by_week: Sequence[float] = ()
) -> int:
    """Forecast the people still to come, at a pace between the year's figure and the pace so far.

    Parameters
    ----------
    year_total
        The people expected in the whole year: the total capacity, or a better guess.
    arrived
        The people who have arrived, up to the end of the round being placed.
    share_gone
        The share of the year gone by the end of that round.
    by_week
        The people who arrived in each week up to then, oldest first and with the empty weeks. As
        far as they show that the pace has changed, the pace since the change is used instead.

    Returns
    -------
    int
        The people expected after the round.

    Raises
    ------
    ProblemError
        If a number of people is negative or not finite, or the share is not from 0 to 1.
    """
    require_people(year_total, "The people expected in the year")
    require_people(arrived, "The people who have arrived")
    require_share(share_gone, "The share of the year gone")
    for people in by_week:
        require_people(people, "The people who arrived in a week")
    pace = (_PRIOR_WEIGHT * year_total + arrived) / (_PRIOR_WEIGHT + share_gone)
    paces = _paces(by_week[-WEEKS:], (year_total or pace) / WEEKS, pace / WEEKS)
    # One odd week, such as a holiday or a double batch, is outvoted by the two before it.
    return round(WEEKS * median([*[pace / WEEKS] * 3, *paces][-3:]) * (1 - share_gone))


def _paces(by_week: Sequence[float], usual: float, unchanged: float) -> Iterator[float]:
    """After each week, the people a week to expect: a mean over when the pace last changed.

    This is Bayesian online change-point detection (Adams and MacKay, 2007), with Poisson counts
    and a gamma prior. A new pace may be anything from nothing to several times the `usual` one.
    """
    if not usual:
        return
    clump, prior_weeks = _dispersion(by_week), _PRIOR_WEIGHT * WEEKS
    # Each guess is a log weight, and the gamma's clumps and weeks. The first is "no change".
    guesses = [(0.0, prior_weeks * usual / clump, prior_weeks)]
    for people in by_week:
        guesses.append((math.log(_CHANCE_OF_A_CHANGE), 1.0, clump / usual))
        guesses = [_updated(*guess, people / clump) for guess in guesses]
        most = max(weight for weight, _, _ in guesses)
        total = most + math.log(sum(math.exp(weight - most) for weight, _, _ in guesses))
        guesses = [(weight - total, clumps, weeks) for weight, clumps, weeks in guesses]
        yield unchanged + sum(
            math.exp(weight) * (clump * clumps / weeks - unchanged)
            for weight, clumps, weeks in guesses[1:]
        )


def _updated(weight: float, clumps: float, weeks: float, seen: float) -> tuple[float, float, float]:
    """One guess after a week. The likelihood omits the factor that all the guesses share."""
    weight += math.lgamma(clumps + seen) - math.lgamma(clumps)
    weight += clumps * math.log(weeks) - (clumps + seen) * math.log(weeks + 1)
    return weight, clumps + seen, weeks + 1


def _dispersion(by_week: Sequence[float]) -> float:
    """A week's variance over its mean, judged from neighbouring weeks.

    A lasting change hardly moves it. Cases that come in monthly batches make it large, so that
    the empty weeks between them are not taken for a stop.
    """
    pairs = list(pairwise(by_week))
    people = sum(first + second for first, second in pairs)
    return max(
        _LEAST_DISPERSION, sum((first - second) ** 2 for first, second in pairs) / (people or 1)
    )


def require_people(number: float, what: str) -> None:
    if not 0 <= number < math.inf:
        raise ProblemError(f"{what} must be 0 or more, not {number}.")


def require_share(share: float, what: str) -> None:
    if not 0 <= share <= 1:
        raise ProblemError(f"{what} must be from 0 to 1, not {share}.")
