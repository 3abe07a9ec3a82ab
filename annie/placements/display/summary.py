"""What a supervisor, or an officer about to submit, needs to know of a round."""

from dataclasses import dataclass

from annie.affiliates.models import PEOPLE
from annie.placements.board.board import Board
from annie.placements.board.state import limits_in
from annie.placements.display.lanes import lanes_of
from annie.placements.models import Override
from annie.placements.rules import RoundRules
from annie.placements.selectors import standing_overrides
from matching import BreachKind


@dataclass(frozen=True)
class OverrideLine:
    row: Override
    what: str
    recommended: str
    chosen: str
    broken: str


@dataclass(frozen=True)
class CapacityLine:
    name: str
    service: str
    approved: int
    ceiling: int
    before: int
    added: int

    @property
    def after(self) -> int:
        return self.before + self.added

    @property
    def left(self) -> int:
        return self.ceiling - self.after

    @property
    def over(self) -> int:
        return max(0, -self.left)

    @property
    def share(self) -> float | None:
        return self.after / self.approved if self.approved else None


def override_lines(board: Board) -> list[OverrideLine]:
    lanes = lanes_of(board)
    lines = []
    for row in standing_overrides(board.round):
        broken = ""
        if row.kind == Override.Kind.PLACEMENT and row.case_id in board.positions:
            advised = board.positions[row.case_id].advised
            what, chosen = f"Case {row.case}", board.place_name(row.affiliate_id)
            recommended = board.place_name(row.recommended_id) if advised else "Not yet asked"
            broken = " ".join(
                breach.message
                for breach in board.report.breaches
                if str(row.case_id) in breach.case_ids and breach.kind != BreachKind.LOCK
            )
        elif row.kind == Override.Kind.CAPACITY:
            (((affiliate_id, service_key), limit),) = limits_in({row.key: int(row.choice)}).items()
            gauges = lanes[affiliate_id].gauges if affiliate_id in lanes else ()
            gauge = next((each for each in gauges if each.key == service_key), None)
            what = f"Capacity at {row.affiliate} ({gauge.name if gauge else 'no longer counted'})"
            usual = gauge.usual if gauge else None
            recommended = "No limit" if usual is None else f"Up to {usual}"
            chosen = f"Up to {limit}"
        elif row.kind == Override.Kind.RULES:
            changes = board.rules.changes_from(RoundRules.from_json(board.round.first_rules))
            what = f"Rules: {', '.join(changes).lower()}"
            recommended = "; ".join(old for old, _ in changes.values())
            chosen = "; ".join(new for _, new in changes.values())
        else:
            continue
        lines.append(OverrideLine(row, what, recommended, chosen, broken))
    return lines


def capacity_lines(board: Board) -> list[CapacityLine]:
    """The year after this round, wherever it places anyone."""
    return [
        CapacityLine(
            affiliate.name, service.name, balance.approved, balance.ceiling, balance.placed, used
        )
        for affiliate in board.problem.affiliates
        if board.report.use[affiliate.id][PEOPLE]
        for service in board.facts.services
        for balance in [board.facts.balances[int(affiliate.id)][service.key]]
        for used in [board.report.use[affiliate.id].get(service.name, 0)]
        if balance.approved is not None and balance.ceiling is not None
    ]
