"""What an affiliate's last places are worth to families who could go nowhere else.

The linear programme splits families and knows only the needs that it drew. A real family needs
room for all its members at one affiliate that supports it.
"""

import numpy as np

_FEW_HOMES = 3
# This is a prior, which recent cases soon outweigh.
_CASES_TO_A_NEW_NEED = 50
# By the time that a family comes, an affiliate's room may differ by about this many people.
_BLUR = 2.0
# Only about this many of the next families count. Needs that come often are in the futures already.
_FAMILIES_AHEAD = 12


def people_shut_out(
    sizes: np.ndarray, allowed: np.ndarray, families: np.ndarray, room: np.ndarray
) -> np.ndarray:
    """[affiliate]: how many more people are expected to find no home if it has one place fewer.

    `families` is how many are expected like each example. Any needs that have been seen may come
    again, in a family of any size that has been seen. Only a nearly full affiliate counts, and only
    for those whose other homes are nearly full too.
    """
    families = families * min(1, _FAMILIES_AHEAD / families.sum())
    each_size, index = np.unique(sizes, return_inverse=True)
    people = each_size * np.bincount(index, families) / families.sum()
    spare = room[:, None] - each_size
    # [affiliate, size]: the log of the chance that such a family will no longer fit there.
    log_full = -np.logaddexp(0, np.clip((spare + 0.5) / _BLUR, -30, 30))
    homes = allowed.astype(float)
    last_home = homes.T @ (families[:, None] * np.exp(homes @ log_full)) / np.exp(log_full)
    # It takes one person more than is spare to shut the family out.
    slack = np.maximum(spare, 0)
    harm = (spare >= 0) * np.exp(-slack / (people @ each_size / people.sum())) / (slack + 1)
    return (last_home * harm) @ people


def chance_of_a_new_need(
    sizes: np.ndarray, allowed: np.ndarray, expected: float, room: np.ndarray
) -> np.ndarray:
    """[affiliate]: roughly, the chance that a family with needs not yet seen needs its next place.

    As in Good-Turing estimation, the needs seen just once say how often a new one turns up, and it
    may point to any affiliate.
    """
    homes, seen = np.unique(allowed, axis=0, return_counts=True)
    choices = homes.sum(axis=1)
    rare = (seen == 1) & (choices >= 1) & (choices <= _FEW_HOMES)
    share = (1 + (1 / choices[rare]).sum()) / (len(sizes) + _CASES_TO_A_NEW_NEED)
    families = share * expected / sizes.mean() / len(room)
    usual_size = sizes @ sizes / sizes.sum()
    return -np.expm1(-families) * np.exp(-np.maximum(room - 1, 0) / usual_size)
