"""`annie serve`: run the web server, the workers and the scheduler."""

import argparse

from annie.cli.output import note
from annie.cli.platform import platform

ROLES = ("web", "quick", "long", "scheduler")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1")
    add_port(parser)
    parser.add_argument(
        "--only",
        action="append",
        choices=ROLES,
        help="run only this part, which may be repeated; default: all four",
    )


def add_port(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8000, help="default: 8000; 0 takes a free one")


def run(options: argparse.Namespace) -> None:
    roles = [role for role in ROLES if role in (options.only or ROLES)]
    with platform(migrate=True):
        from django.conf import settings

        from annie.accounts.services import first_run
        from annie.server import Server

        with Server(options.host, options.port, roles) as server:
            if "web" not in roles:
                print(f"Annie is running: {', '.join(roles)}.")
            else:
                _warn_if_exposed(options.host)
                print(f"Annie is at {server.url}\nIts data folder is {settings.DATA_DIR}")
                if first_run.awaits_set_up():
                    print(
                        "\nOpen this link to create your agency and its administrator. "
                        f"It works once, for {first_run.VALID_HOURS} hours.\n"
                        f"{server.url}{first_run.issue_set_up_link()}\n"
                    )
            if "long" in roles:
                _announce_backups()
            print("Press Ctrl-C to stop.", flush=True)
            server.run()


def _announce_backups() -> None:
    from django.conf import settings

    from annie.common.errors import Refused
    from annie.operations.backup import daily

    if not settings.BACKUP_DAYS:
        return
    try:
        daily.prepare()
    except (Refused, OSError) as error:
        note(f"warning: daily backups will fail. {error}")
        return
    print(
        f"Annie makes an encrypted backup each day in {settings.BACKUP_DIR}\n"
        f"Its passphrase is in {settings.BACKUP_PASSPHRASE_FILE}\n"
        "Keep a copy of the passphrase away from this computer. No backup opens without it."
    )


def _warn_if_exposed(host: str) -> None:
    from django.conf import settings

    if host in ("127.0.0.1", "localhost", "::1") or settings.HTTPS:
        return
    danger = (
        "passwords and families' details will cross the network unencrypted"
        if settings.PUBLIC_URL
        else "other machines will be turned away"
    )
    note(f"warning: until ANNIE_URL is an https address, {danger}.")
