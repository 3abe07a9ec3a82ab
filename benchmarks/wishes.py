"""Synthetic wishes for the cases on a benchmark's boards."""

import random
from collections.abc import Iterable

from annie.affiliates.models import Affiliate
from annie.cases.services.wishes import set_many_wishes
from annie.tenancy.actor import Actor


def add_wishes(officer: Actor, case_ids: Iterable[int]) -> None:
    """Give every second case three affiliates, drawn at random, in order of preference."""
    chance, places = random.Random(0), sorted(Affiliate.objects.values_list("pk", flat=True))
    wishes = {
        pk: dict(zip(chance.sample(places, min(3, len(places))), (1, 2, 3), strict=False))
        for pk in sorted(case_ids)[::2]
    }
    set_many_wishes(actor=officer, wishes=wishes)
