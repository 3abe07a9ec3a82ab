"""Histories from which outcomes have been left out."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from random import Random

from estimation.person import Person
from estimation.synthetic.worlds import AFFILIATES


def withheld(
    people: Sequence[Person],
    share: float,
    *,
    at: Collection[str] = tuple(AFFILIATES),
    outcomes: Collection[bool] = (False, True),
    by_family: bool = False,
    seed: int = 0,
) -> list[Person]:
    """These affiliates leave out this share of these outcomes, by person or by whole family."""
    random = Random(f"withheld {share} {seed}")
    luck = {person.case: random.random() for person in people}
    return [
        replace(person, employed=None)
        if person.affiliate in at
        and person.employed in outcomes
        and (luck[person.case] if by_family else random.random()) < share
        else person
        for person in people
    ]
