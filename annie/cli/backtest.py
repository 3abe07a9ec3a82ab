"""`annie backtest`: place a problem folder batch by batch, or under the paper's scenarios."""

import argparse
import random
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from annie.cli import folders
from annie.cli.backtest_history import load_history
from annie.cli.fairness import group_lines, wish_words
from annie.cli.output import CommandFailed, note, print_result
from annie.files.problem_folder import ProblemFolder, to_problem
from matching import ProblemError, SolverError, Status, solve
from matching.backtest import Policy, Year, assemble, replay, run_unit, scenario_units
from matching.planning import Pacing
from matching.unproven import in_goal_order, unproven_claims


def add_arguments(parser: argparse.ArgumentParser) -> None:
    folders.add_problem_arguments(parser)
    folders.add_solver_arguments(parser)
    kind = parser.add_mutually_exclusive_group(required=True).add_argument
    kind("--periods", type=_within(int, 1, 10_000), metavar="N", help="place in N batches")
    kind("--scenarios", action="store_true", help="print the paper's Table 2")
    add = parser.add_argument
    add("--policy", choices=[p.value for p in Policy], default="prices", help="default: prices")
    add(
        "--expected-people",
        type=_within(float, 0, 10**9),
        metavar="N",
        help="the forecast for the whole year (default: total capacity)",
    )
    add(
        "--history",
        type=Path,
        metavar="FOLDER",
        help="the cases of the months before, as a problem folder, from which prices learn",
    )
    add("--shuffle", type=int, metavar="S", help="shuffle the order of arrival with this seed")
    add(
        "--pacing",
        type=_within(float, 0, 1),
        nargs="?",
        const=Pacing.lead,
        metavar="LEAD",
        help="with prices, keep affiliates within this share of a year ahead (default 1/6)",
    )


def run(options: argparse.Namespace) -> int:
    if options.pacing is not None and (options.scenarios or options.policy != Policy.PRICES):
        note("--pacing needs --periods and --policy prices.")
        return 2
    if options.scenarios and (options.groups or options.wishes):
        note("--groups and --wishes need --periods.")
        return 2
    if options.history and (options.scenarios or options.policy != Policy.PRICES):
        note("warning: --history does nothing without --periods and --policy prices.")
    if options.scenarios and _sets_rules(options):
        note("warning: --scenarios sets the fills, the average size and the supports itself.")
        options.ignore_support = False
    folder = folders.load_folder(options)
    try:
        result = (_scenarios if options.scenarios else _periods)(folder, options)
    except (ProblemError, SolverError) as error:
        raise CommandFailed(str(error)) from None
    print_result(options, result, _table(result) if options.scenarios else _summary(result, folder))
    return 0


def _sets_rules(options: argparse.Namespace) -> bool:
    others = (options.min_fill, options.min_avg_size, options.ignore_support)
    return options.max_fill != 1 or any(others)


def _periods(folder: ProblemFolder, options: argparse.Namespace) -> dict[str, Any]:
    problem, solving = folders.build_problem(folder, options), folders.solver_options(options)
    history, history_groups = load_history(folder, options) if options.history else ((), ())
    best = solve(problem, **solving)
    floorless = best.status is Status.INFEASIBLE
    if floorless:
        affiliates = [affiliate.replace(lower={}) for affiliate in problem.affiliates]
        best = solve(problem.replace(affiliates=affiliates), **solving)
    if not best.found:
        raise CommandFailed("The best placement in hindsight was not found. Raise --time-limit.")
    if options.shuffle is not None:
        order = random.Random(options.shuffle).sample(problem.cases, len(problem.cases))
        problem = problem.replace(cases=order)

    def replayed(pacing: float | None) -> dict[str, Any]:
        return replay(
            problem,
            options.periods,
            options.policy,
            capacity={affiliate.id: affiliate.capacity for affiliate in folder.affiliates},
            expected_people=options.expected_people,
            history=history,
            history_groups=history_groups,
            pacing=pacing,
            **solving,
        )

    result = replayed(options.pacing)
    employed = result["expected_employed"]
    unproven = [*result["unproven"], *best.unproven]
    if options.pacing is not None:
        unpaced = replayed(None)
        result["pacing_cost"] = unpaced["expected_employed"] - employed
        unproven += unpaced["unproven"]
    return result | {
        "unproven": in_goal_order(unproven),
        "history_cases": len(history),
        "hindsight": best.expected_employed,
        "hindsight_without_floors": floorless,
        "share_of_hindsight": employed / best.expected_employed if best.expected_employed else None,
    }


