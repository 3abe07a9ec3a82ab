from collections.abc import Iterator
from contextlib import contextmanager

from annie.audit.services import change
from annie.tenancy.actor import Actor
from annie.tenancy.errors import Stale
from annie.tenancy.models import AgencyOwned
from annie.tenancy.roles import Permission


@contextmanager
def as_seen(actor: Actor, permission: Permission, row: AgencyOwned, **seen: int) -> Iterator[None]:
    """For a service that takes no revision: it runs under the lock, if the row is as seen."""
    with change(actor, permission, row) as trail:
        trail.nothing_changed()  # the service writes the entry
        if not type(row).objects.filter(pk=row.pk, **seen).exists():
            raise Stale(f"This {row._meta.verbose_name} has changed since you read it.")
        yield
