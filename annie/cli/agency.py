import argparse
import secrets

from annie.cli.output import CommandFailed
from annie.cli.platform import platform

ROLES = ("officer", "supervisor", "auditor", "administrator")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    create = actions.add_parser("create", help="create an agency")
    create.add_argument("name")
    create.add_argument("--slug", default="", help="its part of the address; made from the name")
    add = actions.add_parser("add-member", help="add someone to an agency")
    add.add_argument("slug")
    add.add_argument("email")
    add.add_argument("--name", default="")
    add.add_argument("--role", action="append", choices=ROLES, required=True)


def run(options: argparse.Namespace) -> int:
    with platform(migrate=True):
        from annie.accounts.services.agencies import create_agency
        from annie.accounts.services.members import add_member
        from annie.tenancy.actor import Actor
        from annie.tenancy.models import Agency

        if options.action == "create":
            created = create_agency(name=options.name, slug=options.slug)
            print(f"Created {created}, as {created.slug}.")
            return 0
        agency = Agency.objects.filter(slug=options.slug).first()
        if agency is None:
            raise CommandFailed(f"There is no agency {options.slug}.")
        password = secrets.token_urlsafe(12)
        user = add_member(
            actor=Actor.system(agency),
            email=options.email,
            name=options.name,
            roles=options.role,
            password=password,
        ).user
        print(f"Added {user.email} to {agency}.")
        if user.check_password(password):
            print(f"Their first password is {password}")
    return 0
