"""`annie keys`: show, make or change the installation's keys."""

import argparse
from pathlib import Path
from zipfile import BadZipFile

from annie.cli.backup import add_passphrase_file, given_passphrase
from annie.cli.output import CommandFailed
from annie.cli.platform import plain_failures, platform
from annie.keys import new_key


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    actions.add_parser("new", help="print fresh keys, for a new installation")
    show = actions.add_parser("show", help="print this machine's keys, to give to the others")
    show.add_argument("--backup", type=Path, metavar="FILE", help="print a backup's keys instead")
    add_passphrase_file(show, "the text file that holds that backup's passphrase")
    actions.add_parser("adopt", help="make this machine's secret key the installation's")


def run(options: argparse.Namespace) -> None:
    if options.action == "adopt":
        with platform():
            from annie.operations.key_fingerprints import adopt_keys

            adopt_keys()
        print("Every machine now needs these keys. Restart Annie on each of them.")
        return
    secret, audit = (new_key(), new_key()) if options.action == "new" else _stored_keys(options)
    print(f"ANNIE_SECRET_KEY={secret}\nANNIE_AUDIT_KEY={audit}")


def _stored_keys(options: argparse.Namespace) -> tuple[str, str]:
    backup: Path | None = options.backup
    with plain_failures():
        from django.conf import settings

        from annie.operations.backup.encryption import open_backup
        from annie.operations.backup.manifest import Manifest

        if backup is None:
            return settings.SECRET_KEY, settings.AUDIT_KEY
        try:
            with open_backup(backup, given_passphrase(options)) as archive:
                manifest = Manifest.read(archive)
        except (OSError, BadZipFile) as error:
            raise CommandFailed(f"{backup} cannot be read as a backup: {error}.") from error
        return manifest.secret_key, manifest.audit_key
