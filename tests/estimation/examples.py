"""Histories and trainings that several tests share. Each is made once."""

from dataclasses import replace
from datetime import date
from functools import cache
from unittest.mock import patch

import estimation
from estimation.synthetic import AFFILIATES, World, macro_series, population

END = date(2016, 9, 30)
NAMES = list(AFFILIATES)
MACRO = macro_series(date(2009, 1, 1), date(2017, 12, 1))
WORLD = World("paper", seed=1)


@cache
def history(world=WORLD, adults=1200):
    return tuple(population(world, end=END, adults=adults, tied_share=0.1))


@cache
def next_year(world=WORLD, adults=400):
    people = population(world, end=date(2017, 9, 30), years=1, adults=adults, seed=1)
    return tuple(person for person in people if person.working_age)


def few_trees():
    """Tuning the trees is most of a training's time."""
    return patch("estimation.learning.recipes._MOST_TREES", 30)


@cache
def full_training():
    with few_trees():
        return estimation.train(history(), macro=MACRO, replicates=40, synthetic=True)


def quick(people, model="hierarchical", **options):
    with few_trees():
        return estimation.train(people, models=[model], **{"replicates": 0} | options)


@cache
def hierarchical():
    return quick(history(), macro=MACRO, replicates=40)


def changed(people, **fields):
    return [replace(person, **fields) for person in people]
