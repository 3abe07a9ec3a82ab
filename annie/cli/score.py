"""`annie score`: print a scores.csv for the cases of an agency export."""

import argparse
import codecs
import json
import sys
from collections.abc import Iterable
from pathlib import Path

import estimation
from annie.cli.output import CommandFailed, add_json, note, print_json
from annie.cli.people import read_arrivals
from annie.cli.reading import add_export_arguments, add_macro_argument, host_languages, read_macro
from annie.files.layouts.affiliate_names import affiliate_key
from annie.files.tables import write_csv
from annie.files.tables.faults import quoted
from annie.records.cases import CaseRecord
from annie.records.host_languages import DEFAULT_HOST_LANGUAGES, in_words, names_in

_DECIMALS = 6


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("cases", metavar="CASES", help="an agency export: CSV, TSV or XLSX")
    parser.add_argument("--scorer", required=True, help="a file that `annie train` wrote")
    parser.add_argument(
        "--affiliate",
        action="append",
        default=[],
        metavar="NAME",
        help="score at this affiliate, known or new; repeat for more "
        "(default: those in the history, and any that a case is tied to)",
    )
    add_macro_argument(parser)
    add_export_arguments(parser)
    add_json(parser)


def run(options: argparse.Namespace) -> None:
    scorer = _load(Path(options.scorer))
    language_warnings = _follow_host_languages(scorer, options)
    export = read_arrivals(options.cases, options, scorer.fields)
    cases, people = export.cases, export.people
    macro = read_macro(options.macro)
    ties = [case.affiliate for case in cases if not case.free and case.affiliate]
    known = sorted({*scorer.affiliates, *scorer.set_aside})
    affiliates = _spelt_as_known(options.affiliate or [*known, *ties], known)

    chances = scorer.probabilities(people, affiliates, macro=macro)
    totals = dict.fromkeys((case.number for case in cases), 0 * chances[0])
    for person, row in zip(people, chances, strict=True):
        totals[person.case] = totals[person.case] + row
    scores = {
        case.number: {
            affiliate: round(float(score), _DECIMALS) if _may_go(case, affiliate) else None
            for affiliate, score in zip(affiliates, totals[case.number], strict=True)
        }
        for case in cases
    }

    warnings = [*_cautions(scorer, affiliates, macro), *language_warnings, *export.warnings]
    warnings += estimation.arrival_drift(scorer, people, macro=macro)
    for warning in warnings:
        note(f"warning: {warning}")
    if options.json:
        print_json(
            {"status": "ok", "affiliates": affiliates, "scores": scores, "warnings": warnings}
        )
    else:
        rows = ([case, *map(_fixed, row.values())] for case, row in scores.items())
        table = write_csv(["case", *affiliates], rows)
        # Scripts read this, and few expect a byte-order mark.
        sys.stdout.buffer.write(table.removeprefix(codecs.BOM_UTF8))
        sys.stdout.buffer.flush()


def _load(path: Path) -> "estimation.Scorer":
    try:
        data = json.loads(path.read_bytes())
    except OSError as error:
        raise CommandFailed(f"{path}: The scorer cannot be read: {error.strerror}.") from None
    except (ValueError, RecursionError):
        raise CommandFailed(f"{path}: This is not an Annie scorer, or it is cut short.") from None
    try:
        return estimation.Scorer.from_dict(data)
    except estimation.InvalidScorer as error:
        raise CommandFailed(f"{path}: {error}") from None


def _follow_host_languages(scorer: "estimation.Scorer", options: argparse.Namespace) -> list[str]:
    """Read the file by the scorer's host languages, and return a warning if none were asked for."""
    learned = f"This scorer learned with {scorer.language} as the host language"
    if options.host_language is None:
        if scorer.language == in_words(DEFAULT_HOST_LANGUAGES):
            return []
        options.host_language = names_in(scorer.language)
        return [f"{learned}, so the file was read that way."]
    if (asked := in_words(host_languages(options))) != scorer.language:
        raise CommandFailed(
            f"{options.scorer}: {learned}, and not {asked}. "
            "Train again with this --host-language, or score without it."
        )
    return []


def _spelt_as_known(names: Iterable[str], known: Iterable[str]) -> list[str]:
    """List each affiliate once, spelt as the scorer knows it whatever the letter case given."""
    spelling = {affiliate_key(name): name for name in known}
    return list(dict.fromkeys(spelling.setdefault(affiliate_key(n), n.strip()) for n in names))


def _may_go(case: CaseRecord, affiliate: str) -> bool:
    if not case.free and case.affiliate:
        return affiliate_key(case.affiliate) == affiliate_key(affiliate)
    return affiliate_key(affiliate) not in map(affiliate_key, case.excluded_affiliates)


def _fixed(score: float | None) -> str:
    return "" if score is None else f"{score:.{_DECIMALS}f}"


def _cautions(
    scorer: "estimation.Scorer", affiliates: Iterable[str], series: Iterable[str]
) -> list[str]:
    cautions = ["This scorer learned from synthetic data."] if scorer.synthetic else []
    if scorer.outcome:
        cautions.append(f"These scores are the expected number of adults {scorer.outcome}.")
    if not scorer.tells_affiliates_apart:
        cautions.append("This scorer does not tell affiliates apart better than chance.")
    for name in affiliates:
        if name in scorer.set_aside:
            cautions.append(
                f"Outcomes are reported unevenly at {quoted(name)}, so they do not set its "
                "scores apart."
            )
        elif name not in scorer.affiliates:
            cautions.append(
                f"No outcomes are known at {quoted(name)}, so its scores come from other "
                "affiliates."
            )
    return cautions + [
        f"The scorer was not trained with the series {quoted(name)}, and ignores it."
        for name in series
        if name not in scorer.macro
    ]
