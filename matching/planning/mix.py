"""Noticing that the kinds of family who arrive have changed."""

import numpy as np

# Families are compared in this many directions: those in which they differ most.
_DIRECTIONS = 4
# The variance of a change in one direction, as a share of the variance between families.
_SIZE_OF_A_CHANGE = 0.5
_ODDS_OF_A_CHANGE = 0.2
# Runs of like families are measured in blocks of this many, and no change is shorter than one.
_BLOCK = 10
_FEWEST_BLOCKS = 6


def example_weights(sizes: np.ndarray, value: np.ndarray, allowed: np.ndarray) -> np.ndarray:
    """[example]: its share of the families to come. The examples are oldest first.

    The shares are equal unless the later examples differ from the earlier ones in size, in where
    they may go or in where they do well. Then those since the change count for more.
    """
    count = len(sizes)
    equal = np.ones(count) / max(1, count)
    if count < _FEWEST_BLOCKS * _BLOCK:
        return equal
    traits = _main_traits([np.log(sizes)[:, None], value / sizes[:, None], allowed.astype(float)])
    # The traits are centred, so the sums of those before a change also tell of those after it.
    before = np.arange(_BLOCK, count - _BLOCK + 1)
    since = count - before
    runs = _run_length(traits)
    precision = before * since / count / runs
    distance = ((traits.cumsum(axis=0)[before - 1] / runs) ** 2).sum(axis=1) / precision
    spread = _SIZE_OF_A_CHANGE * precision
    evidence = (distance * spread / (1 + spread) - traits.shape[1] * np.log1p(spread)) / 2
    log_odds = evidence + np.log(_ODDS_OF_A_CHANGE / len(before))
    chance = np.exp(log_odds - np.logaddexp.reduce(np.r_[0, log_odds]))
    # Where runs are usual, a new mix must last longer before it is expected to stay.
    lasting = chance * since / (since + _BLOCK / 2 * runs**3)
    steps = np.zeros(count)
    steps[before] = lasting / since
    return (1 - lasting.sum()) * equal + steps.cumsum()


def _run_length(traits: np.ndarray) -> float:
    """How many neighbouring families tell no more than one independent family would.

    It is judged from the differences between neighbouring blocks, which one change hardly moves.
    """
    blocks = traits[len(traits) % _BLOCK :].reshape(len(traits) // _BLOCK, _BLOCK, -1).mean(axis=1)
    between = np.median((np.diff(blocks, axis=0) ** 2).sum(axis=1))
    within = (np.diff(traits, axis=0) ** 2).sum(axis=1).mean()
    return max(1.0, float(_BLOCK * between / within)) if within else 1.0


def _main_traits(blocks: list[np.ndarray]) -> np.ndarray:
    """[example, direction]: principal components of variance 1, with each block counting alike."""
    centred = [block - block.mean(axis=0) for block in blocks]
    table = np.hstack([block / max(np.linalg.norm(block), 1e-6) for block in centred])
    components, strengths, _ = np.linalg.svd(table, full_matrices=False)
    return components[:, :_DIRECTIONS][:, strengths[:_DIRECTIONS] > 1e-3] * np.sqrt(len(table))
