"""Steps that end every change which wrote to a given table, so that no service can forget them.

The write is noticed in the SQL itself, because imports write cases without the ORM.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from django.db import connection, models

if TYPE_CHECKING:
    from annie.audit.services import Trail

Follower = Callable[["Trail"], None]

_tables: dict[Follower, str] = {}


def follow_writes(model: type[models.Model], follower: Follower) -> None:
    """Call `follower` before such a change commits. It may be called when it has nothing to do."""
    _tables[follower] = model._meta.db_table


@contextmanager
def followers_due() -> Iterator[list[Follower]]:
    """Yield a list that gains each follower whose table the block writes to."""
    due: list[Follower] = []

    def watch(execute: Callable[..., Any], sql: str, *arguments: Any) -> Any:
        if not sql.startswith("SELECT"):
            due.extend(each for each, table in _tables.items() if table in sql and each not in due)
        return execute(sql, *arguments)

    with connection.execute_wrapper(watch):
        yield due
