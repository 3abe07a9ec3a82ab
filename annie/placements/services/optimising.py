"""Running the solver on a board, and putting its answer there if the board has not changed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from django.conf import settings

import matching
from annie.audit.services import change
from annie.common.errors import Refused, Stale
from annie.jobs.models import Job
from annie.jobs.runner import JobRun
from annie.jobs.services import start_job
from annie.placements.board.board import Board, load_board
from annie.placements.board.facts import balances_to_json
from annie.placements.board.floors import floor_summary, floors_cost
from annie.placements.board.planning import plan_for, problem_with_plan
from annie.placements.board.problem import as_id, as_pk
from annie.placements.board.state import Patch, Position, seat_patch
from annie.placements.board.unscored_placement import spread_unscored
from annie.placements.board.wishes import problem_with_wishes, wish_figures
from annie.placements.models import Round, Run
from annie.placements.services.board_editor import BoardEditor, edit_board, still_open
from annie.placements.services.scoring import refresh_scores
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from matching.planning import Plan, pacing_cost

JOB = "round.optimise"
_OPTIONS: dict[str, Any] = {"gap": 0.001, "time_limit": 120, "seed": 0}
_TRIES = 3


class _InputsChanged(Exception):
    """Capacity or a case changed during the solve. No officer acted, so it is safe to retry."""


@dataclass(frozen=True)
class _Solved:
    board: Board
    problem: matching.Problem
    plan: Plan | None
    pacing_cost: float
    start: matching.Placements
    solution: matching.Solution
    kept_moves: Sequence[int]  # the hand moves that were solved around as if locked
    floors: dict[str, Any]


def request_optimisation(*, actor: Actor, round_: Round, keep_moves: bool = False) -> Job:
    """With `keep_moves`, cases moved by hand stay where they are, though they are not locked."""
    with change(actor, Permission.WORK_BOARD, round_) as trail:
        trail.nothing_changed()  # starting the job writes the entry
        round_ = still_open(round_)
        refresh_scores(trail, round_)
        return start_job(
            actor=actor,
            kind=JOB,
            subject=round_.job_subject,
            round_id=round_.pk,
            version=round_.version,
            keep_moves=keep_moves,
        )


def optimise(work: JobRun, round_id: int, version: int, keep_moves: bool = False) -> None:
    """`version` is the board's when the officer asked: any later act wins over this result."""
    for _ in range(_TRIES):
        round_ = _require_unchanged(still_open(Round.objects.get(pk=round_id)), version)
        board = load_board(work.actor, round_, personal=False)
        work.report(f"Optimising {len(board.positions):,} cases…")
        plan = plan_for(board)
        unaided = _solve(work, _without_choices(board), plan) if _needs_baseline(board) else None
        solved = _solve(work, board, plan, board.hand_moves if keep_moves else ())
        try:
            with work.finishing(), edit_board(work.actor, round_) as editor:
                _require_unchanged(editor.board.round, version)
                if editor.board.basis != board.basis:
                    raise _InputsChanged
                _apply(editor, solved, unaided)
        except _InputsChanged:
            continue
        return
    raise Refused("Capacity kept changing while Annie was optimising. Try again in a moment.")


def _require_unchanged(round_: Round, version: int) -> Round:
    if round_.version != version:
        raise Stale(
            "The board was changed while Annie was optimising. The change stands, and the result "
            "was set aside."
        )
    return round_


def _has_choices(board: Board) -> bool:
    return any(each.locked or each.is_override for each in board.positions.values())


def _needs_baseline(board: Board) -> bool:
    """A board with human choices is also solved without them, to know what Annie recommends."""
    return _has_choices(board) and (board.baseline is None or board.baseline.basis != board.basis)


def _without_choices(board: Board) -> Board:
    earlier = board.baseline.summary["placements"] if board.baseline else {}
    positions = {pk: Position(as_pk(earlier.get(str(pk)))) for pk in board.positions}
    return replace(board.after(seat_patch(positions)), personal=False)


def solve_for_board(
    work: JobRun,
    problem: matching.Problem,
    start: matching.Placements | None,
    on_progress: Callable[[matching.Progress], None] | None = None,
) -> matching.Solution:
    try:
        return matching.solve(
            problem,
            **_OPTIONS,
            start=start,
            solver=settings.SOLVER or None,
            on_progress=on_progress,
            should_stop=work.should_stop,
        )
    except matching.SolverError as error:
        raise Refused(f"The solver failed, and the board is unchanged. {error}") from error


