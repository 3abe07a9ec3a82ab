"""`annie restore`: load a backup into an empty installation."""

import argparse
from pathlib import Path

from annie.cli.backup import add_passphrase_file, given_passphrase
from annie.cli.output import CommandFailed, add_json, print_result
from annie.cli.platform import plain_failures


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="what `annie backup` made")
    add_passphrase_file(parser, "the text file that holds an encrypted backup's passphrase")
    add_json(parser)


def run(options: argparse.Namespace) -> int:
    with plain_failures():
        from annie.audit.verification import verify
        from annie.operations.backup.restore import restore_backup
        from annie.tenancy.models import Agency

        try:
            manifest = restore_backup(options.file, given_passphrase(options))
        except OSError as error:
            raise CommandFailed(f"{error.filename or options.file}: {error.strerror}.") from error
        verdicts = {agency.slug: verify(agency) for agency in Agency.objects.all()}

    intact = all(verdict.whole for verdict in verdicts.values())
    each = {slug: vars(verdict) for slug, verdict in verdicts.items()}
    result = {"status": "ok" if intact else "broken", "rows": manifest.rows, "agencies": each}
    lines = [f"Restored {manifest.rows:,} rows, as they were at {manifest.made_at}."]
    lines += (f"{slug}: {verdict}" for slug, verdict in verdicts.items())
    print_result(options, result, lines)
    return 0 if intact else 1
