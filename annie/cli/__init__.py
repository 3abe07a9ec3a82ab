"""The `annie` command. Each subcommand is a module with `add_arguments` and `run`.

`run` raises `CommandFailed`, or may return an exit status.
"""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from annie.cli.output import CommandFailed, note, print_failure

# Modules load on use: the file commands need neither Django nor each other's libraries.
COMMANDS = {
    "demo": "run Annie with synthetic demo data",
    "serve": "run Annie for real use",
    "audit": "verify the audit trail",
    "agency": "list or create agencies, and add or invite members",
    "account": "reset someone's password or two-step sign-in",
    "backup": "save the whole installation to one file",
    "restore": "load a backup into an empty installation",
    "keys": "show, make or change the installation's keys",
    "match": "place the cases of a problem folder",
    "backtest": "place a problem folder batch by batch",
    "check": "say what Annie understands of an agency export",
    "train": "learn a scorer from an agency's history",
    "score": "score an agency export with a stored scorer",
    "django": "run one of Django's own commands, such as migrate",
}


def main(argv: Sequence[str] | None = None) -> int:
    common, arguments = common_options().parse_known_args(argv)
    if common.data_dir:
        os.environ["ANNIE_DATA_DIR"] = common.data_dir
    if isinstance(sys.stdout, io.TextIOWrapper):
        # On Windows, output to a pipe or a file is in a code page that cannot hold every name.
        sys.stdout.reconfigure(errors="replace")
    try:
        if arguments[:1] == ["django"]:
            return _run_django(arguments[1:])
        if arguments and arguments[0] not in COMMANDS and not arguments[0].startswith("-"):
            return _run_django(arguments)
        options = _parser(chosen=arguments[0] if arguments else None).parse_args(arguments)
        return int(options.run(options) or 0)
    except CommandFailed as failure:
        print_failure(failure, as_json="--json" in arguments)
        return 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has gone, as with `| head`. Without this, the flush at exit would fail too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def common_options() -> argparse.ArgumentParser:
    """The options that may stand anywhere in any command."""
    parser = argparse.ArgumentParser(prog="annie", add_help=False, allow_abbrev=False)
    parser.add_argument(
        "--data-dir",
        type=_folder,
        metavar="FOLDER",
        help="where Annie keeps its data; default: ANNIE_DATA_DIR, or .annie in this folder",
    )
    return parser


def _folder(text: str) -> str:
    if not text.strip():
        raise argparse.ArgumentTypeError("give a folder")
    return text


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="annie", description="Refugee placement, on record.", parents=[common_options()]
    )
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}."
        )
        if name == chosen:
            module = import_module(f"annie.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def _run_django(arguments: list[str]) -> int:
    from django.core.management import execute_from_command_line, get_commands

    from annie.cli.platform import start_django

    start_django()
    if arguments and arguments[0] not in {"help", *get_commands()}:
        note(f"no command '{arguments[0]}'. See `annie --help`.")
        return 2
    execute_from_command_line(["annie django", *arguments])
    return 0
