"""How many people are still to come this year."""

import math

from matching.parties import ProblemError

# The year's figure counts for as much as this share of a year of real arrivals.
_PRIOR_WEIGHT = 0.25


def forecast(year_total: float, arrived: float, share_gone: float) -> int:
    """Forecast the people still to come, at a pace between the year's figure and the pace so far.

    Parameters
    ----------
    year_total
        The people expected in the whole year: the total capacity, or a better guess.
    arrived
        The people who have arrived, up to the end of the round being placed.
    share_gone
        The share of the year gone by the end of that round.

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
    pace = (_PRIOR_WEIGHT * year_total + arrived) / (_PRIOR_WEIGHT + share_gone)
    return round(pace * (1 - share_gone))


def require_people(number: float, what: str) -> None:
    if not 0 <= number < math.inf:
        raise ProblemError(f"{what} must be 0 or more, not {number}.")


def require_share(share: float, what: str) -> None:
    if not 0 <= share <= 1:
        raise ProblemError(f"{what} must be from 0 to 1, not {share}.")
