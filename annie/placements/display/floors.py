"""Each group of a round against its lottery, and what to say where a floor is missed."""

from dataclasses import dataclass

from annie.cases.groupings import Grouping
from annie.placements.board.board import Board
from annie.placements.board.floors import stored_so_far
from matching import GroupResult
from matching.groups import FLOOR_TOLERANCE

# A year that is still being placed swings about its floors, and so small a gap needs no warning.
_NEARLY = 0.98
_MOST_NAMED = 3


@dataclass(frozen=True)
class GroupLine:
    grouping: Grouping
    name: str
    result: GroupResult
    share: float | None  # Of its lottery, in this round. None if the lottery gives it nothing.
    year_share: float | None  # The same for the year, with this round.
    met: bool
    missed: bool  # It is neither met nor, in a year, nearly met.

    @property
    def standing(self) -> float | None:
        return self.share if self.year_share is None else self.year_share


@dataclass(frozen=True)
class Floors:
    lines: list[GroupLine]  # Those that the reader may see.
    percent: int
    for_the_year: bool
    missed: int  # It counts the groups, whether or not the reader may see them.
    withheld: bool
    headline: str
    statement: str
    cost: float | None

    @property
    def below(self) -> list[GroupLine]:
        """The few groups that are furthest below their floors, the worst first."""
        missed = (line for line in self.lines if line.missed)
        return sorted(missed, key=lambda line: line.standing or 0)[:_MOST_NAMED]


def floors_of(board: Board) -> Floors | None:
    """A round with no floors or no scores has none, and nor has one that nobody has worked on."""
    if not board.problem.groups or not (board.run or board.report.placed_people):
        return None
    so_far = stored_so_far(board)
    earlier = None if so_far is None else {(each.column, each.group): each for each in so_far}
    lines = [_line(board, result, earlier) for result in board.report.groups]
    order = {key: index for index, key in enumerate(board.facts.group_names)}
    lines.sort(key=lambda line: order[line.result.column, line.result.group])
    missed = sum(line.missed for line in lines)
    # In so few cases, a group's size or sum would tell an auditor which families are in it.
    shown = [line for line in lines if board.personal or not line.grouping.personal]
    stored = board.run.summary.get("floors", {}) if board.run else {}
    headline, statement = _in_words(board, lines, for_the_year=so_far is not None)
    return Floors(
        lines=shown,
        percent=board.rules.group_floor,
        for_the_year=so_far is not None,
        missed=missed,
        withheld=len(shown) < len(lines),
        headline=headline,
        statement=statement,
        cost=stored.get("cost"),
    )


def _line(
    board: Board, result: GroupResult, earlier: dict[tuple[str, str], GroupResult] | None
) -> GroupLine:
    key = result.column, result.group
    parts = [result, *([earlier[key]] if earlier and key in earlier else [])]
    share, whole = _share([result]), _share(parts)
    met = whole is None or whole >= result.floor * (1 - FLOOR_TOLERANCE)
    nearly = earlier is not None and nearly_met(parts)
    year_share = None if earlier is None else whole
    return GroupLine(
        *board.facts.group_names[key], result, share, year_share, met, not (met or nearly)
    )


def nearly_met(year: list[GroupResult]) -> bool:
    """Whether a group is close enough to its floor over these parts of a year."""
    return (_share(year) or 0) >= year[0].floor * _NEARLY


def _share(parts: list[GroupResult]) -> float | None:
    lottery = sum(part.lottery for part in parts)
    return sum(part.expected_employed for part in parts) / lottery if lottery else None


def _in_words(board: Board, lines: list[GroupLine], *, for_the_year: bool) -> tuple[str, str]:
    """A headline and, if a floor is missed, why."""
    if not board.rules.group_floor:
        return "Groups against a lottery", ""
    if any(line.missed for line in lines):
        return _why_missed(board, for_the_year=for_the_year)
    if not for_the_year:
        return "Every group floor is met", ""
    # A group that has no case in this round may still be behind.
    nearly = "" if all(line.met for line in lines) else " or nearly meet"
    return f"The groups in this round meet{nearly} their floors for the year so far", ""


def _why_missed(board: Board, *, for_the_year: bool) -> tuple[str, str]:
    run = board.run
    if board.round.closing_room is not None and run:
        # Capacity has moved on since it closed, so the run can no longer be matched to the board.
        as_solved = run.summary["placements"] == board.placements
    else:
        as_solved = board.optimised
    not_met = "Not every group floor is met" + " for the year so far" * for_the_year
    if run is None or not as_solved:
        return not_met, "This is not the placement that Annie last worked out, which may do better."
    if "group_floors" in run.summary.get("unproven", ()):
        return not_met, "Annie stopped early, so it is not proven that they cannot all be met."
    if for_the_year and board.plan and board.plan.expected_people:
        return not_met, (
            "Floors hold for the year, and not for each round. Annie counts a group's scores for "
            "more when it expects the group to end the year short, but may not close the gap."
        )
    held = ", around the cases that were locked or moved by hand" if run.summary["locks"] else ""
    return "The group floors cannot all be met", (
        "Placing people comes first. With the places that there are, Annie raised the worst-off "
        f"group as far as it can go{held}."
    )