def _solve(
    work: JobRun, board: Board, plan: Plan | None, kept_moves: Sequence[int] = ()
) -> _Solved:
    def show(progress: matching.Progress) -> None:
        if progress.best is not None and progress.gap is not None:
            work.report(
                f"Best so far {progress.best:.2f}, within {progress.gap:.2%} of the best possible"
            )

    if kept_moves:
        locked = {pk: board.positions[pk]._replace(locked=True) for pk in kept_moves}
        board = board.after(seat_patch(locked))
    problem = problem_with_plan(board, plan) if plan else board.problem
    problem = problem_with_wishes(problem, board.wishes, board.rules.keep)
    start = spread_unscored(board, board.placements)
    solution = solve_for_board(work, problem, start, show)
    cost = pacing_cost(board.problem, plan) if plan and solution.found else 0.0
    floors = floor_summary(board, floors_cost(problem, solution, partial(solve_for_board, work)))
    return _Solved(board, problem, plan, cost, start, solution, kept_moves, floors)


def _apply(editor: BoardEditor, solved: _Solved, unaided: _Solved | None) -> None:
    # The solver's board has the kept moves locked, and those locks must not be saved.
    board, solution = editor.board, solved.solution
    run = _store(solved)
    patch: Patch = {"run": run.pk}
    if not solution.found:
        editor.commit("round.unsolved", patch, undoable=False, status=solution.status.value)
        return

    baseline = board.baseline
    if not _has_choices(board):
        baseline = run
    elif unaided and unaided.solution.found:
        baseline = _store(unaided)
    advice = baseline.summary["placements"] if baseline else {}

    positions = {}
    for pk, position in board.positions.items():
        place = as_pk(solution.placements[str(pk)])
        chosen = position.locked or (position.is_override and place == position.affiliate)
        if not chosen:
            positions[pk] = Position(place, False, True, place)
        elif not position.advised and str(pk) in advice:
            positions[pk] = position._replace(advised=True, recommended=as_pk(advice[str(pk)]))
    patch.update(seat_patch(positions), baseline=baseline.pk if baseline else None)
    moved = sum(
        solution.placements[str(pk)] != as_id(p.affiliate) for pk, p in board.positions.items()
    )
    details: dict[str, Any] = {"gap": solution.gap, "moved": moved}
    if solved.kept_moves:
        details["kept"] = len(solved.kept_moves)
    if board.wishes:
        # What was met tells of the wishes, so it is a note, which auditors cannot read.
        met = wish_figures(board.wishes, solution.placements)
        details["note"] = f"First choices met: {met.first_choices} of {met.cases}."
        details["with_wishes"] = met.cases
        details["keep"] = board.rules.keep if board.scored else None
    editor.commit("round.optimised", patch, status=solution.status.value, **details)


def _store(solved: _Solved) -> Run:
    board, solution = solved.board, solved.solution
    first = not any(position.advised for position in board.positions.values())
    return Run.objects.create(
        round=board.round,
        problem=solved.problem.to_dict(),
        options={**_OPTIONS, "solver": settings.SOLVER or None, "start": solved.start},
        solution=solution.to_dict(),
        room=balances_to_json(board.facts.balances),
        basis=board.basis,
        summary={
            "status": solution.status.value,
            "gap": solution.gap,
            "unproven": list(solution.unproven),
            "scored": board.scored,
            # The problem leaves out wishes that cannot be met, so it does not tell this.
            "with_wishes": bool(board.wishes),
            "plan": solved.plan.to_dict() if solved.plan else None,
            "pacing_cost": solved.pacing_cost,
            **solved.floors,
            "expected_employed": solution.expected_employed,
            "unplaced_people": solution.unplaced_people,
            "placements": dict(solution.placements) if solution.found else None,
            "locks": dict(board.problem.locks),
            "kept": [str(pk) for pk in solved.kept_moves],
            "diagnosis": list(solution.diagnosis.messages) if solution.diagnosis else [],
            # Where each case that it moved came from.
            "moved": {
                pk: place
                for pk, place in board.placements.items()
                if solution.found and not first and solution.placements[pk] != place
            },
        },
    )
