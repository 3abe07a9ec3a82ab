"""The one broken rule that a board's `Problem` cannot hold, because a case has only one tie."""

from collections.abc import Iterator, Mapping

from annie.placements.board.facts import Facts
from annie.placements.board.state import Position
from matching import Breach, BreachKind


def apart_from_relatives(facts: Facts, positions: Mapping[int, Position]) -> Iterator[Breach]:
    """Tied cases that are placed away from a cross-referenced case outside the round.

    A case with no tie of its own is tied to that relative's place, so the checker reports it.
    """
    if not facts.anchors:
        return
    decided = facts.round.closing_room is not None
    for pk, position in positions.items():
        case, here = facts.cases[pk], position.affiliate
        there = facts.anchors.get(case.group or 0)
        if not (case.tied_to_id and here and there) or here == there:
            continue
        # A relative who moves after the decision was no fault of the round.
        if decided and f"{BreachKind.CROSS_REFERENCE}:{pk}" not in facts.round.known_faults:
            continue
        message = (
            f"Case {case.number} is placed at {facts.affiliates[here].name}, but a case that is "
            f"cross-referenced with it is at {facts.affiliates[there].name}."
        )
        yield Breach(
            BreachKind.CROSS_REFERENCE,
            message,
            (str(pk),),
            str(here),
            excused=position.locked or here == case.tied_to_id,
        )
