"""Checks on the plain data that a scorer is stored as."""

from typing import Any

import numpy as np

from estimation.features import Floats, Integers

# Far beyond any fitted value or count, and far short of overflow.
_LARGEST = 1e15


def numbers(data: Any, name: str, *shape: int | None) -> Floats:
    """An array of finite numbers. `None` in the shape stands for any length."""
    try:
        array = np.array(data[name])
    except ValueError:
        raise ValueError(f"'{name}' has rows of unequal length") from None
    if array.dtype.kind not in "if" or not (np.abs(array) < _LARGEST).all():
        raise ValueError(f"'{name}' holds something that is not a usable number")
    if array.size == 0 and 0 in shape:
        # JSON cannot tell the shapes of empty arrays apart.
        return np.zeros([length or 0 for length in shape])
    if array.ndim != len(shape) or any(
        wanted not in (None, found) for wanted, found in zip(shape, array.shape, strict=True)
    ):
        raise ValueError(f"'{name}' has the wrong size")
    return array.astype(float)


def indices(data: Any, name: str, below: int, *shape: int | None) -> Integers:
    array = numbers(data, name, *shape)
    if ((array < 0) | (array >= below) | (array % 1 != 0)).any():
        raise ValueError(f"'{name}' refers to something that is not there")
    return array.astype(np.intp)


def texts(data: Any, name: str) -> tuple[str, ...]:
    found = data[name]
    if not isinstance(found, list) or not all(isinstance(text, str) for text in found):
        raise ValueError(f"'{name}' is not a list of texts")
    return tuple(found)
