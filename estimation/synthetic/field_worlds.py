"""Invented fields for the synthetic population, and worlds in which they matter."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from estimation.features import Floats
from estimation.fields import CHOICE, CHOICES, NUMBER, YES_NO, Field, FieldValue
from estimation.models import probability
from estimation.person import Person
from estimation.synthetic.worlds import AFFILIATES, World

OCCUPATION = Field("occupation", "Occupation", CHOICE)
EARNINGS = Field("earnings", "Past earnings", NUMBER)
# No outcome depends on these, in any world.
NOISE = tuple(
    Field(f"noise{n}", f"Noise {n}", kind, of_case=n % 3 == 0)
    for n, kind in enumerate([NUMBER, CHOICE, YES_NO, CHOICES] * 2 + [NUMBER, CHOICE])
)
_TRADES = ("farmer", "driver", "tailor", "teacher", "builder", "cook", "nurse", "trader")
_TRADE_SHARES = (22, 15, 13, 11, 10, 8, 6, 5)


@dataclass(frozen=True)
class FieldWorld(World):
    """A world whose people have fields. Each size is in log-odds, and 0 for no effect."""

    # The standard deviation of a trade's effect between affiliates.
    occupation: float = 0.0
    # The effect of one more unit of log(1 + earnings).
    earnings: float = 0.0

    def described(self, person: Person) -> Person:
        random = Random(f"fields {self.seed} {person.case} {person.seq}")
        family = Random(f"fields {self.seed} {person.case}")
        fields = {f.key: _noise(f.kind, family if f.of_case else random) for f in NOISE}
        rare = f"rare trade {random.randrange(60)}"
        fields[OCCUPATION.key] = random.choices((*_TRADES, rare, None), (*_TRADE_SHARES, 4, 6))[0]
        # Three in ten earned nothing, and one figure in 200 is a hundred times too large.
        earned = random.lognormvariate(8, 1.3) * random.choices((0, 1, 100), (60, 139, 1))[0]
        fields[EARNINGS.key] = round(earned, 2)
        return replace(person, fields=fields)

    def probabilities(
        self, people: Sequence[Person], affiliates: Sequence[str] = tuple(AFFILIATES)
    ) -> Floats:
        base = super().probabilities(people, affiliates)
        random = np.random.default_rng([self.seed, 5])
        demand = random.normal(0, 0.5, (len(_TRADES), 1))
        demand = demand + random.normal(0, 1, (len(_TRADES), len(AFFILIATES)))
        order = [list(AFFILIATES).index(affiliate) for affiliate in affiliates]
        by_trade: dict[object, Floats] = dict(zip(_TRADES, demand[:, order], strict=True))
        shift = np.zeros_like(base)
        for row, person in enumerate(people):
            shift[row] = self.occupation * by_trade.get(person.fields[OCCUPATION.key], 0.0)
            shift[row] += self.earnings * (log_earnings(person) - 5.6)
        inside = base.clip(1e-12)
        return probability(np.log(inside / (1 - inside)) + shift) * (base > 0)


def log_earnings(person: Person) -> float:
    earned = person.fields[EARNINGS.key]
    assert isinstance(earned, float)
    return math.log1p(earned)


def _noise(kind: str, random: Random) -> FieldValue:
    values: dict[str, FieldValue] = {
        YES_NO: random.random() < 0.3,
        NUMBER: random.lognormvariate(0, 1),
        CHOICE: f"kind {int(random.expovariate(0.4))}",
        CHOICES: [letter for letter in "abcd" if random.random() < 0.25],
    }
    return None if random.random() < 0.1 else values[kind]
