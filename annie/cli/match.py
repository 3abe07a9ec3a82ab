"""`annie match`: place the cases of a problem folder. `annie backtest` shares its options."""

import argparse
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

from annie.cli.output import CommandFailed, print_json
from annie.transfers.problem_folder import ProblemFolder, read_problem_folder, to_problem
from annie.transfers.tables import BadFile
from matching import (
    PEOPLE,
    Priority,
    Problem,
    Progress,
    Solution,
    SolverError,
    Status,
    check,
    export_model,
    solve,
)

_MOST_FAULTS = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_problem_arguments(parser)
    add_solver_arguments(parser)
    parser.add_argument(
        "--export", type=_model_file, metavar="FILE", help="also write the model, as .lp or .mps"
    )


def add_problem_arguments(parser: argparse.ArgumentParser) -> None:
    """The folder, `--json`, and the options that `load_folder` and `build_problem` read."""
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER", help="holds cases.csv, affiliates.csv, scores.csv")
    add("--affiliates", type=Path, metavar="FILE", help="another affiliates file")
    add(
        "--max-fill",
        type=_number(100),
        default=Decimal(1),
        metavar="X",
        help="upper bound of every service, as a multiple of its capacity (default 1.0)",
    )
    add(
        "--min-fill",
        type=_number(100),
        default=Decimal(0),
        metavar="X",
        help="lower bound on people, likewise (default 0)",
    )
    add(
        "--min-avg-size",
        type=_number(100),
        metavar="X",
        help="least average case size at each affiliate",
    )
    add("--ignore-support", action="store_true", help="ignore compatibility.csv")
    add(
        "--priority",
        choices=[priority.value for priority in Priority],
        default=Priority.PEOPLE.value,
        help="people (default): most people placed first; employment: the paper's objective",
    )
    add("--json", action="store_true", help="print one JSON object")


def add_solver_arguments(parser: argparse.ArgumentParser) -> None:
    """The options that `solver_options` reads."""
    add = parser.add_argument
    add(
        "--gap",
        type=_number(Decimal("0.99")),
        default=0.001,
        metavar="X",
        help="stop at this proven relative gap (default 0.001)",
    )
    add(
        "--time-limit",
        type=_number(10**9),
        default=60,
        metavar="S",
        help="stop after this many seconds (default 60)",
    )
    add("--seed", type=int, default=0, metavar="S", help="the same seed gives the same answer")
    add("--solver", metavar="NAME", help="give the plain model to this PuLP solver, such as CBC")


def load_folder(options: argparse.Namespace) -> ProblemFolder:
    """Warnings go to standard error."""
    try:
        folder = read_problem_folder(
            options.folder, options.affiliates, compatibility=not options.ignore_support
        )
    except BadFile as bad:
        messages = [str(fault) for fault in bad.faults[:_MOST_FAULTS]]
        if len(bad.faults) > _MOST_FAULTS:
            messages.append(f"There are {len(bad.faults) - _MOST_FAULTS:,} more errors.")
        raise CommandFailed(*messages) from None
    for warning in folder.warnings:
        print(f"annie: warning: {warning}", file=sys.stderr)
    return folder


def build_problem(folder: ProblemFolder, options: argparse.Namespace) -> Problem:
    return to_problem(
        folder,
        max_fill=options.max_fill,
        min_fill=options.min_fill,
        min_avg_size=None if options.min_avg_size is None else float(options.min_avg_size),
        ignore_support=options.ignore_support,
        priority=Priority(options.priority),
    )


def solver_options(options: argparse.Namespace) -> dict[str, Any]:
    """Keyword arguments for `matching.solve`."""
    return {
        "gap": float(options.gap),
        "time_limit": float(options.time_limit),
        "seed": options.seed,
        "solver": options.solver,
    }


def run(options: argparse.Namespace) -> int:
    problem = build_problem(load_folder(options), options)
    try:
        if options.export:
            _export(problem, options)
        with _interrupted() as should_stop:
            solution = solve(
                problem,
                **solver_options(options),
                on_progress=_progress_printer(),
                should_stop=should_stop,
            )
    except SolverError as error:
        raise CommandFailed(str(error)) from None

    if options.json:
        print_json(solution.to_dict())
    elif solution.found:
        # Redirected output on Windows cannot hold every name.
        text, encoding = "\n".join(_summary(problem, solution)), sys.stdout.encoding or "utf-8"
        print(text.encode(encoding, "replace").decode(encoding))
    if solution.diagnosis:
        print(
            "annie: There is no solution.",
            *solution.diagnosis.messages,
            sep="\n  ",
            file=sys.stderr,
        )
    elif not solution.found:
        print("annie: No solution was found in time. Raise --time-limit.", file=sys.stderr)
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
    note = "" if solution.status is Status.OPTIMAL else ", stopped early"
    yield f"\nExpected employed  {solution.expected_employed:.4f}"
    yield f"People             {report.placed_people} placed, {report.unplaced_people} unplaced"
    yield (
        f"Status             {solution.status}{note}: proven within {solution.gap:.3%} "
        f"of the best, in {solution.seconds:.2f} s"
    )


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

    def note(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, before)

    before = signal.signal(signal.SIGINT, note)
    try:
        yield pressed.is_set
    finally:
        signal.signal(signal.SIGINT, before)


def _number(most: int | Decimal) -> Callable[[str], Decimal]:
    def parse(text: str) -> Decimal:
        try:
            if 0 <= (number := Decimal(text)) <= most:
                return round(number, 12)
        except InvalidOperation:
            pass
        raise argparse.ArgumentTypeError(f"must be a number from 0 to {most:,}, not {text!r}")

    return parse


def _model_file(text: str) -> Path:
    if Path(text).suffix.lower() not in (".lp", ".mps"):
        raise argparse.ArgumentTypeError(f"must end in .lp or .mps, not {text!r}")
    return Path(text)
