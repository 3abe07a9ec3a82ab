"""Fetching rows in services and selectors, which know nothing of HTTP."""

from collections.abc import Collection
from typing import Any, TypeVar

from django.db.models import Manager, Model, QuerySet

from annie.common.batches import batches
from annie.common.errors import NotFound

Row = TypeVar("Row", bound=Model)


def get_or_not_found(rows: Manager[Row] | QuerySet[Row], **lookup: Any) -> Row:
    if (row := rows.filter(**lookup).first()) is None:
        raise NotFound
    return row


def get_all_or_not_found(rows: Manager[Row], ids: Collection[int]) -> dict[int, Row]:
    """The rows by id, in order of id."""
    found = {row.pk: row for batch in batches(ids) for row in rows.filter(pk__in=batch)}
    if len(found) != len(set(ids)):
        raise NotFound
    return dict(sorted(found.items()))
