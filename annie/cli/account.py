"""`annie account`: reset someone's password or two-step sign-in."""

import argparse

from annie.cli.output import CommandFailed
from annie.cli.platform import link_to, platform


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    for action, summary in (
        ("reset-password", "print a link with which they choose a new password"),
        ("reset-two-step", "remove their authenticator app and recovery codes"),
    ):
        actions.add_parser(action, help=summary).add_argument("email")


def run(options: argparse.Namespace) -> None:
    with platform(migrate=True):
        from annie.accounts.services import credentials
        from annie.tenancy.models import User

        user = User.objects.filter(email=options.email.strip().lower(), is_active=True).first()
        if user is None:
            raise CommandFailed(f"There is no account {options.email}. See `annie agency list`.")
        if options.action == "reset-two-step":
            credentials.reset_two_step(user=user)
            print(f"{user.email} can now sign in with their password, and set up a new phone.")
            return
        path, hours = credentials.issue_reset_link(user=user), credentials.RESET_HOURS
        print(
            f"Give this link only to the owner of {user.email}. It works once, for {hours} hours."
        )
        print(link_to(path))
