"""Why a case has no place, and the smallest thing that would give it one."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from matching.options import Board, ObstacleKind, Option
from matching.parties import Case
from matching.problem import Placements, Problem
from matching.wording import PEOPLE, case_names, listed, places, sentence

_LIMITS = {ObstacleKind.FULL, ObstacleKind.AVERAGE_SIZE}


class UnplacedKind(StrEnum):
    """Why a case is unplaced. `HELD` is locked as unplaced, and `FITS` could be placed now."""

    HELD = "held"
    FITS = "fits"
    NO_ROOM = "no_room"
    AVERAGE_SIZE = "average_size"
    UNSUPPORTED = "unsupported"
    EXCLUDED = "excluded"
    UNSCORED = "unscored"
    CROSS_REFERENCE = "cross_reference"


@dataclass(frozen=True)
class Unplaced:
    """Why one case has no place.

    Attributes
    ----------
    case_id
        The case.
    kind
        The main cause.
    message
        The cause, in sentences for the user.
    remedy
        A small change that would give the case a place.
    affiliate_id
        The affiliate that comes nearest to taking it, where the remedy applies, if there is one.
    """

    case_id: str
    kind: UnplacedKind
    message: str
    remedy: str
    affiliate_id: str | None = None


def explain_unplaced(problem: Problem, placements: Placements) -> dict[str, Unplaced]:
    """Give a reason and a remedy for each unplaced case.

    Parameters
    ----------
    problem
        The problem whose rules apply.
    placements
        An affiliate id or None, by case id. A case that is left out is unplaced.

    Returns
    -------
    dict[str, Unplaced]
        The reasons, by case id. Each remedy makes room for its case if it is applied alone.

    Raises
    ------
    ProblemError
        If the placements name an unknown case or affiliate.
    """
    board = Board(problem, placements)
    return {c.id: _explain(board, c) for c in problem.cases if board.placements[c.id] is None}


def _explain(board: Board, case: Case) -> Unplaced:
    problem = board.problem
    if case.id in problem.locks and problem.locks[case.id] is None:
        message = f"Case {case.name} is locked as unplaced."
        return Unplaced(case.id, UnplacedKind.HELD, message, "Unlock it.")
    if not problem.affiliates:
        return Unplaced(case.id, UnplacedKind.NO_ROOM, "There are no affiliates.", "Add one.")

    nearest = min(board.options(case.id), key=_distance)
    kind, message = _cause(problem, nearest)
    return Unplaced(case.id, kind, message, _remedy(board, nearest), nearest.affiliate_id)


def _distance(option: Option) -> tuple[float, ...]:
    """Rank an option by how hard its obstacles are to remove: room first, ties and locks last."""
    kinds = [obstacle.kind for obstacle in option.obstacles]
    return (
        kinds.count(ObstacleKind.TIED_ELSEWHERE) + kinds.count(ObstacleKind.CROSS_REFERENCE),
        kinds.count(ObstacleKind.UNSCORED),
        kinds.count(ObstacleKind.EXCLUDED),
        sum(len(obstacle.unmet) for obstacle in option.obstacles),
        sum(obstacle.short_by for obstacle in option.obstacles),
        len(kinds),
        -option.value,
    )


def _cause(problem: Problem, nearest: Option) -> tuple[UnplacedKind, str]:
    movers = [problem.case(case_id) for case_id in nearest.case_ids]
    group = problem.group(movers[0].id)
    who = case_names(case.name for case in movers) + (" together" if len(movers) > 1 else "")
    where = problem.affiliate(nearest.affiliate_id).name
    kinds = {obstacle.kind for obstacle in nearest.obstacles}
    ineligible = [obstacle for obstacle in nearest.obstacles if obstacle.kind not in _LIMITS]

    if not kinds:
        return UnplacedKind.FITS, f"{where} has room for {who}."
    if kinds & {ObstacleKind.TIED_ELSEWHERE, ObstacleKind.CROSS_REFERENCE}:
        lead = sentence(f"{case_names(case.name for case in group)} must settle together")
        return UnplacedKind.CROSS_REFERENCE, " ".join(
            [lead, *_ties_and_locks(problem, group, movers)]
        )

    if ObstacleKind.UNSCORED in kinds:
        kind, message = UnplacedKind.UNSCORED, f"No affiliate has a score for {who}."
    elif ObstacleKind.EXCLUDED in kinds:
        kind, message = UnplacedKind.EXCLUDED, f"Every affiliate is ruled out for {who}."
    elif ObstacleKind.UNSUPPORTED in kinds:
        kind, message = UnplacedKind.UNSUPPORTED, f"No affiliate open to {who} has every support."
    elif ObstacleKind.FULL in kinds:
        kind, message = UnplacedKind.NO_ROOM, f"No suitable affiliate has room for {who}."
    else:
        kind = UnplacedKind.AVERAGE_SIZE
        message = f"Wherever there is room, {who} would bring the average case size too low."
    if sentences := _ties_and_locks(problem, group, movers):
        return kind, " ".join([*sentences, *(o.message for o in ineligible or nearest.obstacles)])
    return kind, message


def _ties_and_locks(problem: Problem, group: Sequence[Case], movers: Sequence[Case]) -> list[str]:
    """The ties and locks that leave the group no choice of affiliate."""
    sentences = []
    for case in group:
        if case not in movers:
            lock = problem.locks[case.id]
            where = "as unplaced" if lock is None else f"at {problem.affiliate(lock).name}"
            sentences.append(f"Cross-referenced case {case.name} is locked {where}.")
        elif case.tied_to is not None:
            sentences.append(f"Case {case.name} is tied to {problem.affiliate(case.tied_to).name}.")
    return sentences


def _remedy(board: Board, option: Option) -> str:
    problem, place = board.problem, option.affiliate_id
    where = problem.affiliate(place).name
    if option.fits:
        return f"Move it to {where}, or optimise."
    steps = []
    for obstacle in option.obstacles:
        name = problem.case(obstacle.case_id).name if obstacle.case_id else ""
        match obstacle.kind:
            case ObstacleKind.FULL:
                steps.append(places(obstacle.short_by, obstacle.service or PEOPLE, "more"))
            case ObstacleKind.UNSUPPORTED:
                steps.append(f"support for {listed(obstacle.unmet)}")
            case ObstacleKind.EXCLUDED:
                steps.append(f"no exclusion of case {name}")
            case ObstacleKind.UNSCORED:
                steps.append(f"a score for case {name}")
            case ObstacleKind.AVERAGE_SIZE:
                steps.append(f"a least average case size of {_average_after(board, option):g}")
            case _:
                return "Remove the cross-reference, or change the lock or tie."
    return sentence(f"{listed(dict.fromkeys(steps))} at {where}")


def _average_after(board: Board, option: Option) -> float:
    place = option.affiliate_id
    arriving = [board.problem.case(c) for c in option.case_ids if board.placements[c] != place]
    people = board.use[place][PEOPLE] + sum(case.size for case in arriving)
    return 100 * people // (board.count[place] + len(arriving)) / 100
