"""The trade-off between a round's wishes and its score, as it is stored on the round."""

import hashlib
from dataclasses import asdict, dataclass, replace
from typing import Any

from annie.placements.board.board import Board


@dataclass(frozen=True)
class Point:
    """The best placement at one share. Its changes are from the one that ignores wishes."""

    keep: int | None  # in per cent, or None for that placement itself
    first_choices: int
    other_choices: int
    wish_points: float
    expected_employed: float
    change: float
    for_later_families: float
    proven: bool

    @property
    def total_change(self) -> float:
        return self.change + self.for_later_families


@dataclass(frozen=True)
class TradeOff:
    cases: int  # those with wishes
    points: list[Point]  # The one that ignores wishes is first, and then the shares fall.
    current: bool


def trade_off_to_json(board: Board, points: list[Point]) -> dict[str, Any]:
    return {"basis": _basis(board), "cases": len(board.wishes), "points": list(map(asdict, points))}


def stored_trade_off(board: Board) -> TradeOff | None:
    if not (stored := board.round.trade_off):
        return None
    points = [Point(**each) for each in stored["points"]]
    return TradeOff(stored["cases"], points, current=stored["basis"] == _basis(board))


def _basis(board: Board) -> str:
    """A digest of what the curve depends on. Choosing a share from it leaves this as it is."""
    any_share = board.after({"rules": replace(board.rules, keep=100).to_json()})
    fixed = {pk: p.affiliate for pk, p in board.positions.items() if p.locked or p.is_override}
    return hashlib.sha256(repr((any_share.basis, sorted(fixed.items()))).encode()).hexdigest()
