"""One line on the home page, and the line for work that waits for someone else."""

from collections.abc import Sequence
from dataclasses import dataclass

from annie.accounts.selectors import members_who_can
from annie.affiliates.models import CapacityApproval
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.models import User
from annie.tenancy.roles import Permission


@dataclass(frozen=True)
class Task:
    icon: str
    text: str
    detail: str
    action: str
    url: str
    tone: str = "info"
    for_others: bool = False  # The member can only look at it, and wait.
    # Where a task is shown as the next step, these let it be done on the spot.
    takes_a_sheet: bool = False
    to_approve: Sequence[CapacityApproval] = ()


def approvers(actor: Actor, permission: Permission, author: User | None) -> list[User]:
    """List the members who may approve what `author` asked for."""
    own_too = actor.agency.allow_self_approval
    return [user for user in members_who_can(permission) if own_too or user != author]


def waiting_for(actor: Actor, users: Sequence[User], text: str, url: str) -> Task:
    """Say who can approve the work at `url`. If nobody can, say how to change that."""
    if users:
        detail = f"Waiting for {' or '.join(sorted(map(str, users)))}"
        return Task("hourglass", text, detail, "See it", url, for_others=True)
    if not actor.can(Permission.MANAGE_AGENCY):
        detail = "Nobody here can approve it. Ask your administrator to invite a supervisor"
        return Task("users", text, detail, "See it", url, "warn", for_others=True)
    detail = "Nobody here can approve it"
    if actor.can(Permission.APPROVE_ROUNDS):
        detail += ". If you work alone, allow self-approval in the settings"
    return Task("users", text, detail, "Invite a supervisor", agency_url("accounts:invite"), "warn")
