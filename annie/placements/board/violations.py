"""What is wrong with a board, in the form that submission records and approval compares."""

from dataclasses import dataclass

from annie.placements.board.board import Board
from matching import BreachKind

_CASE_BREACHES = (BreachKind.UNSUPPORTED, BreachKind.TIE, BreachKind.CROSS_REFERENCE)


@dataclass(frozen=True)
class Violation:
    amount: int
    message: str


def overfills(board: Board) -> dict[str, Violation]:
    """Where approval would pass the agency's ceiling. Other boards have spent nothing yet."""
    found = {}
    for place, use in board.report.use.items():
        for service in board.facts.services:
            balance = board.facts.balances[int(place)][service.key]
            wanted = use.get(service.name, 0)
            if balance.ceiling is None or not wanted:
                continue
            left = max(0, balance.ceiling - balance.placed)
            if wanted > left:
                found[f"overfill:{place}:{service.key}"] = Violation(
                    wanted - left,
                    f"{board.place_name(int(place))} has room for {left} more "
                    f"{service.noun} this year, and this round places {wanted} there.",
                )
    return found


def violations(board: Board) -> dict[str, Violation]:
    """The broken rules that an officer may submit and a supervisor may accept."""
    found = overfills(board)
    for breach in board.report.breaches:
        if breach.kind in _CASE_BREACHES:
            key = f"{breach.kind}:{'+'.join(breach.case_ids)}"
            found[key] = Violation(len(breach.unmet) or 1, breach.message)
    return found


def new_faults(board: Board) -> list[str]:
    """What has gone wrong since the round was submitted, and so stands in the way of approval."""
    known = board.round.known_faults
    worse = [each for key, each in violations(board).items() if each.amount > known.get(key, 0)]
    return [*blocking_reasons(board), *(violation.message for violation in worse)]


def blocking_reason(board: Board, case_id: int, affiliate_id: int) -> str:
    """Why no override can put this case there, or "" if one can."""
    affiliate = board.facts.affiliates[affiliate_id]
    if not affiliate.takes_cases:
        return f"{affiliate} is {affiliate.status} and takes no cases."
    case = board.problem.case(str(case_id))
    if str(affiliate_id) in case.excluded:
        return f"Case {case.name} must be kept from {affiliate}, as its own page records."
    return ""


def blocking_reasons(board: Board) -> list[str]:
    found = (
        blocking_reason(board, case_id, position.affiliate)
        for case_id, position in board.positions.items()
        if position.affiliate
    )
    return list(dict.fromkeys(filter(None, found)))
