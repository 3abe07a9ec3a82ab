"""The cache that holds the sign-in throttle, and the samples behind the year's projection."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.core.cache.backends import db
from django.db import DatabaseError, IntegrityError, connection, transaction


class DatabaseCache(db.DatabaseCache):
    """Django's own hides a write that fails, which allauth then takes for too many attempts."""

    def add(self, *args: Any, **kwargs: Any) -> bool:
        with _raising_hidden_errors():
            return super().add(*args, **kwargs)

    def set(self, *args: Any, **kwargs: Any) -> None:
        with _raising_hidden_errors():
            super().set(*args, **kwargs)


@contextmanager
def _raising_hidden_errors() -> Iterator[None]:
    errors = []

    def watch(execute: Callable[..., Any], *query: Any) -> Any:
        try:
            return execute(*query)
        except DatabaseError as error:
            # A duplicate key means only that another process wrote it first.
            if not isinstance(error, IntegrityError):
                errors.append(error)
            raise

    # The outer transaction moves the commit, which can fail too, out of Django's `try`.
    with transaction.atomic(), connection.execute_wrapper(watch):
        yield
        if errors:
            raise errors[0]
