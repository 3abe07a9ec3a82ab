"""`annie demo`: run Annie with synthetic data."""

import argparse
import os
from pathlib import Path

from annie.cli.output import CommandFailed
from annie.cli.platform import platform
from annie.cli.serve import add_port


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_port(parser)
    parser.add_argument(
        "--load",
        type=Path,
        metavar="FOLDER",
        help="add an agency with this problem folder as a round",
    )
    parser.add_argument(
        "--no-seed", action="store_true", help="leave out the two synthetic agencies"
    )


def run(options: argparse.Namespace) -> None:
    # A demo has nothing worth a backup. Its workers inherit this.
    os.environ["ANNIE_BACKUP_DAYS"] = "0"
    with platform(migrate=True):
        from django.conf import settings

        from annie.demo import accounts
        from annie.demo.folder import load_folder
        from annie.demo.seed import is_seeded, seed_once
        from annie.files.tables import BadFile
        from annie.server import Server

        # Listening first means that a taken port is reported before any slow work.
        with Server("127.0.0.1", options.port) as server:
            try:
                if options.load:
                    load_folder(options.load)
            except BadFile as error:
                raise CommandFailed(*map(str, error.faults)) from error
            if not (options.no_seed or is_seeded()):
                print("Making the demo's synthetic data. This is done only once.", flush=True)
                seed_once()
            print(f"\nAnnie is at {server.url}\n\n{accounts.sign_in_instructions()}\n")
            print(f"Press Ctrl-C to stop. Your changes are kept in {settings.DATA_DIR}", flush=True)
            server.run()