def _scenarios(folder: ProblemFolder, options: argparse.Namespace) -> dict[str, Any]:
    year = Year.of(to_problem(folder), seed=options.seed)
    units, results = scenario_units(priority=options.priority), []
    for number, unit in enumerate(units, start=1):
        print(f"Scenario {number} of {len(units)}", file=sys.stderr)
        results.append(run_unit(year, unit, **folders.solver_options(options)))
    tables = assemble(year, results)
    unproven = in_goal_order(name for result in results for name in result["unproven"])
    return {"baseline": tables["baseline"], "scenarios": tables["scenarios"], "unproven": unproven}


def _summary(result: dict[str, Any], folder: ProblemFolder) -> Iterator[str]:
    floors = (
        ", without floors: they cannot all be met" if result["hindsight_without_floors"] else ""
    )
    yield f"Expected employed   {result['expected_employed']:.2f} (predicted)"
    yield f"In hindsight        {result['hindsight']:.2f}{floors}"
    yield f"Share of hindsight  {_percent(result['share_of_hindsight'])}"
    yield f"People unplaced     {result['unplaced_people']}"
    if result["history_cases"]:
        yield f"Cases of history    {result['history_cases']:,}"
    if wishing := sum(map(bool, folder.wishes.values())):
        yield f"Wishes              {wish_words(wishing, result)}"
    if "pacing_cost" in result:
        yield f"Cost of pacing      {result['pacing_cost']:.2f}"
    if result["unproven"]:
        yield f"Not always proven   {unproven_claims(result['unproven'])}"
    for row in result["below_floor"]:
        yield f"Below its floor     {row['affiliate']}: {row['people']} of {row['floor']} people"
    yield from group_lines(result["groups"])


def _table(result: dict[str, Any]) -> Iterator[str]:
    line = "{:<9} {:<9} {:<8} {:>10} {:>7} {:>8} {:>9} {:>10} {:>12} {:>8}".format
    yield line(
        *("Capacity", "Avg size", "Support", "Employed", "Gain", "Size SD"),
        *("Unplaced", "Under 90%", "Unsupported", "Seconds"),
    )
    for row in result["scenarios"]:
        least = f"{100 * row['min_fill']:.0f}-" if row["min_fill"] else ""
        cells = [row["status"], *[""] * 5]
        if "gain" in row:
            cells = [
                f"{row['expected_employed']:.2f}" + "*" * (row["status"] != Status.OPTIMAL),
                _percent(row["gain"]),
                f"{row['avg_size_deviation']:.2f}",
                f"{row['unplaced_cases']}/{row['unplaced_people']}",
                row["affiliates_under_90"],
                f"{row['unsupported_cases']}/{row['unsupported_people']}",
            ]
        scenario = (row["min_avg_size"] or "none", "on" if row["support"] else "off")
        yield line(f"{least}{row['max_fill']:.0%}", *scenario, *cells, f"{row['seconds']:.2f}")
    yield "\nPairs are cases/people. A star marks an answer that the time limit cut short."
    for number, row in enumerate(result["scenarios"], start=1):
        if row["status"] == Status.FEASIBLE:
            claims = unproven_claims(row["unproven"], row["gap"])
            yield f"In row {number}, it is not proven {claims}."
    yield f"Baseline: {result['baseline']['expected_employed']:.2f}. {result['baseline']['note']}"


def _percent(share: float | None) -> str:
    return "-" if share is None else f"{share:.1%}"


def _within(kind: Callable[[str], float], least: int, most: int) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not least <= (value := kind(text)) <= most:
            raise argparse.ArgumentTypeError(f"must be from {least} to {most:,}, not {text!r}")
        return value

    return number
