"""A problem folder and the options for solving it, for `annie match` and `annie backtest`."""

import argparse
from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from functools import partial
from pathlib import Path
from typing import Any

from annie.cli.output import CommandFailed, add_json, note
from annie.files.problem_folder import ProblemFolder, read_problem_folder, to_problem
from annie.files.tables import BadFile
from matching import Priority, Problem
from matching.problem import KEEP

_MOST_FAULTS = 20


def add_problem_arguments(parser: argparse.ArgumentParser) -> None:
    """The folder, `--json`, and the options that `load_folder` and `build_problem` read."""
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER", help="holds cases.csv, affiliates.csv, scores.csv")
    add("--affiliates", type=Path, metavar="FILE", help="another affiliates file")
    number = partial(add, type=_number(100), metavar="X")
    number(
        "--max-fill",
        default=Decimal(1),
        help="upper bound of every service, as a multiple of its capacity (default 1.0)",
    )
    number("--min-fill", default=Decimal(0), help="lower bound on people, likewise (default 0)")
    number("--min-avg-size", help="least average case size at each affiliate")
    add("--ignore-support", action="store_true", help="ignore compatibility.csv")
    add(
        "--priority",
        choices=[priority.value for priority in Priority],
        default=Priority.PEOPLE.value,
        help="people (default): most people placed first; employment: the paper's objective",
    )
    add("--groups", type=Path, metavar="FILE", help="case, then a column for each way of grouping")
    number(
        "--group-floor",
        help="least multiple of its lottery for each group (default 1.0; 0 only reports)",
    )
    add("--wishes", type=Path, metavar="FILE", help="like scores.csv, with 1 for a first choice")
    add(
        "--keep",
        type=_number(1),
        metavar="X",
        help=f"share of the best expected employment that wishes must keep (default {KEEP})",
    )
    add_json(parser)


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
    """Read the problem folder, and print its warnings to standard error."""
    if options.group_floor is not None and options.groups is None:
        note("warning: --group-floor does nothing without --groups.")
    if options.keep is not None and options.wishes is None:
        note("warning: --keep does nothing without --wishes.")
    return read_folder(
        options.folder,
        affiliates=options.affiliates,
        compatibility=not options.ignore_support,
        groups=options.groups,
        wishes=options.wishes,
    )


def read_folder(path: Path, *, preface: str = "", **files: Any) -> ProblemFolder:
    """Read a problem folder. Its errors and warnings begin with `preface`."""
    try:
        folder = read_problem_folder(path, **files)
    except BadFile as bad:
        messages = [f"{preface}{fault}" for fault in bad.faults[:_MOST_FAULTS]]
        if len(bad.faults) > _MOST_FAULTS:
            messages.append(f"There are {len(bad.faults) - _MOST_FAULTS:,} more errors.")
        raise CommandFailed(*messages) from None
    for warning in folder.warnings:
        note(f"warning: {preface}{warning}")
    return folder


def build_problem(folder: ProblemFolder, options: argparse.Namespace) -> Problem:
    return to_problem(
        folder,
        max_fill=options.max_fill,
        min_fill=options.min_fill,
        min_avg_size=None if options.min_avg_size is None else float(options.min_avg_size),
        ignore_support=options.ignore_support,
        priority=Priority(options.priority),
        group_floor=1.0 if options.group_floor is None else float(options.group_floor),
        keep=KEEP if options.keep is None else float(options.keep),
    )


def solver_options(options: argparse.Namespace) -> dict[str, Any]:
    """Keyword arguments for `matching.solve`."""
    return {
        "gap": float(options.gap),
        "time_limit": float(options.time_limit),
        "seed": options.seed,
        "solver": options.solver,
    }


def _number(most: int | Decimal) -> Callable[[str], Decimal]:
    def parse(text: str) -> Decimal:
        try:
            if 0 <= (number := Decimal(text)) <= most:
                return round(number, 12)
        except InvalidOperation:
            pass
        raise argparse.ArgumentTypeError(f"must be a number from 0 to {most:,}, not {text!r}")

    return parse
