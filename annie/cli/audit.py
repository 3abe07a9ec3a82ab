"""`annie audit`: verify the audit trail."""

import argparse
from pathlib import Path

from annie.cli.output import CommandFailed, add_json, print_result
from annie.cli.platform import platform


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    verify = actions.add_parser("verify", help="check every agency's chain")
    verify.add_argument(
        "--checkpoint",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="also check against a checkpoint exported earlier",
    )
    add_json(verify)


def run(options: argparse.Namespace) -> int:
    with platform():
        from annie.audit.verification import Checkpoint, verify
        from annie.tenancy.models import Agency

        try:
            read = [Checkpoint.from_json(path.read_bytes()) for path in options.checkpoint]
        except OSError as error:
            raise CommandFailed(f"{error.filename}: {error.strerror}.") from error
        # The chain makes a later checkpoint vouch for every earlier one.
        checkpoints = {each.agency: each for each in sorted(read, key=lambda each: each.length)}
        agencies = {agency.slug: agency for agency in Agency.objects.all()}
        if unknown := checkpoints.keys() - agencies.keys():
            raise CommandFailed(f"A checkpoint names the agency {min(unknown)}, which is not here.")
        verdicts = {slug: verify(each, checkpoints.get(slug)) for slug, each in agencies.items()}

    intact = all(verdict.whole for verdict in verdicts.values())
    each = {slug: vars(verdict) for slug, verdict in verdicts.items()}
    lines = [f"{slug}: {verdict}" for slug, verdict in verdicts.items()] or ["No agencies."]
    print_result(options, {"status": "whole" if intact else "broken", "agencies": each}, lines)
    return 0 if intact else 1
