"""Who truly finds work where, in four invented worlds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from estimation.features import MACRO, Floats, Values, feature_values, term_values
from estimation.macro import month_number
from estimation.models import probability
from estimation.person import Person
from estimation.synthetic import table4

# Invented places → their share of arrivals. At the paper's size, the first seven pass its
# threshold of 200 people and the other thirteen seldom do.
AFFILIATES = {
    "Amberwick": 0.135,
    "Brindlemoor": 0.12,
    "Cinderhollow": 0.105,
    "Dapplemere": 0.095,
    "Emberquay": 0.085,
    "Fablebrook": 0.075,
    "Glimmerford": 0.065,
    "Heronwhistle": 0.037,
    "Inkwell Bay": 0.036,
    "Juniper Knot": 0.034,
    "Kettlewhim": 0.033,
    "Lanternfall": 0.031,
    "Mossgarland": 0.029,
    "Nettlespire": 0.027,
    "Otterlantern": 0.024,
    "Pebblewhisk": 0.021,
    "Quillhaven": 0.017,
    "Rookwhistle": 0.014,
    "Saffron Weir": 0.01,
    "Thimblemere": 0.007,
}
_LARGE = 7

WORLDS = {
    "paper": "Table 4 at seven large affiliates; each small one draws its effects from theirs",
    "merged": "Table 4 to the letter: the thirteen small affiliates are all alike",
    "nonlinear": "thresholds and three-way interactions, which no linear model fits",
    "flat": "Table 4's baseline everywhere: affiliates make no difference",
}

# The paper does not give the ranges by which it scaled its terms. These are guesses.
_RANGES = {
    "age": (18, 64),
    "age_squared": (18**2, 64**2),
    "case_size": (1, 11),
    "children": (0, 5),
    "conditions": (0, 5),
    "languages": (1, 5),
}
# Brings the share in work to about the paper's three in ten.
_SHIFT = {"paper": -1.0, "merged": -0.85, "flat": -0.45, "nonlinear": -1.75}
_RATIO, _RATE = "Employment ratio (synthetic)", "Unemployment rate (synthetic)"


def macro_series(first: date, last: date) -> dict[str, dict[date, float]]:
    """The invented economy, from a year before `first`: an eleven-year cycle, and seasons."""
    series: dict[str, dict[date, float]] = {_RATIO: {}, _RATE: {}}
    for month in range(month_number(first) - 12, month_number(last) + 1):
        day = date(month // 12, month % 12 + 1, 1)
        cycle, season = math.sin(math.tau * month / 132), math.cos(math.tau * month / 12)
        series[_RATIO][day] = round(59.5 + cycle, 2)
        series[_RATE][day] = round(6 - 1.5 * cycle + 0.4 * season, 2)
    return series


@dataclass(frozen=True)
class World:
    """One of WORLDS. The seed decides which affiliate is good for whom."""

    name: str = "paper"
    seed: int = 0

    def __post_init__(self) -> None:
        if self.name not in WORLDS:
            raise ValueError(f"There is no world '{self.name}'. Choose from {', '.join(WORLDS)}.")

    def described(self, person: Person) -> Person:
        """The person with whatever fields this world records, which here is none."""
        return person

    def probabilities(
        self, people: Sequence[Person], affiliates: Sequence[str] = tuple(AFFILIATES)
    ) -> Floats:
        """People × affiliates: the truth. Zero for anyone not of working age."""
        days = [day for p in people for day in (p.allocated_on, p.arrived_on) if day]
        values = feature_values(people, macro_series(min(days), max(days)) if days else {})
        economy = np.nan_to_num((values.get(MACRO + _RATIO, np.nan) - 58.5) / 2, nan=0.5)
        shared = _SHIFT[self.name] + table4.ECONOMY * np.reshape(economy, (-1, 1))
        random = np.random.default_rng([self.seed, 4])
        own = (
            _nonlinear(values, random) if self.name == "nonlinear" else self._linear(values, random)
        )
        working = np.array([person.working_age for person in people]).reshape(-1, 1)
        order = [list(AFFILIATES).index(affiliate) for affiliate in affiliates]
        return (probability(shared + own) * working)[:, order]

    def _linear(self, values: Values, random: np.random.Generator) -> Floats:
        table = np.array(list(table4.COEFFICIENTS.values()))
        large = table[:, 1:][:, random.permutation(_LARGE)]
        drawn = random.integers(_LARGE, size=(len(table), len(AFFILIATES) - _LARGE))
        small = np.take_along_axis(large, drawn, axis=1)
        departures = np.hstack([large, small * (self.name == "paper")]) * (self.name != "flat")
        matrix = np.ones((len(values["age"]), len(table)))
        for index, terms in enumerate(table4.COEFFICIENTS):
            for name in terms:
                low, high = _RANGES.get(name, (0, 1))
                scaled = (term_values(name, values) - low) / (high - low)
                matrix[:, index] *= np.nan_to_num(scaled).clip(0, 1)
        return matrix @ (table[:, :1] + departures)


def _nonlinear(values: Values, random: np.random.Generator) -> Floats:
    """Each affiliate has two trades, and each trade hires one narrow kind of person."""
    age, man, english = values["age"], values["sex"] == 1, values["english"] == 1
    schooled, well = values["education"] >= 1, values["conditions"] == 0
    parent = values["children"] > 0
    shared = (
        0.9 * ((age >= 23) & (age < 42))
        + 0.9 * (man & well)
        - 1.0 * (~man & parent & (age < 35))
        - 1.2 * (age >= 52)
        + 0.6 * (english == schooled)
    )
    hired = np.column_stack(
        [
            man & (age < 32) & ~schooled,
            english & schooled,
            ~man & (age >= 30) & (age < 50) & well,
            man != parent,
            (values["origin"] == 0) != (age >= 30),
            (values["case_size"] >= 3) & (values["case_size"] <= 5) & ~english,
        ]
    )
    trades = np.array([random.permutation([1, 1, 0, 0, 0, 0]) for _ in AFFILIATES]).T
    level = random.normal(-0.9, 0.3, len(AFFILIATES))
    return shared[:, None] + level + 1.3 * (hired @ trades > 0)
