"""What the solver answers, and what it reports on the way."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from matching.checker import Breach
from matching.frozen import FrozenDict, freeze, set_fields
from matching.problem import FORMAT, Placements, plain
from matching.unplaced import Unplaced


class SolverError(RuntimeError):
    """The solver is not installed, failed, or gave an answer that the checker refused."""


class Status(StrEnum):
    OPTIMAL = "optimal"  # every goal is proven, within the gap asked for
    FEASIBLE = "feasible"  # stopped early, with an answer
    INFEASIBLE = "infeasible"  # proven to have no answer
    TIMEOUT = "timeout"  # stopped early, without an answer


@dataclass(frozen=True)
class Progress:
    """`best` and `bound` are values of the objective, and None until they are known."""

    best: float | None
    bound: float | None
    gap: float | None
    seconds: float


@dataclass(frozen=True)
class BoundChange:
    """Lowering this lower bound from `current` to `suggested` is part of a remedy."""

    affiliate_id: str
    service: str
    current: int
    suggested: int


@dataclass(frozen=True)
class Diagnosis:
    """Why there is no answer. Each of `remedies` is enough alone; `changes` spell out the first."""

    conflicts: tuple[str, ...]
    remedies: tuple[str, ...]
    changes: tuple[BoundChange, ...] = ()
    locked_case_ids: tuple[str, ...] = ()

    @property
    def messages(self) -> tuple[str, ...]:
        return self.conflicts + self.remedies


@dataclass(frozen=True)
class Solution:
    """`bound` is proven: no answer that ties with it on the earlier goals has more `objective`.

    `bound` and `gap` cover that last goal alone. `unproven` names, in order, every goal on which a
    better answer was not ruled out.

    Without an answer, `placements` holds only the locks, and `bound` and `gap` are None.
    """

    status: Status
    placements: Placements
    expected_employed: float
    objective: float
    bound: float | None
    gap: float | None
    unplaced_people: int
    seconds: float
    unplaced: Mapping[str, Unplaced] = field(default_factory=FrozenDict)
    breaches: tuple[Breach, ...] = ()
    diagnosis: Diagnosis | None = None
    unproven: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        set_fields(self, placements=freeze(self.placements), unplaced=freeze(self.unplaced))

    @property
    def found(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.FEASIBLE)

    def to_dict(self) -> dict[str, Any]:
        return {"format": FORMAT, **plain(self)}


def relative_gap(value: float, bound: float) -> float:
    """The gap as a share of the larger of the two, so that it is defined at zero as well."""
    if bound - value <= 1e-6:
        return 0.0
    return (bound - value) / max(abs(value), abs(bound))
