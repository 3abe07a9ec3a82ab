"""The interface through which cases ask about rounds, which belong to an app above them.

`annie.placements` registers its implementation at start-up. docs/architecture.md says why.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Protocol

from django.db.models import QuerySet

from annie.audit.services import Trail
from annie.cases.models import Case


@dataclass(frozen=True)
class RoundLink:
    id: int
    name: str
    url: str
    affiliate_id: int | None  # This is where the case sits on the round's board.


class OpenRounds(Protocol):
    def holds(self, fiscal_year: int, except_round: int | None) -> Iterable[tuple[int, Case]]:
        """Each affiliate id and case on the boards of that year's unapproved rounds."""

    def rounds_of(self, case_ids: Collection[int]) -> dict[int, RoundLink]:
        """The unapproved round that each of these cases is in, where there is one."""

    def waiting_cases(self) -> QuerySet[Case]:
        """The cases that need a place and are in no unapproved round."""

    def withdraw(self, trail: Trail, case_ids: Collection[int]) -> None:
        """Take cases that no longer wait for a place off their boards, as part of this change."""


_implementation: list[OpenRounds] = []


def connect(rounds: OpenRounds) -> None:
    _implementation[:] = [rounds]


def open_rounds() -> OpenRounds:
    return _implementation[0]
