"""Refusing a stale write, for services that take no revision. They then run under the lock."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from annie.audit.models import Entry
from annie.audit.services import change
from annie.common.errors import Stale
from annie.tenancy.actor import Actor
from annie.tenancy.models import AgencyOwned
from annie.tenancy.roles import Permission


@contextmanager
def unchanged(
    actor: Actor, permission: Permission, what: str, is_as_seen: Callable[[], bool]
) -> Iterator[None]:
    with change(actor, permission) as trail:
        trail.nothing_changed()  # the service writes the entry
        if not is_as_seen():
            raise Stale(f"{what} has changed since you read it.")
        yield


def as_seen(
    actor: Actor, permission: Permission, row: AgencyOwned, **seen: int
) -> AbstractContextManager[None]:
    same = type(row).objects.filter(pk=row.pk, **seen)
    return unchanged(actor, permission, f"This {row._meta.verbose_name}", same.exists)


def revision_by_trail(action: str, object_id: int | None = None, **after: Any) -> int:
    """For what stores no revision of its own: each change to it has left one entry."""
    entries = Entry.objects.filter(action=action)
    if object_id is not None:
        entries = entries.filter(object_id=object_id)
    return 1 + sum(after.items() <= entry.after.items() for entry in entries)
