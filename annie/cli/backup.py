"""`annie backup`: save the whole installation to one file."""

import argparse
from datetime import UTC, datetime
from pathlib import Path

from annie.cli.output import CommandFailed, add_json, print_json
from annie.cli.platform import plain_failures


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        type=Path,
        nargs="?",
        default=Path(),
        help="a new file, or a folder to put a dated one in; default: this folder",
    )
    add_json(parser)


def run(options: argparse.Namespace) -> None:
    path: Path = options.file
    with plain_failures():
        from annie.operations.backup.create import make_backup

        try:
            if path.is_dir():
                path /= f"annie-{datetime.now(UTC):%Y%m%dT%H%M%SZ}.zip"
            manifest = make_backup(path)
        except OSError as error:
            raise CommandFailed(f"{path} cannot be written: {error.strerror}.") from error
    if options.json:
        print_json({"status": "ok", "file": str(path), "rows": manifest.rows})
    else:
        print(f"Saved {manifest.rows:,} rows to {path}.")
        print("It holds personal data and Annie's keys, unencrypted. Keep it somewhere safe.")
