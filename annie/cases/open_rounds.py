"""What cases must know of rounds. Rounds are a layer above, and connect themselves at start-up."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Protocol

from annie.audit.services import Trail
from annie.cases.models import Case


@dataclass(frozen=True)
class RoundLink:
    id: int
    name: str
    url: str
    affiliate_id: int | None  # where the case sits on its board


class OpenRounds(Protocol):
    def holds(self, fiscal_year: int, except_round: int | None) -> Iterable[tuple[int, Case]]:
        """Each affiliate id and case on the boards of that year's unapproved rounds."""

    def rounds_of(self, case_ids: Collection[int]) -> dict[int, RoundLink]:
        """The unapproved round that each of these cases is in, where there is one."""

    def withdraw(self, trail: Trail, case_ids: Collection[int]) -> None:
        """Take cases that no longer wait for a place off their boards, as part of this change."""


_connected: list[OpenRounds] = []


def connect(rounds: OpenRounds) -> None:
    _connected[:] = [rounds]


def open_rounds() -> OpenRounds:
    return _connected[0]
