"""`annie agency`: list or create agencies, and add or invite members."""

import argparse
import secrets
from typing import TYPE_CHECKING

from annie.cli.output import CommandFailed
from annie.cli.platform import link_to, platform

if TYPE_CHECKING:
    from annie.tenancy.actor import Actor
    from annie.tenancy.models import Agency

ROLES = ("officer", "supervisor", "auditor", "administrator", "affiliate")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    create = actions.add_parser("create", help="create an agency")
    create.add_argument("name")
    create.add_argument("--slug", default="", help="its part of the address; made from the name")
    add = actions.add_parser("add-member", help="add someone to an agency")
    invite = actions.add_parser("invite", help="invite someone to an agency, by a link")
    add.add_argument("--name", default="")
    for action in (add, invite):
        action.add_argument("slug")
        action.add_argument("email")
        action.add_argument("--role", action="append", choices=ROLES, required=True)
        action.add_argument(
            "--affiliate",
            action="append",
            default=[],
            metavar="NAME",
            help="an affiliate that they work for, with --role affiliate; repeat it for more",
        )
    actions.add_parser("list", help="list the agencies and their members")


def run(options: argparse.Namespace) -> None:
    actions = {"create": _create, "add-member": _add_member, "invite": _invite, "list": _list}
    with platform(migrate=options.action != "list"):
        actions[options.action](options)


def _create(options: argparse.Namespace) -> None:
    from annie.accounts.services.agencies import create_agency

    created = create_agency(name=options.name, slug=options.slug)
    print(f"Created {created}, as {created.slug}.")


def _add_member(options: argparse.Namespace) -> None:
    from annie.accounts.services.members import add_member

    actor, password = _operator(options.slug), secrets.token_urlsafe(12)
    user = add_member(
        actor=actor,
        email=options.email,
        name=options.name,
        roles=options.role,
        password=password,
        affiliate_ids=_affiliate_ids(actor.agency, options.affiliate),
    ).user
    print(f"Added {user.email} to {actor.agency}.")
    if user.check_password(password):
        print(f"Their first password is {password}")


def _invite(options: argparse.Namespace) -> None:
    from django.conf import settings

    from annie.accounts.services.invitations import VALID_DAYS, invite

    actor, site = _operator(options.slug), settings.PUBLIC_URL
    ids = _affiliate_ids(actor.agency, options.affiliate)
    link = invite(
        actor=actor, email=options.email, roles=options.role, site=site, affiliate_ids=ids
    ).link
    if not link:
        print(f"An invitation is on its way to {options.email}.")
        return
    print(f"Give {options.email} this link. It works once, for {VALID_DAYS} days.")
    print(link_to(link.removeprefix(site)))


def _list(options: argparse.Namespace) -> None:
    from annie.tenancy.models import Agency, Membership

    if not Agency.objects.exists():
        print("No agencies.")
    for agency in Agency.objects.all():
        print(f"{agency.slug}: {agency}")
        names = _affiliate_names(agency)
        members = Membership.unscoped.filter(agency=agency).select_related("user")
        for member in members.order_by("user__email"):
            places = ", ".join(names[pk] for pk in member.affiliate_ids)
            print(f"  {member.user.email:<40} {', '.join(member.roles)}{places and f' ({places})'}")


def _affiliate_names(agency: "Agency") -> dict[int, str]:
    from annie.accounts.selectors import affiliate_names
    from annie.tenancy.scope import agency_scope

    with agency_scope(agency):
        return affiliate_names()


def _affiliate_ids(agency: "Agency", wanted: list[str]) -> list[int]:
    names = _affiliate_names(agency)
    ids = {name.casefold(): pk for pk, name in names.items()}
    if unknown := [name for name in wanted if name.casefold() not in ids]:
        known = ", ".join(names.values()) or "none"
        raise CommandFailed(f"{agency} has no affiliate “{unknown[0]}”. It has: {known}.")
    return [ids[name.casefold()] for name in wanted]


def _operator(slug: str) -> "Actor":
    from annie.tenancy.actor import Actor
    from annie.tenancy.models import Agency

    agency = Agency.objects.filter(slug=slug).first()
    if agency is None:
        raise CommandFailed(f"There is no agency {slug}. See `annie agency list`.")
    return Actor.system(agency)
