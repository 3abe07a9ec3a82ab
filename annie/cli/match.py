"""`annie match`: place the cases of a problem folder."""

import argparse
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from annie.cli import folders
from annie.cli.fairness import group_lines, wish_words
from annie.cli.output import CommandFailed, note, print_json, print_lines
from matching import (
    PEOPLE,
    Problem,
    Progress,
    Solution,
    SolverError,
    check,
    explain_placed,
    export_model,
    solve,
)
from matching.problem import plain
from matching.unproven import unproven_claims


def add_arguments(parser: argparse.ArgumentParser) -> None:
    folders.add_problem_arguments(parser)
    folders.add_solver_arguments(parser)
    parser.add_argument(
        "--export", type=_model_file, metavar="FILE", help="also write the model, as .lp or .mps"
    )


def run(options: argparse.Namespace) -> int:
    problem = folders.build_problem(folders.load_folder(options), options)
    try:
        if options.export:
            _export(problem, options)
        with _interrupted() as should_stop:
            solution = solve(
                problem,
                **folders.solver_options(options),
                on_progress=_progress_printer(),
                should_stop=should_stop,
            )
    except SolverError as error:
        raise CommandFailed(str(error)) from None

    if options.json:
        reasons = explain_placed(problem, solution.placements) if solution.found else {}
        print_json({**solution.to_dict(), "reasons": plain(reasons)})
    elif solution.found:
        print_lines(_summary(problem, solution))
    if solution.found and not all(group.met for group in solution.groups):
        note(
            "Not every group's floor was met before the search stopped. Raise --time-limit."
            if "group_floors" in solution.unproven
            else "The groups' floors cannot all be met. The worst are raised as far as they can go."
        )
    if solution.diagnosis:
        note("\n  ".join(["There is no solution.", *solution.diagnosis.messages]))
    elif not solution.found:
        note("No solution was found in time. Raise --time-limit.")
    return 0 if solution.found else 1


def _export(problem: Problem, options: argparse.Namespace) -> None:
    try:
        export_model(problem, options.export, time_limit=float(options.time_limit))
    except OSError as error:
        raise CommandFailed(f"{options.export} cannot be written: {error.strerror}.") from None


def _summary(problem: Problem, solution: Solution) -> Iterator[str]:
    report = check(problem, solution.placements)
    width = max(len(affiliate.name) for affiliate in problem.affiliates)
    for affiliate in problem.affiliates:
        cases = [case for case, place in solution.placements.items() if place == affiliate.id]
        filled = f"{report.use[affiliate.id][PEOPLE]}/{affiliate.upper[PEOPLE]}"
        yield f"{affiliate.name:<{width}}  {filled:>9}  {', '.join(cases)}".rstrip()
    if solution.unplaced:
        yield "\nUnplaced"
        reasons = solution.unplaced.values()
        yield from dict.fromkeys(f"  {why.message} Remedy: {why.remedy}" for why in reasons)
    yield from group_lines(solution.to_dict()["groups"])
    yield f"\nExpected employed  {solution.expected_employed:.4f}"
    yield f"People             {report.placed_people} placed, {report.unplaced_people} unplaced"
    if problem.wishes:
        yield f"Wishes             {wish_words(len(problem.wishes), solution.to_dict())}"
    proof = (
        "stopped early" if solution.unproven else f"proven within {solution.gap:.3%} of the best"
    )
    yield f"Status             {solution.status}: {proof}, in {solution.seconds:.2f} s"
    if solution.unproven:
        yield f"Not proven         {unproven_claims(solution.unproven, solution.gap)}"


def _progress_printer() -> Callable[[Progress], None]:
    last = 0.0

    def show(progress: Progress) -> None:
        nonlocal last
        if progress.gap is not None and progress.seconds >= last + 2:
            last = progress.seconds
            print(
                f"{last:4.0f} s  best {progress.best:.4f}  gap {progress.gap:.3%}", file=sys.stderr
            )

    return show


@contextmanager
def _interrupted() -> Iterator[Callable[[], bool]]:
    """The first Ctrl-C keeps the best answer so far, and the second quits."""
    pressed = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield pressed.is_set
        return

    def press(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, before)

    before = signal.signal(signal.SIGINT, press)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, before)


def _model_file(text: str) -> Path:
    if Path(text).suffix.lower() not in (".lp", ".mps"):
        raise argparse.ArgumentTypeError(f"must end in .lp or .mps, not {text!r}")
    return Path(text)
