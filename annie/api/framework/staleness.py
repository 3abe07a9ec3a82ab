"""Refuses a stale write for services that take no revision, under the same lock as the write."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from annie.api.framework.operations import Call
from annie.audit.models import Entry
from annie.audit.services import change
from annie.common.errors import Stale
from annie.tenancy.actor import Actor
from annie.tenancy.models import AgencyOwned
from annie.tenancy.roles import Permission


@contextmanager
def _unchanged(
    actor: Actor, permission: Permission, what: str, is_as_seen: Callable[[], bool]
) -> Iterator[None]:
    with change(actor, permission) as trail:
        trail.nothing_changed()  # The service inside writes the audit entry.
        if not is_as_seen():
            raise Stale(f"{what} has changed since you read it.")
        yield


@contextmanager
def at_revision(
    call: Call, permission: Permission, what: str, current: Callable[[], int]
) -> Iterator[dict[str, Any]]:
    """Refuse unless the body's `revision` is the current one. Yields the rest of the body."""
    values = dict(call.body)
    seen = values.pop("revision")
    with _unchanged(call.actor, permission, what, lambda: current() == seen):
        yield values


def as_seen(
    actor: Actor, permission: Permission, row: AgencyOwned, **seen: int
) -> AbstractContextManager[None]:
    """Refuse unless the row still has these values."""
    same = type(row).objects.filter(pk=row.pk, **seen)
    return _unchanged(actor, permission, f"This {row._meta.verbose_name}", same.exists)


def revision_by_trail(action: str, object_id: int | None = None, **after: Any) -> int:
    """Count a revision for something that stores none, from the entry that each change left."""
    entries = Entry.objects.filter(action=action)
    if object_id is not None:
        entries = entries.filter(object_id=object_id)
    return 1 + sum(after.items() <= entry.after.items() for entry in entries)
