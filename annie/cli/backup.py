"""`annie backup`: save the whole installation to one file."""

import argparse
from datetime import UTC, datetime
from pathlib import Path

from annie.cli.output import CommandFailed, add_json, note, print_json
from annie.cli.platform import plain_failures

_SHORT_PASSPHRASE = 12


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        type=Path,
        nargs="?",
        default=Path(),
        help="a new file, or a folder to put a dated one in; default: this folder",
    )
    add_passphrase_file(parser, "encrypt the backup with the passphrase in this text file")
    add_json(parser)


def add_passphrase_file(parser: argparse.ArgumentParser, purpose: str) -> None:
    parser.add_argument("--passphrase-file", type=Path, metavar="FILE", help=purpose)


def given_passphrase(options: argparse.Namespace) -> str | None:
    from annie.operations.backup.encryption import read_passphrase

    return read_passphrase(options.passphrase_file) if options.passphrase_file else None


def run(options: argparse.Namespace) -> None:
    path: Path = options.file
    with plain_failures():
        from annie.operations.backup.create import make_backup

        passphrase = given_passphrase(options)
        if passphrase and len(passphrase) < _SHORT_PASSPHRASE:
            note("warning: a passphrase this short can be guessed. Use five or more random words.")
        ending = ".zip.age" if passphrase else ".zip"
        try:
            if path.is_dir():
                path /= f"annie-{datetime.now(UTC):%Y%m%dT%H%M%SZ}{ending}"
            manifest = make_backup(path, passphrase)
        except OSError as error:
            raise CommandFailed(f"{path} cannot be written: {error.strerror}.") from error
    if options.json:
        print_json({"status": "ok", "file": str(path), "rows": manifest.rows})
    else:
        print(f"Saved {manifest.rows:,} rows to {path}.")
        print(
            "It is encrypted, and nobody can open it without the passphrase. Keep a copy of that."
            if passphrase
            else "It holds personal data and Annie's keys, unencrypted. Keep it somewhere safe."
        )
