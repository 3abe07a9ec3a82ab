"""Reading agency exports and economic series, for `annie check`, `train` and `score`."""

import argparse
from collections.abc import Sequence
from datetime import date
from typing import TypeVar

from annie.cli.output import CommandFailed, note
from annie.files.layouts import ARRIVALS, MACRO, Reading, Settings
from annie.files.tables import BadFile, Table
from annie.records.cases import CaseRecord
from annie.records.host_languages import DEFAULT_HOST_LANGUAGES, names_in, parse_host_languages

Record = TypeVar("Record")
_MOST_WARNINGS = 10


def add_export_arguments(parser: argparse.ArgumentParser) -> None:
    """The options that `read_export` reads."""
    parser.add_argument(
        "--countries", choices=["fips", "iso", "unhcr"], help="whose country codes the file has"
    )
    parser.add_argument("--dates", choices=["mdy", "dmy"], help="month first, or day first")
    parser.add_argument("--encoding", help="of a file that is not Unicode, such as windows-1251")
    parser.add_argument("--sheet", help="the sheet of a workbook to read")
    parser.add_argument(
        "--host-language",
        action="extend",
        type=names_in,
        metavar="NAME",
        help="a language spoken where families settle; repeat for more "
        "(default: English, or a scorer's own)",
    )


def host_languages(options: argparse.Namespace) -> tuple[str, ...]:
    if options.host_language is None:
        return DEFAULT_HOST_LANGUAGES
    try:
        return parse_host_languages(options.host_language)
    except ValueError as error:
        raise CommandFailed(f"The host language cannot be used. {error}") from None


def add_macro_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--macro",
        action="append",
        default=[],
        metavar="FILE",
        help="a monthly economic series, as FRED exports it; repeat for more",
    )


def open_export(path: str, options: argparse.Namespace) -> Table:
    return ARRIVALS.open(path, encoding=options.encoding, sheet=options.sheet)


def export_settings(options: argparse.Namespace, *, pass_unknown_words: bool = True) -> Settings:
    answers = {key: value for key in ("countries", "dates") if (value := getattr(options, key))}
    return Settings(
        answers=answers,
        trust_export_headers=True,
        pass_unknown_words=pass_unknown_words,
        host_languages=host_languages(options),
    )


def read_export(path: str, options: argparse.Namespace) -> Reading[CaseRecord]:
    """Read even a history as arrivals, as the history layout needs dates and a scorer does not."""
    return ARRIVALS.read(open_export(path, options), settings=export_settings(options))


def hints(reading: Reading[CaseRecord]) -> list[str]:
    """The options that would answer the reading's open questions."""
    asked = [question.key for question in reading.questions]
    topics = (each for each in ("countries", "dates") if any(k.startswith(each) for k in asked))
    return [f"Say which with --{topic}." for topic in topics]


def read_macro(paths: Sequence[str]) -> dict[str, dict[date, float]]:
    macro: dict[str, dict[date, float]] = {}
    for path in paths:
        try:
            reading = MACRO.read(MACRO.open(path), settings=Settings(trust_export_headers=True))
        except BadFile as bad:
            raise CommandFailed(*map(str, bad.faults)) from None
        for record in sound_records(reading):
            macro.setdefault(record.series, {})[record.day] = record.value
    return macro


def sound_records(reading: Reading[Record], remedies: Sequence[str] = ()) -> list[Record]:
    if not reading.ok:
        raise CommandFailed(*map(str, reading.obstacles()), *remedies)
    for warning in reading.warnings[:_MOST_WARNINGS]:
        note(f"warning: {warning}")
    if (more := len(reading.warnings) - _MOST_WARNINGS) > 0:
        note(f"and {more:,} more warnings about {reading.file}.")
    return reading.records
