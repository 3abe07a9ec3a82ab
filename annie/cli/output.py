"""What every command prints: one JSON object with `--json`, and never a traceback."""

import json
import sys
from typing import Any


class CommandFailed(Exception):
    """Bad input or no result. Each message is a whole sentence for the user."""

    def __init__(self, *messages: str) -> None:
        super().__init__(*messages)
        self.messages = messages


def print_json(result: dict[str, Any]) -> None:
    print(json.dumps(result, allow_nan=False))


def print_failure(failure: CommandFailed, *, as_json: bool) -> None:
    for message in failure.messages:
        print(f"annie: {message}", file=sys.stderr)
    if as_json:
        print_json({"status": "error", "errors": list(failure.messages)})
