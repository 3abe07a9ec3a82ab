"""Databases limit the parameters of one query, so long lists of ids go in batches."""

from collections.abc import Iterable, Iterator

_SIZE = 5000


def batches(ids: Iterable[int]) -> Iterator[list[int]]:
    ordered = sorted(set(ids))
    for start in range(0, len(ordered), _SIZE):
        yield ordered[start : start + _SIZE]
