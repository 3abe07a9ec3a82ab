"""Synthetic histories, and scorers that are quick to make."""

from dataclasses import replace
from datetime import date
from functools import cache, partial

import estimation
from annie.affiliates.models import Affiliate
from annie.cases.services.intake import save_cases
from annie.demo.synthetic_cases import past_cases
from annie.scoring.people import people_of
from annie.scoring.selectors import outcomes_known
from annie.scoring.services.activation import activate_scorer
from annie.scoring.services.training import store_candidate
from estimation.synthetic import World

END = date(2025, 6, 30)
# The real training, without its slow rivals.
train_quickly = partial(estimation.train, models=("constant", "hierarchical"), replicates=20)


def two_towns(good, poor, *, adults=300, seed=0, end=END, years=3):
    """Cases in which every fifth family breaks the rule that work is found at `good` alone."""
    cases = past_cases(World(), end=end, years=years, adults=adults, tied_share=0, seed=seed)
    return [
        replace(
            case,
            affiliate=poor if at % 2 else good,
            members=tuple(
                each
                if each.employed is None
                else replace(each, employed=(at % 2 == 0) == (at % 5 > 0))
                for each in case.members
            ),
        )
        for at, case in enumerate(cases)
    ]


def add_history(team, records):
    known = set(Affiliate.objects.values_list("name", flat=True))
    for name in sorted({record.affiliate for record in records} - known):
        team.affiliate(name)
    return save_cases(actor=team.officer, records=records)


def world_history(name, adults):
    return past_cases(World(name), end=END, adults=adults, tied_share=0)


def stored_scorer(team, good, poor, *, active=False):
    """A scorer that prefers one affiliate to another. Its history is not stored."""
    training = _trained(str(good.pk), str(poor.pk))
    version = store_candidate(actor=team.officer, training=training, known=outcomes_known())
    if active:
        activate_scorer(actor=team.supervisor, version=version)
        version.refresh_from_db()
    return version


@cache
def _trained(good, poor):
    return train_quickly(people_of(two_towns(good, poor)), synthetic=True)
