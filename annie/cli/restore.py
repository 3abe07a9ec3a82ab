"""`annie restore`: load a backup into an empty installation."""

import argparse
from pathlib import Path

from annie.cli.output import CommandFailed, add_json, print_json
from annie.cli.platform import plain_failures


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="what `annie backup` made")
    add_json(parser)


def run(options: argparse.Namespace) -> int:
    with plain_failures():
        from annie.audit.verification import verify
        from annie.operations.backup.restore import restore_backup
        from annie.tenancy.models import Agency

        try:
            manifest = restore_backup(options.file)
        except OSError as error:
            raise CommandFailed(f"{error.filename or options.file}: {error.strerror}.") from error
        verdicts = {agency.slug: verify(agency) for agency in Agency.objects.all()}

    intact = all(verdict.whole for verdict in verdicts.values())
    if options.json:
        each = {slug: vars(verdict) for slug, verdict in verdicts.items()}
        print_json(
            {"status": "ok" if intact else "broken", "rows": manifest.rows, "agencies": each}
        )
    else:
        print(f"Restored {manifest.rows:,} rows, as they were at {manifest.made_at}.")
        for slug, verdict in verdicts.items():
            print(f"{slug}: {verdict}")
    return 0 if intact else 1
