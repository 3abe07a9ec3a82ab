"""Steps that end every change which wrote to a given table, so that no service can forget them.

The write is noticed in the SQL itself, because imports write cases without the ORM.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from django.db import connection, models

if TYPE_CHECKING:
    from annie.audit.services import Trail

Follower = Callable[["Trail"], None]

_tables: dict[Follower, str] = {}
_WRITTEN_TABLE = re.compile(r'(?:INSERT INTO|UPDATE|DELETE FROM) "?(\w+)')


def follow_writes(model: type[models.Model], follower: Follower) -> None:
    """Call `follower` before such a change commits. It may be called when it has nothing to do."""
    _tables[follower] = model._meta.db_table


@contextmanager
def followers_due() -> Iterator[list[Follower]]:
    """Yield a list that gains each follower whose table the block writes to."""
    due: list[Follower] = []

    def watch(execute: Callable[..., Any], sql: str, *arguments: Any) -> Any:
        if not sql.startswith("SELECT"):
            # A statement of any other shape counts as a write to every table that it names.
            named = match[1] if (match := _WRITTEN_TABLE.match(sql)) else sql
            due.extend(f for f, table in _tables.items() if table in named and f not in due)
        return execute(sql, *arguments)

    with connection.execute_wrapper(watch):
        yield due
