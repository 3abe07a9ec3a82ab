"""What the solver answers, and what it reports on the way."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from matching.checker import Breach
from matching.frozen import FrozenDict, freeze, set_fields
from matching.groups import GroupResult
from matching.problem import FORMAT, Placements, plain
from matching.unplaced import Unplaced


class SolverError(RuntimeError):
    """The solver is not installed, failed, or gave an answer that the checker refused."""


class Status(StrEnum):
    """How a solve ended.

    `OPTIMAL` has an answer with every goal proven, within the gap asked for. `FEASIBLE` has an
    answer with some goal unproven. `INFEASIBLE` is proven to have no answer. `TIMEOUT` was stopped
    before it found one.
    """

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    TIMEOUT = "timeout"


@dataclass(frozen=True)
class Progress:
    """The state of a running solve.

    Attributes
    ----------
    best
        The objective of the best answer so far, or None before there is one.
    bound
        An upper bound on the objective, or None until there are both an answer and a bound.
    gap
        The relative gap between the two, or None until both are known.
    seconds
        The time since the solve began.
    """

    best: float | None
    bound: float | None
    gap: float | None
    seconds: float


@dataclass(frozen=True)
class BoundChange:
    """A reduction of one lower bound, as part of a remedy.

    Attributes
    ----------
    affiliate_id
        The affiliate that has the bound.
    service
        The service that it bounds.
    current
        The bound as it is.
    suggested
        The bound as it would have to be.
    """

    affiliate_id: str
    service: str
    current: int
    suggested: int


@dataclass(frozen=True)
class Diagnosis:
    """Why a problem is infeasible, and what would mend it.

    Attributes
    ----------
    conflicts
        Sentences on the rules that cannot all hold.
    remedies
        Sentences on changes, each of which is enough alone.
    changes
        The first remedy, bound by bound.
    locked_case_ids
        Cases whose unlocking, all together, would give an answer. It may be empty.
    """

    conflicts: tuple[str, ...]
    remedies: tuple[str, ...]
    changes: tuple[BoundChange, ...] = ()
    locked_case_ids: tuple[str, ...] = ()

    @property
    def messages(self) -> tuple[str, ...]:
        """The conflicts, followed by the remedies."""
        return self.conflicts + self.remedies


@dataclass(frozen=True)
class Solution:
    """The result of `solve`.

    Attributes
    ----------
    status
        How the solve ended.
    placements
        An affiliate id or None for every case. Without an answer, only locked cases are placed.
    expected_employed
        The sum of the placed cases' scores.
    objective
        The sum of their scores under the problem's `case_score`, less the prices of their needs.
    bound
        No answer that ties with this one on the earlier goals has a higher objective. It is None
        without an answer.
    gap
        The relative gap between `objective` and `bound`, or None without an answer.
    unplaced_people
        The people in unplaced cases.
    seconds
        How long the solve took.
    unplaced
        The reason for each unplaced case, by case id. It is empty without an answer.
    breaches
        The rules that locks or ties break. All of them are excused.
    diagnosis
        Why the problem is infeasible, if it is.
    unproven
        The names, in order, of the goals on which a better answer was not ruled out.
    groups
        How each of the problem's groups fares, in the problem's order.
    wish_points
        The sum of 1/r over the cases that are placed at their choice of rank r.
    first_choices
        The number of cases that are placed at a first choice.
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
    groups: tuple[GroupResult, ...] = ()
    wish_points: float = 0.0
    first_choices: int = 0

    def __post_init__(self) -> None:
        set_fields(self, placements=freeze(self.placements), unplaced=freeze(self.unplaced))

    @property
    def found(self) -> bool:
        """Whether there is an answer, proven or not."""
        return self.status in (Status.OPTIMAL, Status.FEASIBLE)

    def to_dict(self) -> dict[str, Any]:
        """Convert the solution for storage.

        Returns
        -------
        dict[str, Any]
            Plain JSON with every attribute, and the format's number.
        """
        return {"format": FORMAT, **plain(self)}


def relative_gap(value: float, bound: float) -> float:
    """The gap as a share of the larger of the two, so that it is defined at zero as well."""
    if bound - value <= 1e-6:
        return 0.0
    return (bound - value) / max(abs(value), abs(bound))
