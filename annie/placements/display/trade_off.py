"""The trade-off in words and as a chart."""

from itertools import pairwise
from typing import Any

from annie.common.formatting import counted, score, signed
from annie.placements.board.trade_off import Point, TradeOff
from annie.records.outcomes import Outcome

_TOP, _FOOT = 24, 170  # of the plot, in pixels
_NOTICEABLE = 0.005


def share_choices(curve: TradeOff, outcome: Outcome) -> list[tuple[int, str]]:
    """Each share with what it gives and costs."""
    choices = []
    for higher, point in pairwise(curve.points):
        words = f"{_gives(point, curve.cases)} {_costs(point, outcome)}"
        if higher.keep is not None and _alike(point, higher):
            words = "This gives and costs no more than the share above."
        choices.append((point.keep or 0, f"Keep {point.keep}%. {words}"))
    return choices


def chart(curve: TradeOff) -> dict[str, Any]:
    """Shares are evenly spaced, and widths are percentages, so labels never meet on any screen."""
    marks = [
        {
            "point": point,
            "x": f"{100 * (index + 0.5) / len(curve.points):.2f}%",
            "y": f"{_FOOT - (_FOOT - _TOP) * point.first_choices / curve.cases:.1f}",
            "change": signed(point.total_change, 2 if abs(point.total_change) < 10 else 0),
        }
        for index, point in enumerate(curve.points)
    ]
    return {"marks": marks, "lines": list(pairwise(marks)), "top": _TOP, "foot": _FOOT}


def _alike(one: Point, other: Point) -> bool:
    same = (one.first_choices, one.other_choices) == (other.first_choices, other.other_choices)
    return same and abs(one.total_change - other.total_change) < _NOTICEABLE


def _gives(point: Point, cases: int) -> str:
    families = counted(cases, "family,families")
    later = f", and {point.other_choices:,} a later choice" if point.other_choices else ""
    verb = "gets" if point.first_choices == 1 else "get"
    return f"{point.first_choices:,} of {families} {verb} a first choice{later}."


def _costs(point: Point, outcome: Outcome) -> str:
    if abs(point.total_change) < _NOTICEABLE:
        return "It is predicted to cost nothing."
    way = "fewer" if point.total_change < 0 else "more"
    later = ", counting later families" if abs(point.for_later_families) >= _NOTICEABLE else ""
    return (
        f"{score(abs(point.total_change))} {way} adults are predicted to be {outcome.state}{later}."
    )
