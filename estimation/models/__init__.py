"""Fitted models. They are plain numbers, and predict with numpy alone.

A model knows some affiliates by name, in an order. Every other affiliate has one further
place at the end of that order: the paper's merged affiliates, and any that is new.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from estimation.features import Floats, Integers
from estimation.models.linear import Linear
from estimation.models.trees import Trees

Model = Linear | Trees


def model_from_dict(data: Any, columns: int, places: int) -> Model:
    if data["type"] == "linear":
        return Linear.from_dict(data, columns, places)
    if data["type"] == "trees":
        return Trees.from_dict(data, columns, places)
    raise ValueError("the type of model is not known")


def places_of(affiliates: Sequence[str], named: Sequence[str]) -> Integers:
    known = {affiliate: place for place, affiliate in enumerate(named)}
    return np.array([known.get(affiliate, len(named)) for affiliate in affiliates], dtype=np.intp)


def probability(log_odds: Floats) -> Floats:
    return 1 / (1 + np.exp(-np.clip(log_odds, -30, 30)))
