"""`annie backtest --history`: the months before a year, in that year's terms."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from annie.cli import folders
from annie.cli.output import CommandFailed, note
from annie.files.problem_folder import FolderCase, ProblemFolder, to_problem
from annie.files.tables import name_key
from annie.files.tables.faults import quoted
from matching import Case, Group

_REMEDIES = {
    "affiliates": "Give each a row in the history's affiliates, and a column in its scores.",
    "services": "Give each a column in the history's cases and in its affiliates.",
}


def load_history(
    year: ProblemFolder, options: argparse.Namespace
) -> tuple[Sequence[Case], Sequence[Group]]:
    """The history's cases and their groups, with names spelt as the year spells them."""
    history = _read(options)
    places = _matched(
        "affiliates", [a.id for a in year.affiliates], [a.id for a in history.affiliates]
    )
    services = _matched("services", year.services, history.services)
    if not history.cases:
        raise CommandFailed("The history has no cases. Add some, or leave out --history.")
    if history.cases == year.cases:
        note("warning: The history is the year itself, so the result will be too good.")

    def renamed(case: FolderCase) -> FolderCase:
        return replace(
            case,
            needs={services[s]: amount for s, amount in case.needs.items() if s in services},
            scores={places[a]: score for a, score in case.scores.items() if a in places},
            unsupported=frozenset(places[a] for a in case.unsupported if a in places),
        )

    cases = tuple(map(renamed, history.cases))
    problem = to_problem(ProblemFolder(cases, year.affiliates, year.services))
    return problem.cases, _groups(year, history)


def _read(options: argparse.Namespace) -> ProblemFolder:
    """A file that an option names is read from the history too, if it has one of that name."""

    def own(given: Path | None) -> Path | None:
        path = given and (options.history / given.name).absolute()
        return path if path and path.is_file() else None

    return folders.read_folder(
        options.history,
        affiliates=own(options.affiliates),
        compatibility=not options.ignore_support,
        groups=own(options.groups),
        preface="In the history: ",
    )


def _matched(kind: str, ours: Sequence[str], theirs: Sequence[str]) -> dict[str, str]:
    """The year's names by the history's. The history may have more, but may lack none."""
    known, present = {name_key(name): name for name in ours}, set(map(name_key, theirs))
    extra = ", ".join(quoted(name) for name in theirs if name_key(name) not in known)
    if missing := ", ".join(quoted(name) for key, name in known.items() if key not in present):
        instead = f" It has {extra}, which the year does not." if extra else ""
        raise CommandFailed(
            f"The history lacks these {kind} of the year: {missing}.{instead} {_REMEDIES[kind]}"
        )
    if extra:
        note(f"warning: The year lacks these {kind} of the history, so they are left out: {extra}.")
    return {name: known[name_key(name)] for name in theirs if name_key(name) in known}


def _groups(year: ProblemFolder, history: ProblemFolder) -> list[Group]:
    columns = {name_key(group.column) for group in history.groups}
    for column in dict.fromkeys(group.column for group in year.groups):
        if name_key(column) not in columns:
            note(
                f"warning: The history does not group its cases by {quoted(column)}, so they count "
                "in none of those groups. Give it a file of the same name as the one for --groups."
            )
    earlier = {(name_key(g.column), name_key(g.name)): g.case_ids for g in history.groups}
    return [
        group.replace(case_ids=earlier.get((name_key(group.column), name_key(group.name)), ()))
        for group in year.groups
    ]
