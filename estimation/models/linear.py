"""A logit with coefficients for the whole network, and departures from them at each affiliate."""

from dataclasses import dataclass
from typing import Any, Self

from estimation import stored
from estimation.features import Floats, Integers

# Rounding on fitting keeps the file small, and a loaded scorer identical to the fitted one.
DECIMALS = 4


@dataclass(frozen=True, eq=False)
class Linear:
    columns: Integers
    shared: Floats  # a constant, then one for each of `columns`
    varying: Integers
    effects: Floats  # places × (a constant, then one for each of `varying`)

    @classmethod
    def rounded(cls, columns: Integers, shared: Floats, varying: Integers, effects: Floats) -> Self:
        return cls(columns, shared.round(DECIMALS), varying, effects.round(DECIMALS))

    def log_odds(self, matrix: Floats) -> Floats:
        """People × places."""
        network = self.shared[0] + matrix[:, self.columns] @ self.shared[1:]
        local = self.effects[:, 0] + matrix[:, self.varying] @ self.effects[:, 1:].T
        return network[:, None] + local

    def to_dict(self) -> dict[str, Any]:
        return {"type": "linear"} | {name: array.tolist() for name, array in vars(self).items()}

    @classmethod
    def from_dict(cls, data: Any, width: int, places: int) -> Self:
        columns = stored.indices(data, "columns", width, None)
        varying = stored.indices(data, "varying", width, None)
        shared = stored.numbers(data, "shared", 1 + len(columns))
        effects = stored.numbers(data, "effects", places, 1 + len(varying))
        return cls(columns, shared, varying, effects)
