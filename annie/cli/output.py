"""What every command prints: one JSON object with `--json`, and never a traceback."""

import argparse
import json
import sys
from collections.abc import Iterable
from typing import Any


class CommandFailed(Exception):
    """Bad input or no result. Each message is a whole sentence for the user."""

    def __init__(self, *messages: str) -> None:
        super().__init__(*messages)
        self.messages = messages


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def print_lines(lines: Iterable[str]) -> None:
    print("\n".join(lines), flush=True)


def note(message: str) -> None:
    """Print to standard error. A message may quote a file, so control characters are removed."""
    printable = (char if char.isprintable() or char == "\n" else " " for char in message)
    print("annie: " + "".join(printable), file=sys.stderr)


def print_json(result: dict[str, Any]) -> None:
    print(json.dumps(result, allow_nan=False))


def print_result(options: argparse.Namespace, result: dict[str, Any], lines: Iterable[str]) -> None:
    """Print the result if `--json` was given, and otherwise the lines."""
    if options.json:
        print_json(result)
    else:
        print_lines(lines)


def print_failure(failure: CommandFailed, *, as_json: bool) -> None:
    for message in failure.messages:
        note(message)
    if as_json:
        print_json({"status": "error", "errors": list(failure.messages)})
